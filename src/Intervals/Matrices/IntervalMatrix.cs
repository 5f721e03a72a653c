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
        using var room = new Scratch(2 * count, stackalloc double[2 * count <= UpperBound.StackLimit ? 2 * count : 0]);
        Span<double> first = room.Span[..count];
        Span<double> second = room.Span[count..];
        midpoint[..count].Clear();
        radius[..count].Clear();
        MatrixKernel.AddProduct(size, left, right, midpoint);

        Entrywise.Lift(left, 1, first);
        Entrywise.Lift(right, (size + 1) * UpperBound.Unit, second);
        AddRadius(second, rightRadius);
        MatrixKernel.AddProduct(size, first, second, radius);
        if (!leftRadius.IsEmpty)
        {
            Entrywise.Lift(leftRadius, 1, first);
            Entrywise.Lift(right, 1, second);
            AddRadius(second, rightRadius);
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
        Entrywise.Sum(Midpoint, Radius, bound);
        return bound;
    }

    private static void AddRadius(Span<double> sizes, ReadOnlySpan<double> radius)
    {
        if (radius.IsEmpty)
        {
            Entrywise.Lift(sizes, 1, sizes);
        }
        else
        {
            Entrywise.Sum(sizes, radius, sizes);
        }
    }
}
