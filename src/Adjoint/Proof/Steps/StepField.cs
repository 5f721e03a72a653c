using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Encloses F and A = DF along one polynomial (docs/internals/proof.md, P4). It serves one thread.</summary>
internal sealed class StepField
{
    private readonly FieldScratch shared;
    private readonly CompiledSystem system;
    private readonly Disc[] range;
    private readonly long[] scale;

    // The search looks at an ellipse's bounds before it proposes the ellipse, and they are computed once.
    private readonly List<EllipseBounds> known = [];

    /// <summary>The field along a step, in the variables u_i / 2^scale[i].</summary>
    public StepField(FieldScratch shared, Step step, ReadOnlySpan<long> scale)
        : this(shared, step.Polynomial, step.Span, scale)
    {
        Step = step.System == system ? step : throw new ArgumentException("The step belongs to other equations.");
    }

    /// <summary>The field along a guessed polynomial, from which no step can be proved.</summary>
    public StepField(FieldScratch shared, LegendreSeries polynomial, StepSpan span, ReadOnlySpan<long> scale)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scale.Length, shared.System.Dimension);
        foreach (long exponent in scale)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(exponent, 2 * Magnitude.ExponentLimit);
            ArgumentOutOfRangeException.ThrowIfLessThan(exponent, -2 * Magnitude.ExponentLimit);
        }

        this.shared = shared;
        system = shared.System;

        range = shared.Range;
        this.scale = scale.ToArray();
        Couplings = shared.Couplings;
        Segment = shared.Segment;
        Polynomial = polynomial;
        Span = span;
    }

    public Step? Step { get; }

    [KernelOnly]
    public FieldScratch Shared => shared;

    public Couplings Couplings { get; }

    /// <summary>The step itself, as an ellipse.</summary>
    public Ellipse Segment { get; }

    [KernelOnly]
    public LegendreSeries Polynomial { get; }

    public StepSpan Span { get; }

    public ReadOnlySpan<long> Scale => scale;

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
        foreach (EllipseBounds bounds in known)
        {
            if (bounds.Ellipse == ellipse && (bounds.HasJacobian || !withJacobian))
            {
                return bounds;
            }
        }

        Disc time = Range(ellipse, range);
        system.SlopesAndJacobian.Evaluate(
            range,
            time,
            shared.Registers,
            shared.Slopes,
            withJacobian ? shared.Entries : []
        );
        var residual = new Magnitude[range.Length];
        for (int c = 0; c < residual.Length; c++)
        {
            Magnitude slope = Polynomial.SlopeSizes.Dot(c, ellipse.Legendre(Polynomial.Length));
            residual[c] = slope + (Span.HalfDisc * shared.Slopes[c]).UpperMagnitude;
            if (!residual[c].IsFinite)
            {
                return null;
            }
        }

        double[] sizes = withJacobian ? new double[Couplings.Count] : [];
        double[] radii = withJacobian ? new double[Couplings.Count] : [];
        if (withJacobian)
        {
            Rescale(shared.Entries, sizes, radii);
            for (int entry = 0; entry < sizes.Length; entry++)
            {
                sizes[entry] = UpperBound.Sum(Math.Abs(sizes[entry]), radii[entry]);
            }
        }

        if (!FloatMatrix.IsFinite(sizes))
        {
            return null;
        }

        known.Add(new EllipseBounds(ellipse, residual, withJacobian ? sizes : null, radii));
        return known[^1];
    }

    /// <summary>Encloses the entries of A in the scaled variables. A radius is infinite where that fails.</summary>
    public void Jacobian(ReadOnlySpan<Disc> state, Disc time, Span<double> centres, Span<double> radii)
    {
        system.SlopesAndJacobian.Evaluate(state, time, shared.Registers, shared.Slopes, shared.Entries);
        Rescale(shared.Entries, centres, radii);
    }

    /// <summary>The same at many points, whose states and whose entries follow one another.</summary>
    public void Jacobians(
        ReadOnlySpan<Disc> states,
        ReadOnlySpan<Disc> positions,
        Span<double> centres,
        Span<double> radii
    )
    {
        Span<Disc> times = stackalloc Disc[positions.Length];
        for (int point = 0; point < times.Length; point++)
        {
            times[point] = Span.TimeAt(positions[point]);
        }

        ReadOnlySpan<Disc> entries = shared.Jacobians(states, times);
        for (int first = 0; first < entries.Length; first += Couplings.Count)
        {
            Rescale(entries[first..], centres[first..], radii[first..]);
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

    private void Rescale(ReadOnlySpan<Disc> entries, Span<double> centres, Span<double> radii)
    {
        Disc half = Span.HalfDisc;
        for (int entry = 0; entry < Couplings.Count; entry++)
        {
            long shift = scale[Couplings.Rows[entry]] - scale[Couplings.Columns[entry]];
            (centres[entry], radii[entry]) = (half * entries[entry]).ToDoubles(shift);
        }
    }
}
