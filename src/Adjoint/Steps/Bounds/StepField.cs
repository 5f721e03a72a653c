using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>Encloses F and A = DF along one step's polynomial at a time (docs/internals/proof.md, P4). It owns scratch.</summary>
internal sealed class StepField(CompiledSystem system)
{
    private readonly Disc[] scratch = new Disc[
        Math.Max(system.Slopes.Instructions.Length, system.Jacobian.Instructions.Length)
    ];
    private readonly Disc[] outputs = new Disc[Math.Max(system.Dimension, system.JacobianEntries.Length)];
    private readonly Disc[] range = new Disc[system.Dimension];

    public Couplings Couplings { get; } = new(system);

    public LegendreSeries Polynomial { get; private set; } = null!;

    public StepSpan Span { get; private set; } = null!;

    public long[] Scale { get; private set; } = [];

    public void Load(LegendreSeries polynomial, StepSpan span, long[] scale) =>
        (Polynomial, Span, Scale) = (polynomial, span, scale);

    /// <summary>(P3) Encloses U on the ellipse, and returns the enclosure of t.</summary>
    public Disc Range(Ellipse ellipse, Span<Disc> state)
    {
        MagnitudeRows legendre = ellipse.Legendre(Polynomial.Length);
        for (int c = 0; c < state.Length; c++)
        {
            state[c] = Polynomial.Values[c * Polynomial.Length].Widen(Polynomial.Deviations.Dot(c, legendre));
        }

        return Span.TimeAt(Disc.Zero.Widen(Magnitude.FromDouble(ellipse.Major)));
    }

    /// <summary>(P4) The bounds on an ellipse; null if f cannot be shown to be analytic there.</summary>
    public EllipseBounds? Bound(Ellipse ellipse, bool withJacobian)
    {
        Disc time = Range(ellipse, range);
        system.Slopes.Evaluate(range, time, scratch, outputs);
        var residual = new Magnitude[range.Length];
        for (int c = 0; c < residual.Length; c++)
        {
            Magnitude slope = Polynomial.SlopeSizes.Dot(c, ellipse.Legendre(Polynomial.Length));
            residual[c] = slope + (Span.HalfDisc * outputs[c]).UpperMagnitude;
            if (!residual[c].IsFinite)
            {
                return null;
            }
        }

        double[] sizes = withJacobian ? new double[Couplings.Count] : [];
        if (withJacobian)
        {
            Span<double> radii =
                sizes.Length <= UpperBound.StackLimit ? stackalloc double[sizes.Length] : new double[sizes.Length];
            Jacobian(range, time, sizes, radii);
            for (int entry = 0; entry < sizes.Length; entry++)
            {
                sizes[entry] = UpperBound.Sum(Math.Abs(sizes[entry]), radii[entry]);
            }
        }

        return FloatMatrix.IsFinite(sizes) ? new EllipseBounds(ellipse, residual, sizes) : null;
    }

    /// <summary>Encloses the entries of A in the scaled variables. A radius is infinite where that fails.</summary>
    public void Jacobian(ReadOnlySpan<Disc> state, Disc time, Span<double> centres, Span<double> radii)
    {
        system.Jacobian.Evaluate(state, time, scratch, outputs);
        for (int entry = 0; entry < Couplings.Count; entry++)
        {
            long shift = Scale[Couplings.Rows[entry]] - Scale[Couplings.Columns[entry]];
            (centres[entry], radii[entry]) = (Span.HalfDisc * outputs[entry]).ToDoubles(shift);
        }
    }

    /// <summary>The same as a full matrix.</summary>
    public IntervalMatrix Jacobian(ReadOnlySpan<Disc> state, Disc time)
    {
        double[] centres = new double[Couplings.Count],
            radii = new double[Couplings.Count];
        Jacobian(state, time, centres, radii);
        return new IntervalMatrix(Couplings.Size, Couplings.ToMatrix(centres), Couplings.ToMatrix(radii));
    }
}
