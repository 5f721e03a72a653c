namespace Certode.Intervals;

/// <summary>
/// Encloses each function at one double, to within one unit in the last place of the tightest interval (I3).
/// At an infinite argument or an edge of the domain the result is the limit, so both of its ends may be the same
/// infinity.
/// </summary>
internal static class PointValues
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>
    /// Below this size an odd function is within one step of x, and an even one within one step of 1.
    /// </summary>
    private const double Small = 1.0 / (1 << 30);

    /// <summary>e^±800 is beyond the range of doubles, so a larger argument has the same enclosure.</summary>
    private const double Saturated = 800;

    /// <summary>
    /// Above 2^70: every double but 1 has |log x| ≥ 2^-53, so a larger exponent gives the same enclosure.
    /// </summary>
    private const double SaturatedExponent = 1.2e21;

    public static Interval Exp(double x) =>
        OnSideOfOne(Exp((PairBall)Math.Clamp(x, -Saturated, Saturated)), Math.Sign(x));

    public static Interval Log(double x) =>
        x == 0 ? Point(-Infinity)
        : x == 1 ? Interval.Zero
        : x == Infinity ? Point(x)
        : PairFunctions.Log(x).ToInterval();

    public static Interval Log10(double x)
    {
        if (x is 0 or 1 or Infinity)
        {
            return Log(x);
        }

        PairBall log = PairFunctions.Log(x) / PairFunctions.LogTen;
        double whole = Math.Round(log.High);
        return log.High == whole && whole > 0 && WholePower(10, (int)whole) == Point(x)
            ? Point(whole)
            : log.ToInterval();
    }

    /// <summary>For x ≥ 0.</summary>
    public static Interval Pow(double x, double y)
    {
        if (x == 1 || y == 0)
        {
            return Interval.One;
        }

        bool grows = (x > 1) == (y > 0);
        if (x is 0 or Infinity)
        {
            return Point(grows ? Infinity : 0);
        }

        if (y is 0.5 or 2)
        {
            return y == 2 ? Point(x) * Point(x) : Interval.Sqrt(Point(x));
        }

        if (
            Math.Abs(y) <= 1074
            && double.IsInteger(y)
            && WholePower(x, (int)Math.Abs(y)) is { IsSingleton: true } exact
        )
        {
            return y > 0 ? exact : Interval.Reciprocal(exact);
        }

        return OnSideOfOne(
            Exp(Math.Clamp(y, -SaturatedExponent, SaturatedExponent) * PairFunctions.Log(x)),
            grows ? 1 : -1
        );
    }

    public static Interval Sinh(double x) =>
        Math.Abs(x) < Small ? JustBeyond(x)
        : x < 0 ? -Sinh(-x)
        : x < 0.5 ? PairFunctions.Odd(x, 1).ToInterval()
        : HalfSum(x, -1);

    /// <summary>For x ≥ 0.</summary>
    public static Interval Cosh(double x) =>
        x == 0 ? Interval.One
        : x < Small ? JustBeyond(1)
        : HalfSum(x, 1);

    public static Interval Tanh(double x)
    {
        if (Math.Abs(x) is < Small or > 20)
        {
            return JustShortOf(Math.Clamp(x, -1, 1));
        }

        if (Math.Abs(x) < 0.5)
        {
            return (PairFunctions.Odd(x, 1) / PairFunctions.Even(x, 1)).ToInterval();
        }

        (PairBall growth, _, int twos) = PairFunctions.Exp(2 * x);
        return (1 - 2 / (growth * Math.ScaleB(1, twos) + 1)).ToInterval();
    }

    public static Interval Sin(ReducedAngle x) =>
        IsSmall(x) ? JustShortOf(x.Rest.High) : Sine(x.Quarters, x.Rest).ToInterval();

    public static Interval Cos(ReducedAngle x) =>
        IsSmall(x) && x.Rest.High == 0 ? Interval.One : Sine(x.Quarters + 1, x.Rest).ToInterval();

    public static Interval Tan(ReducedAngle x) =>
        IsSmall(x) ? JustBeyond(x.Rest.High) : (Sine(x.Quarters, x.Rest) / Sine(x.Quarters + 1, x.Rest)).ToInterval();

    public static Interval Asin(double x) =>
        Math.Abs(x) < Small ? JustBeyond(x)
        : x < 0 ? -Asin(-x)
        : PairFunctions.Angle(x, OtherLeg(x)).ToInterval();

    public static Interval Acos(double x) => x == 1 ? Interval.Zero : PairFunctions.Angle(OtherLeg(x), x).ToInterval();

    /// <summary>
    /// The angle of the point (x, y), where y ≥ 0, and the two are neither both zero nor both infinite.
    /// </summary>
    public static Interval Angle(double y, double x)
    {
        if (double.IsInfinity(x) || y == Infinity)
        {
            (y, x) = y == Infinity ? (1.0, 0.0) : (0.0, Math.Sign(x));
        }

        if (x > 0 && y / x < Small)
        {
            Interval slope = Point(y) / Point(x);
            return Interval.Between(JustShortOf(slope.Lower).Lower, slope.Upper);
        }

        // Scaling is exact unless the smaller coordinate underflows.
        int twos = Math.ILogB(Math.Max(y, Math.Abs(x)));
        return PairFunctions
            .Angle(new(Math.ScaleB(y, -twos), 0, PairBall.Tiny), new(Math.ScaleB(x, -twos), 0, PairBall.Tiny))
            .ToInterval();
    }

    private static Interval Point(double x) => Interval.Between(x, x);

    private static Interval JustBeyond(double x) =>
        x == 0 ? Interval.Zero
        : x < 0 ? -JustBeyond(-x)
        : Interval.Between(x, Math.BitIncrement(x));

    private static Interval JustShortOf(double x) =>
        x == 0 ? Interval.Zero
        : x < 0 ? -JustShortOf(-x)
        : Interval.Between(Math.BitDecrement(x), x);

    private static Interval OnSideOfOne(Interval power, int side) =>
        side == 0
            ? Interval.One
            : Interval.Intersect(power, side > 0 ? Interval.Between(1, Infinity) : Interval.Between(0, 1));

    /// <summary>Whether the angle is a small double, which the reduction left as it was.</summary>
    private static bool IsSmall(ReducedAngle x) =>
        x is { Quarters: 0, Rest: { Low: 0, Radius: 0, High: > -Small and < Small } };

    private static Interval Exp(PairBall x)
    {
        (PairBall growth, _, int twos) = PairFunctions.Exp(
            x.Clearance > Saturated ? Math.CopySign(Saturated, x.High) : x
        );
        return growth.ToInterval(twos);
    }

    /// <summary>(e^x + sign·e^(−x)) / 2, for x &gt; 0.</summary>
    private static Interval HalfSum(double x, int sign)
    {
        (PairBall growth, PairBall decay, int twos) = PairFunctions.Exp(Math.Min(x, Saturated));
        return (growth + decay * new PairBall(Math.ScaleB(sign, -2 * twos), 0, PairBall.Tiny)).ToInterval(twos - 1);
    }

    private static PairBall Sine(int quarters, PairBall rest)
    {
        PairBall value = (quarters & 1) == 0 ? PairFunctions.Odd(rest, -1) : PairFunctions.Even(rest, -1);
        return (quarters & 2) == 0 ? value : -value;
    }

    /// <summary>√(1 − x²).</summary>
    private static PairBall OtherLeg(double x) =>
        Math.Abs(x) == 1 ? 0 : PairBall.Sqrt((1 - (PairBall)x) * (1 + (PairBall)x));

    /// <summary>
    /// Repeated squaring: too wide for general use, but a single point whenever the power is a double.
    /// </summary>
    private static Interval WholePower(double x, int exponent)
    {
        Interval result = Interval.One;
        for (Interval square = Point(x); exponent > 0; exponent >>= 1, square *= square)
        {
            result = (exponent & 1) == 0 ? result : result * square;
        }

        return result;
    }
}
