namespace Certode.Intervals;

/// <summary>
/// A square row-major matrix of intervals, midpoint ± radius. It owns its arrays, and nobody changes them.
/// An entry that is infinite or NaN says nothing.
/// </summary>
internal sealed class IntervalMatrix(int size, double[] midpoint, double[] radius)
{
    public int Size { get; } = size;

    public double[] Midpoint { get; } = midpoint;

    public double[] Radius { get; } = radius;

    public bool IsFinite => FloatMatrix.IsFinite(Midpoint) && FloatMatrix.IsFinite(Radius);

    public static IntervalMatrix Identity(int size) => Exact(size, FloatMatrix.Identity(size));

    public static IntervalMatrix Exact(int size, double[] entries) => new(size, entries, new double[size * size]);

    /// <summary>Encloses every product of members (docs/internals/certificate.md, M2).</summary>
    public static IntervalMatrix Multiply(IntervalMatrix left, IntervalMatrix right)
    {
        int size = left.Size;
        var product = new IntervalMatrix(size, new double[size * size], new double[size * size]);
        Multiply(size, left.Midpoint, left.Radius, right.Midpoint, right.Radius, product.Midpoint, product.Radius);
        return product;
    }

    /// <summary>
    /// The same product on spans, where an empty radius stands for zero. The result must not overlap the factors.
    /// </summary>
    public static void Multiply(
        int size,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> leftRadius,
        ReadOnlySpan<double> right,
        ReadOnlySpan<double> rightRadius,
        Span<double> midpoint,
        Span<double> radius
    )
    {
        int count = size * size;
        Span<double> scratch =
            2 * count <= UpperBound.StackLimit ? stackalloc double[2 * count] : new double[2 * count];
        Span<double> first = scratch[..count],
            second = scratch[count..];
        midpoint[..count].Clear();
        radius[..count].Clear();
        MatrixKernel.AddProduct(size, left, right, midpoint);

        double rounding = (size + 1) * UpperBound.Unit;
        for (int index = 0; index < count; index++)
        {
            first[index] = UpperBound.Lift(left[index]);
            second[index] = UpperBound.Lift(
                rounding * UpperBound.Lift(right[index]) + (rightRadius.IsEmpty ? 0 : rightRadius[index])
            );
        }

        MatrixKernel.AddProduct(size, first, second, radius);
        if (!leftRadius.IsEmpty)
        {
            for (int index = 0; index < count; index++)
            {
                first[index] = UpperBound.Lift(leftRadius[index]);
                second[index] = UpperBound.Lift(
                    Math.Abs(right[index]) + (rightRadius.IsEmpty ? 0 : rightRadius[index])
                );
            }

            MatrixKernel.AddProduct(size, first, second, radius);
        }

        double allowance = UpperBound.Allowance(2 * size + 2);
        for (int index = 0; index < count; index++)
        {
            radius[index] = double.IsFinite(midpoint[index]) ? radius[index] * allowance : double.PositiveInfinity;
        }
    }

    /// <summary>Encloses every product of a member and a member of <paramref name="right"/>.</summary>
    public IntervalMatrix Multiply(IntervalMatrix right) => Multiply(this, right);

    /// <summary>At least the absolute value of every member, entry by entry.</summary>
    public double[] UpperMagnitude()
    {
        double[] bound = new double[Midpoint.Length];
        for (int index = 0; index < bound.Length; index++)
        {
            bound[index] = UpperBound.Sum(Math.Abs(Midpoint[index]), Radius[index]);
        }

        return bound;
    }
}
