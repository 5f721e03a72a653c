namespace Certode.Intervals;

// The ranges of the functions (I4). Their values at the ends come from PointValues.
public readonly partial struct Interval
{
    /// <summary>The exponential.</summary>
    public static Interval Exp(Interval x) => Increasing(x, PointValues.Exp);

    /// <summary>The natural logarithms of the positive numbers.</summary>
    public static Interval Log(Interval x) =>
        x.upper > 0 ? Increasing(Intersect(x, NonNegative), PointValues.Log) : Empty;

    /// <summary>The decimal logarithms of the positive numbers.</summary>
    public static Interval Log10(Interval x) =>
        x.upper > 0 ? Increasing(Intersect(x, NonNegative), PointValues.Log10) : Empty;

    /// <summary>The hyperbolic sine.</summary>
    public static Interval Sinh(Interval x) => Increasing(x, PointValues.Sinh);

    /// <summary>The hyperbolic cosine.</summary>
    public static Interval Cosh(Interval x) => Increasing(Abs(x), PointValues.Cosh);

    /// <summary>The hyperbolic tangent.</summary>
    public static Interval Tanh(Interval x) => Increasing(x, PointValues.Tanh);

    /// <summary>
    /// A whole power, of negative numbers too (the standard's pown). The zeroth power of every number is one.
    /// </summary>
    public static Interval Pow(Interval x, int exponent)
    {
        if (exponent == 0)
        {
            return x.IsEmpty ? Empty : One;
        }

        Interval power = Between(exponent, exponent);
        return exponent % 2 == 0 ? Pow(Abs(x), power) : Hull(Pow(x, power), -Pow(-x, power));
    }

    /// <summary>The real power x^y, which is defined where x &gt; 0, and where x = 0 and y &gt; 0.</summary>
    public static Interval Pow(Interval x, Interval y)
    {
        x = Intersect(x, NonNegative);
        if (x.IsEmpty || y.IsEmpty)
        {
            return Empty;
        }

        if (x == Zero)
        {
            return y.upper > 0 ? Zero : Empty;
        }

        return x.IsSingleton ? PowersOf(x.lower) : Hull(PowersOf(x.lower), PowersOf(x.upper));

        Interval PowersOf(double end) =>
            y.IsSingleton
                ? PointValues.Pow(end, y.lower)
                : Hull(PointValues.Pow(end, y.lower), PointValues.Pow(end, y.upper));
    }

    private static Interval Increasing(Interval x, Func<double, Interval> valueAt) =>
        x.IsEmpty ? Empty
        : x.IsSingleton ? valueAt(x.lower)
        : Between(valueAt(x.lower).lower, valueAt(x.upper).upper);
}
