using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// Arithmetic on doubles, correctly rounded down or up: the sign of the remainder says whether the nearest double is on
/// the wrong side (I1). With an infinite operand the remainder is NaN, and the result, which is exact, is left alone.
/// </summary>
internal static class Directed
{
    /// <summary>Above 2^-960, a remainder that is not zero cannot underflow to zero.</summary>
    private const double Safe = 1.1e-289;

    public static double AddDown(double x, double y)
    {
        double sum = x + y;
        return Down(sum, Math.Abs(x) >= Math.Abs(y) ? y - (sum - x) : x - (sum - y));
    }

    public static double AddUp(double x, double y) => -AddDown(-x, -y);

    /// <summary>Zero times infinity is zero, since an infinite end is no member of its interval.</summary>
    public static double MultiplyDown(double x, double y)
    {
        double product = x * y;
        if (Math.Abs(product) >= Safe)
        {
            return Down(product, Math.FusedMultiplyAdd(x, y, -product));
        }

        return x == 0 || y == 0 ? 0 : Down(product, CompareProduct(x, y, product));
    }

    public static double MultiplyUp(double x, double y) => -MultiplyDown(-x, y);

    /// <summary>
    /// For a divisor that is not negative. Zero over zero is zero; anything else over zero is infinite.
    /// </summary>
    public static double DivideDown(double x, double y)
    {
        if (x == 0 || y == 0)
        {
            return x == 0 ? 0 : x * double.PositiveInfinity;
        }

        double quotient = x / y;
        bool safe = Math.Abs(x) >= Safe || double.IsInfinity(y);
        return Down(quotient, safe ? Math.FusedMultiplyAdd(-quotient, y, x) : -CompareProduct(quotient, y, x));
    }

    public static double DivideUp(double x, double y) => -DivideDown(-x, y);

    public static double SqrtDown(double x)
    {
        double root = Math.Sqrt(x);
        return Down(root, RootRemainder(x, root));
    }

    public static double SqrtUp(double x)
    {
        double root = Math.Sqrt(x);
        return -Down(-root, -RootRemainder(x, root));
    }

    /// <summary>x·y + z with one rounding, where neither x·y nor z is positive infinity.</summary>
    public static double MultiplyAddDown(double x, double y, double z)
    {
        if (x == 0 || y == 0)
        {
            return z;
        }

        return double.IsFinite(x) && double.IsFinite(y) && double.IsFinite(z)
            ? RoundDown(
                BigFloat.Add(
                    BigFloat.FromDouble(x) * BigFloat.FromDouble(y),
                    BigFloat.FromDouble(z),
                    53,
                    Rounding.Floor
                )
            )
            : double.NegativeInfinity;
    }

    public static double RoundDown(BigFloat value)
    {
        double nearest = value.ToDouble();
        return Down(nearest, double.IsFinite(nearest) ? value.CompareTo(BigFloat.FromDouble(nearest)) : -nearest);
    }

    public static double RoundDown(Rational value)
    {
        double nearest = value.ToDouble();
        return Down(nearest, double.IsFinite(nearest) ? value.CompareTo(Rational.FromDouble(nearest)) : -nearest);
    }

    private static double Down(double nearest, double remainder) =>
        remainder < 0 ? Math.BitDecrement(nearest) : nearest;

    private static double RootRemainder(double x, double root) =>
        x >= Safe || x == 0 ? Math.FusedMultiplyAdd(-root, root, x) : -CompareProduct(root, root, x);

    private static int CompareProduct(double x, double y, double other) =>
        (BigFloat.FromDouble(x) * BigFloat.FromDouble(y)).CompareTo(BigFloat.FromDouble(other));
}
