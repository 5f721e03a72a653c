using System.Numerics;
using static Certode.Intervals.Directed;

namespace Certode.Intervals;

// Every result in this file is the tightest possible (I1).
public readonly partial struct Interval
    : IAdditionOperators<Interval, Interval, Interval>,
        ISubtractionOperators<Interval, Interval, Interval>,
        IMultiplyOperators<Interval, Interval, Interval>,
        IDivisionOperators<Interval, Interval, Interval>,
        IUnaryNegationOperators<Interval, Interval>,
        IUnaryPlusOperators<Interval, Interval>
{
    private static Interval NonNegative => Between(0, Infinity);

    /// <inheritdoc/>
    public static Interval operator +(Interval value) => value;

    /// <inheritdoc/>
    public static Interval operator -(Interval value) => Between(-value.upper, -value.lower);

    /// <inheritdoc/>
    public static Interval operator +(Interval left, Interval right) =>
        left.IsEmpty || right.IsEmpty
            ? Empty
            : Between(AddDown(left.lower, right.lower), AddUp(left.upper, right.upper));

    /// <inheritdoc/>
    public static Interval operator -(Interval left, Interval right) => left + -right;

    /// <inheritdoc/>
    public static Interval operator *(Interval left, Interval right)
    {
        if (left.IsEmpty || right.IsEmpty)
        {
            return Empty;
        }

        (Interval x, Interval y) = left.upper <= 0 ? (-left, -right) : (left, right);
        return x.lower >= 0
            ? Between(
                MultiplyDown(y.lower >= 0 ? x.lower : x.upper, y.lower),
                MultiplyUp(y.upper >= 0 ? x.upper : x.lower, y.upper)
            )
            : Between(
                Math.Min(MultiplyDown(x.lower, y.upper), MultiplyDown(x.upper, y.lower)),
                Math.Max(MultiplyUp(x.lower, y.lower), MultiplyUp(x.upper, y.upper))
            );
    }

    /// <summary>
    /// The hull of the quotients by every divisor but zero: [1, 2] / [0, 1] is [1, ∞], and anything over [0, 0] is
    /// empty.
    /// </summary>
    public static Interval operator /(Interval left, Interval right)
    {
        if (left.IsEmpty || right.IsEmpty || right == Zero)
        {
            return Empty;
        }

        (Interval x, Interval y) = right.upper <= 0 ? (-left, -right) : (left, right);
        if (y.lower < 0)
        {
            return x == Zero ? Zero : Entire;
        }

        return Between(
            DivideDown(x.lower, x.lower >= 0 ? y.upper : y.lower),
            DivideUp(x.upper, x.upper >= 0 ? y.lower : y.upper)
        );
    }

    /// <summary>
    /// Every z with z·y = x for some x and y, in two pieces, as Newton's method needs it: [1, 2] over [-1, 1] is (-∞,
    /// -1] and [1, ∞). If one piece is enough, the second is empty. It is the standard's mulRevToPair, so zero over
    /// zero is the whole line.
    /// </summary>
    public static (Interval First, Interval Second) DivideToPair(Interval x, Interval y)
    {
        if (x.Contains(0.0) && y.Contains(0.0))
        {
            return (Entire, Empty);
        }

        if (!(y.lower < 0 && y.upper > 0))
        {
            return (x / y, Empty);
        }

        Interval byNegatives = x / Between(y.lower, 0);
        Interval byPositives = x / Between(0, y.upper);
        return x.lower > 0 ? (byNegatives, byPositives) : (byPositives, byNegatives);
    }

    /// <summary>One over each number but zero.</summary>
    public static Interval Reciprocal(Interval x) => One / x;

    /// <summary>The square, which unlike a product does not treat its two factors as independent.</summary>
    public static Interval Square(Interval x) => Abs(x) * Abs(x);

    /// <summary>The square roots of the numbers that are not negative.</summary>
    public static Interval Sqrt(Interval x)
    {
        x = Intersect(x, NonNegative);
        return x.IsEmpty ? Empty : Between(SqrtDown(x.lower), SqrtUp(x.upper));
    }

    /// <summary>x·y + z, with each end rounded once.</summary>
    public static Interval FusedMultiplyAdd(Interval x, Interval y, Interval z) =>
        x.IsEmpty || y.IsEmpty || z.IsEmpty
            ? Empty
            : Between(LeastMultiplyAdd(x, y, z.lower), -LeastMultiplyAdd(-x, y, -z.upper));

    /// <summary>The absolute values.</summary>
    public static Interval Abs(Interval x) => x.IsEmpty ? Empty : Between(x.LowerMagnitude, x.UpperMagnitude);

    /// <summary>The smaller of a number from each.</summary>
    public static Interval Min(Interval x, Interval y) =>
        x.IsEmpty || y.IsEmpty ? Empty : Between(Math.Min(x.lower, y.lower), Math.Min(x.upper, y.upper));

    /// <summary>The larger of a number from each.</summary>
    public static Interval Max(Interval x, Interval y) => -Min(-x, -y);

    private static double LeastMultiplyAdd(Interval x, Interval y, double z)
    {
        return Math.Min(
            Math.Min(Corner(x.lower, y.lower), Corner(x.lower, y.upper)),
            Math.Min(Corner(x.upper, y.lower), Corner(x.upper, y.upper))
        );

        double Corner(double first, double second) =>
            MultiplyDown(first, second) == Infinity ? Infinity : MultiplyAddDown(first, second, z);
    }
}
