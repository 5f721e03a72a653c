using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Entrywise bounds on a step's flow, in the scaled variables (docs/internals/proof.md, P7).</summary>
/// <param name="Growth">G ≥ |Φ(τ, σ)| for σ ≤ τ.</param>
/// <param name="Integral">J ≥ ∫|Φ(τ, σ)| dσ over [−1, τ], and J ≥ ∫|Φ(τ, −1)| dτ.</param>
[KernelOnly]
internal sealed record GrowthBounds(double[] Growth, double[] Integral)
{
    private const int SeriesBits = 10;

    /// <summary>The bounds from an enclosure of A over the step; null if they overflow.</summary>
    public static GrowthBounds? From(IntervalMatrix jacobian, WeightedNorm norm)
    {
        int size = jacobian.Size;
        double[] majorant = jacobian.UpperMagnitude();
        for (int index = 0; index < majorant.Length; index += size + 1)
        {
            // The diagonal keeps its sign, so that decay does not count as growth.
            majorant[index] = Supremum(jacobian, index);
        }

        return FromMajorant(size, majorant, norm);
    }

    /// <summary>About log2 of the largest diagonal entry of G, for guesses.</summary>
    public double Bits(int size)
    {
        double largest = 1;
        for (int index = 0; index < Growth.Length; index += size + 1)
        {
            largest = Math.Max(largest, Growth[index]);
        }

        return Math.Log2(largest);
    }

    /// <summary>At least every member of one entry.</summary>
    public static double Supremum(IntervalMatrix matrix, int index)
    {
        double largest = matrix.Midpoint[index] + matrix.Radius[index];
        return largest < 0 ? Math.BitIncrement(largest) : UpperBound.Sum(largest, 0);
    }

    /// <summary>Bounds on exp(tB) and its integral for t up to 2, where B has no negative entry off its diagonal.</summary>
    public static GrowthBounds? FromMajorant(int size, double[] majorant, WeightedNorm norm)
    {
        if (
            SeriesFlow.OverFraction(1, IntervalMatrix.Exact(size, majorant), norm, SeriesBits, out int halvings)
            is not { } first
        )
        {
            return null;
        }

        double length = Math.ScaleB(2, -halvings);
        double[] flow = first.UpperMagnitude(),
            growth = new double[flow.Length],
            integral = new double[flow.Length],
            product = new double[flow.Length];
        for (int index = 0; index < flow.Length; index++)
        {
            double decay = Math.Max(0, -majorant[index % size * (size + 1)]);
            growth[index] = flow[index] / (1 - length * decay) * UpperBound.Allowance(3);
            integral[index] = UpperBound.Lift(growth[index] * length);
        }

        for (; halvings > 0; halvings--)
        {
            UpperBound.Product(size, growth, flow, product);
            for (int index = 0; index < flow.Length; index++)
            {
                growth[index] = Math.Max(growth[index], product[index]);
            }

            UpperBound.Product(size, integral, flow, product);
            for (int index = 0; index < flow.Length; index++)
            {
                integral[index] = UpperBound.Sum(integral[index], product[index]);
            }

            UpperBound.Product(size, flow, flow, flow);
        }

        return FloatMatrix.IsFinite(growth) && FloatMatrix.IsFinite(integral)
            ? new GrowthBounds(growth, integral)
            : null;
    }
}
