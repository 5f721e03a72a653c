using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>G and J from the flow of D = V⁻¹AV, in which a fast mode or a rotation need not count as growth (docs/internals/proof.md, P18).</summary>
[KernelOnly]
internal static class BasisGrowth
{
    /// <summary>The bounds for A and those for D; null if V is not shown to be invertible or a bound overflows.</summary>
    public static (GrowthBounds Outer, GrowthBounds Inner)? From(
        JacobianSeries series,
        Basis basis,
        WeightedNorm fullNorm,
        int size
    )
    {
        if (
            basis.Vectors.Length != size * size
            || basis.Inverse.Length != size * size
            || basis.StartsPair.Length != size
        )
        {
            return null;
        }

        IntervalMatrix vectors = IntervalMatrix.Exact(size, [.. basis.Vectors]);
        if (EncloseInverse(vectors, [.. basis.Inverse]) is not { } inverse)
        {
            return null;
        }

        int[] leaders = Leaders(basis.StartsPair);
        double[] majorant = Majorant(series.Range(inverse, vectors), leaders);
        if (GrowthBounds.FromMajorant(size, majorant, fullNorm) is not { } inner)
        {
            return null;
        }

        double[] right = inverse.UpperMagnitude();
        var outer = new GrowthBounds(
            ChangeBack(vectors, inner.Growth, right, leaders),
            ChangeBack(vectors, inner.Integral, right, leaders)
        );
        return FloatMatrix.IsFinite(outer.Growth) && FloatMatrix.IsFinite(outer.Integral) ? (outer, inner) : null;
    }

    /// <summary>With ‖I − WV‖ ≤ κ ≤ 1/2, each column of V⁻¹ is within 2κ times its largest entry of that of W.</summary>
    private static IntervalMatrix? EncloseInverse(IntervalMatrix vectors, double[] guess)
    {
        int size = vectors.Size;
        IntervalMatrix product = IntervalMatrix.Exact(size, guess).Multiply(vectors);
        double defect = 0;
        double[] peaks = new double[size];
        for (int row = 0; row < size; row++)
        {
            double sum = 0;
            for (int column = 0, index = row * size; column < size; column++, index++)
            {
                sum += Math.Abs(product.Midpoint[index] - (row == column ? 1 : 0)) + product.Radius[index];
                peaks[column] = Math.Max(peaks[column], UpperBound.Lift(guess[index]));
            }

            defect = Math.Max(defect, UpperBound.Lift(sum) * UpperBound.Allowance(size + 3));
        }

        double[] radius = new double[size * size];
        for (int index = 0; index < radius.Length; index++)
        {
            radius[index] = 2 * defect * peaks[index % size] * UpperBound.Allowance(1);
        }

        return defect <= 0.5 ? new IntervalMatrix(size, guess, radius) : null;
    }

    /// <summary>For each vector, the first of its group of one or two.</summary>
    private static int[] Leaders(bool[] startsPair)
    {
        int[] leaders = new int[startsPair.Length];
        for (int index = 1; index < leaders.Length; index++)
        {
            bool isSecond = startsPair[index - 1] && leaders[index - 1] == index - 1;
            leaders[index] = isSecond ? index - 1 : index;
        }

        return leaders;
    }

    /// <summary>Bounds how the Euclidean length of each group drives that of each other, at the places of their leaders.</summary>
    private static double[] Majorant(IntervalMatrix range, int[] leaders)
    {
        int size = range.Size;
        double[] sizes = range.UpperMagnitude();
        double[] majorant = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                if (leaders[row] != leaders[column])
                {
                    int target = leaders[row] * size + leaders[column];
                    majorant[target] = UpperBound.Sum(majorant[target], sizes[row * size + column]);
                }
            }

            bool isSecond = leaders[row] != row;
            majorant[leaders[row] * (size + 1)] = isSecond
                ? PairRate(range, row - 1)
                : GrowthBounds.Supremum(range, row * (size + 1));
        }

        return majorant;
    }

    /// <summary>At least the larger eigenvalue of the symmetric part of a pair's block, by Gershgorin's theorem.</summary>
    private static double PairRate(IntervalMatrix range, int first)
    {
        int corner = first * (range.Size + 1);
        int above = corner + 1;
        int below = corner + range.Size;
        double shear =
            Math.Abs(range.Midpoint[above] + range.Midpoint[below]) + range.Radius[above] + range.Radius[below];
        double diagonal = Math.Max(GrowthBounds.Supremum(range, corner), GrowthBounds.Supremum(range, below + 1));
        return Math.BitIncrement(diagonal + UpperBound.Lift(shear) / 2 * UpperBound.Allowance(3));
    }

    private static double[] ChangeBack(IntervalMatrix vectors, double[] groups, double[] inverse, int[] leaders)
    {
        int size = vectors.Size;
        double[] bound = new double[size * size];
        for (int index = 0; index < bound.Length; index++)
        {
            bound[index] = groups[leaders[index / size] * size + leaders[index % size]];
        }

        UpperBound.Product(size, vectors.Midpoint, bound, bound);
        UpperBound.Product(size, bound, inverse, bound);
        return bound;
    }
}
