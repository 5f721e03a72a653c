using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// The matrix norm max_i Σ_j |X_ij| v_j / v_i for weights v between 1 and 2^200 (docs/internals/proof.md, P5).
/// </summary>
internal sealed class WeightedNorm
{
    private const double LargestWeight = 1.6069380442589903e60;

    private readonly Couplings couplings;
    private readonly double[] weights,
        image;

    public WeightedNorm(Couplings couplings, ReadOnlySpan<double> proposed)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(proposed.Length, couplings.Size);
        this.couplings = couplings;
        weights = proposed.ToArray();
        image = new double[weights.Length];
        foreach (ref double weight in weights.AsSpan())
        {
            weight = weight >= 1 ? Math.Min(weight, LargestWeight) : 1;
        }
    }

    public ReadOnlySpan<double> Weights => weights;

    /// <summary>At least the norm of a sparse matrix; infinite or NaN if an entry is.</summary>
    public double OfEntries(ReadOnlySpan<double> entries)
    {
        couplings.Apply(entries, weights, image);
        return LargestRatio();
    }

    /// <summary>At least the norm of a full matrix; infinite or NaN if an entry is.</summary>
    public double Of(ReadOnlySpan<double> matrix)
    {
        UpperBound.Apply(weights.Length, matrix, weights, image);
        return LargestRatio();
    }

    /// <summary>
    /// Widens the radii of a flow's enclosure by an error of this norm, where the flow can differ from the identity.
    /// </summary>
    public void Widen(Span<double> radii, double error)
    {
        int size = weights.Length;
        for (int row = 0; row < size; row++)
        {
            double share = UpperBound.Lift(error) * weights[row] * UpperBound.Allowance(2);
            for (int column = 0, index = row * size; column < size; column++, index++)
            {
                radii[index] = couplings.Reaches[index]
                    ? UpperBound.Sum(radii[index], share / weights[column])
                    : radii[index];
            }
        }
    }

    /// <summary>
    /// Adds factor × rows[i]/v_j to a bound on a flow, and clears it off the diagonal where no path leads.
    /// </summary>
    public void AddRemainder(Span<double> bound, ReadOnlySpan<double> rows, double factor)
    {
        int size = weights.Length;
        for (int column = 0; column < size; column++)
        {
            image[column] = factor / weights[column] * UpperBound.Allowance(2);
        }

        for (int row = 0; row < size; row++)
        {
            ReadOnlySpan<bool> reaches = couplings.Reaches.Slice(row * size, size);
            Span<double> entries = bound.Slice(row * size, size);
            for (int column = 0; column < entries.Length; column++)
            {
                bool canMove = reaches[column] || row == column;
                entries[column] = canMove ? UpperBound.Sum(entries[column], rows[row] * image[column]) : 0;
            }
        }
    }

    private double LargestRatio()
    {
        double largest = 0;
        for (int row = 0; row < image.Length; row++)
        {
            largest = Math.Max(largest, UpperBound.Lift(image[row]) / weights[row]);
        }

        return UpperBound.Lift(largest) * UpperBound.Allowance(1);
    }
}
