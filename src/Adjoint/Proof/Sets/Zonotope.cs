using Certode.Adjoint.Proof.Models;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// The sums of some generators, each times a number in [−1, 1], that also lie in a box about zero
/// (docs/internals/sets.md, N6). It is immutable.
/// </summary>
internal sealed class Zonotope
{
    private readonly double[] generators;
    private readonly double[] hull;

    private Zonotope(double[] generators, ReadOnlySpan<double> added, double[]? box)
    {
        int size = added.Length;
        List<double> all = [.. generators];
        for (int axis = 0; axis < size; axis++)
        {
            for (int row = 0; added[axis] != 0 && row < size; row++)
            {
                all.Add(row == axis ? added[axis] : 0);
            }
        }

        this.generators = [.. all];
        double[] total = SumOfSizes(this.generators, size);
        hull = box is null ? total : [.. total.Zip(box, Math.Min)];
    }

    /// <summary>At least each component's absolute value.</summary>
    public ReadOnlySpan<double> Hull => hull;

    public int Count => generators.Length / hull.Length;

    public static Zonotope Box(ReadOnlySpan<double> radii) => new([], radii, null);

    /// <summary>Holds M v + w for each member v, each M in the matrix, and each |w| ≤ added.</summary>
    public Zonotope Map(IntervalMatrix matrix, ReadOnlySpan<double> added)
    {
        double[] image = Times(matrix.Midpoint, generators, out double[] rounding);
        double[] unknown = UpperBound.Apply(hull.Length, matrix.Radius, hull);
        double[] box = Up.Sum(UpperBound.Apply(hull.Length, matrix.UpperMagnitude(), hull), added);
        return new(image, Up.Sum(Up.Sum(rounding, unknown), added), box);
    }

    /// <summary>The same set or a larger one, with fewer generators if the guide asks for that.</summary>
    public Zonotope Reduce(IGeneratorGuide guide)
    {
        if (guide.Propose(generators, hull) is not { } merger)
        {
            return this;
        }

        int size = hull.Length;
        List<double> kept = [];
        List<double> merged = [];
        for (int index = 0; index < Count; index++)
        {
            (merger.IsMerged[index] ? merged : kept).AddRange(generators.AsSpan(index * size, size));
        }

        // N6: v = Q (R v) + (I − Q R) v for any matrices Q and R.
        var frame = IntervalMatrix.Exact(size, merger.Frame[..(size * size)]);
        var inverse = IntervalMatrix.Exact(size, merger.Inverse[..(size * size)]);
        double[] coordinates = Times(inverse.Midpoint, [.. merged], out double[] rounding);
        double[] extents = Up.Sum(SumOfSizes(coordinates, size), rounding);
        kept.AddRange(Times(frame.Midpoint, Box(extents).generators, out double[] edgeRounding));
        IntervalMatrix defect = frame.Multiply(inverse);
        for (int index = 0; index < size; index++)
        {
            // The subtraction rounds once, which UpperMagnitude's spare factor covers.
            defect.Midpoint[index * size + index] -= 1;
        }

        double[] leftover = UpperBound.Apply(size, defect.UpperMagnitude(), SumOfSizes([.. merged], size));
        return new([.. kept], Up.Sum(leftover, edgeRounding), hull);
    }

    private static double[] SumOfSizes(double[] vectors, int size)
    {
        double[] sums = new double[size];
        for (int start = 0; start < vectors.Length; start += size)
        {
            for (int row = 0; row < size; row++)
            {
                sums[row] += Math.Abs(vectors[start + row]);
            }
        }

        double allowance = UpperBound.Allowance(vectors.Length / size);
        return Array.ConvertAll(sums, sum => sum * allowance);
    }

    // The matrix times each vector, and a bound on the sum of their errors.
    private double[] Times(double[] matrix, double[] vectors, out double[] rounding)
    {
        int size = hull.Length;
        double[] images = new double[vectors.Length];
        for (int start = 0; start < vectors.Length; start += size)
        {
            ReadOnlySpan<double> vector = vectors.AsSpan(start, size);
            for (int row = 0; row < size; row++)
            {
                ReadOnlySpan<double> entries = matrix.AsSpan(row * size, size);
                double sum = 0;
                for (int column = 0; column < entries.Length; column++)
                {
                    sum = Math.FusedMultiplyAdd(entries[column], vector[column], sum);
                }

                images[start + row] = sum;
            }
        }

        double[] sizes = UpperBound.Apply(size, matrix, SumOfSizes(vectors, size));
        rounding = Array.ConvertAll(sizes, sum => Up.Rounding(size, sum));
        return images;
    }
}
