using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// The best G and J found so far for one step. Each further attempt costs more than the last and can only tighten them,
/// so the search makes as many as it needs (docs/internals/proof.md, P7, P17 and P18).
/// </summary>
internal sealed class StepGrowth
{
    private readonly Disc[] range;
    private JacobianSeries? series;

    /// <summary>Starts from A on the discs that hold the whole step.</summary>
    /// <param name="field">The step.</param>
    /// <param name="weights">The weights of a norm that suits A. Any are sound.</param>
    public StepGrowth(StepField field, ReadOnlySpan<double> weights)
    {
        Field = field;
        Norm = new WeightedNorm(field.Couplings, weights);
        range = new Disc[field.Couplings.Size];
        Time = field.Range(field.Segment, range);
        Tighten(GrowthBounds.From(field.Jacobian(range, Time), Norm));
    }

    public StepField Field { get; }

    public WeightedNorm Norm { get; }

    /// <summary>Encloses U over the step.</summary>
    public ReadOnlySpan<Disc> Range => range;

    /// <summary>Encloses t over the step.</summary>
    public Disc Time { get; }

    /// <summary>The bounds; null while none is finite.</summary>
    [KernelOnly]
    public GrowthBounds? Bounds { get; private set; }

    /// <summary>For the search: log2 of the largest diagonal entry of G.</summary>
    public double Bits => Bounds is null ? double.PositiveInfinity : Bounds.Bits(range.Length);

    /// <summary>For the search: the same in the last basis that was tried.</summary>
    public double BitsInBasis { get; private set; } = double.PositiveInfinity;

    /// <summary>Encloses A by its series, with this ellipse for the remainder. Returns about its mean, or null if it cannot.</summary>
    public double[]? TightenBySeries(Ellipse ellipse)
    {
        JacobianPiece piece = Field.Shared.WholeStep;
        if (!piece.TrySample(Field, 0, 2, ellipse))
        {
            return null;
        }

        series = new JacobianSeries(Field.Couplings, piece);
        Tighten(GrowthBounds.From(series.Range(), Norm));
        return series.Mean;
    }

    /// <summary>Takes the series, if there is one, in a basis.</summary>
    public void TightenIn(Basis basis)
    {
        if (
            series is not null
            && BasisGrowth.From(series, basis, Field.Shared.FullNorm, range.Length) is var (outer, inner)
        )
        {
            BitsInBasis = inner.Bits(range.Length);
            ClearUnreached(outer.Growth, onDiagonal: 1);
            ClearUnreached(outer.Integral, onDiagonal: 2);
            Tighten(outer);
        }
    }

    /// <summary>(P5) Where no path leads, Φ is the identity.</summary>
    private void ClearUnreached(double[] bound, double onDiagonal)
    {
        for (int index = 0; index < bound.Length; index++)
        {
            if (!Field.Couplings.Reaches[index])
            {
                bound[index] = index % (range.Length + 1) == 0 ? onDiagonal : 0;
            }
        }
    }

    private void Tighten(GrowthBounds? other)
    {
        for (int index = 0; other is not null && Bounds is not null && index < other.Growth.Length; index++)
        {
            other.Growth[index] = Math.Min(other.Growth[index], Bounds.Growth[index]);
            other.Integral[index] = Math.Min(other.Integral[index], Bounds.Integral[index]);
        }

        Bounds = other ?? Bounds;
    }
}
