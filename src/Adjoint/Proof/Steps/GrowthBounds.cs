using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Entrywise bounds on a step's flow, in the scaled variables (docs/internals/proof.md, P7).</summary>
/// <param name="Growth">G ≥ |Φ(τ, σ)| for σ ≤ τ.</param>
/// <param name="Integral">J ≥ ∫|Φ(τ, σ)| dσ over [−1, τ], and J ≥ ∫|Φ(τ, −1)| dτ.</param>
[KernelOnly]
internal sealed record GrowthBounds(double[] Growth, double[] Integral)
{
    private const int MostHalvings = 200;

    // The series stops at about 2^-24, after the doublings. No goal is below 2^-80.
    private const int SeriesBits = 24;
    private const int MostSeriesBits = 80;

    // A doubling costs as much as the series does for this reach, times the dimension, over the entries of a row.
    private const double ReachPerDoubling = 2;
    private const double RowOverhead = 4;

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

    /// <summary>
    /// Bounds on exp(tB) and its integral for t up to 2, where B has no negative entry off its diagonal.
    /// </summary>
    public static GrowthBounds? FromMajorant(int size, double[] majorant, WeightedNorm norm)
    {
        double rowCost = RowOverhead + (double)(majorant.Length - majorant.AsSpan().Count(0.0)) / size;
        double longest = Math.Min(ReachPerDoubling * size / rowCost, MajorantFlow.MostReach);
        double reach = 2 * norm.Of(majorant);
        int halvings = 0;
        for (; !(reach <= longest); halvings++, reach /= 2)
        {
            if (halvings == MostHalvings)
            {
                return null;
            }
        }

        int count = majorant.Length;
        double[] growth = new double[count];
        double[] integral = new double[count];
        var bounds = new GrowthBounds(growth, integral);
        using var room = new Scratch(2 * count, stackalloc double[UpperBound.StackLimit]);
        Span<double> flow = room.Span[..count];
        Span<double> product = room.Span[count..];
        double goal = Math.Max(
            Math.ScaleB(Math.Min(1, reach * reach), -SeriesBits - halvings),
            Math.ScaleB(1, -MostSeriesBits)
        );
        if (!MajorantFlow.TryBound(majorant, norm, Math.ScaleB(2, -halvings), reach, goal, bounds, flow))
        {
            return null;
        }

        for (; halvings > 0; halvings--)
        {
            UpperBound.Product(size, growth, flow, product);
            Entrywise.Raise(growth, product);
            UpperBound.Product(size, integral, flow, product);
            Entrywise.Sum(integral, product, integral);
            if (halvings > 1)
            {
                UpperBound.Product(size, flow, flow, flow);
            }
        }

        return FloatMatrix.IsFinite(growth) && FloatMatrix.IsFinite(integral) ? bounds : null;
    }
}
