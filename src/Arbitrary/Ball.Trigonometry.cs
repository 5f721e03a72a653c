namespace Certode.Arbitrary;

// The slopes, and the turning points inside a wide ball, are derived in docs/internals/arithmetic.md, A8 and A9.
public readonly partial struct Ball
{
    // Reducing an angle takes as many bits of π as the angle has before its point.
    private const int MaxAngleExponent = 400_000;

    // So many of the guard bits may be lost to a small result in fixed point.
    private const int CancelledBits = GuardBits / 2;

    /// <summary>π to so many bits.</summary>
    public static Ball Pi(int precision) => Constants.Pi(Checked(precision));

    /// <summary>The sine, which never leaves [-1, 1]. Past 2^400,000 it is that whole interval.</summary>
    public static Ball Sin(Ball value) => value.OrdinaryWave(isSine: true) ?? SinCos(value).Sin;

    /// <summary>The cosine, which never leaves [-1, 1]. Past 2^400,000 it is that whole interval.</summary>
    public static Ball Cos(Ball value) => value.OrdinaryWave(isSine: false) ?? SinCos(value).Cos;

    /// <summary>The sine and the cosine, for the cost of one.</summary>
    public static (Ball Sin, Ball Cos) SinCos(Ball value)
    {
        if (!value.IsReducibleAngle)
        {
            Ball all = value.IsFinite ? new(value.Precision, BigFloat.Zero, Magnitude.One) : value;
            return (all, all);
        }

        (Ball rest, int quarters) = PointFunctions.ReduceAngle(value.Midpoint, value.WorkingPrecision);
        Ball angle = value.ReducedTo(rest);
        (Ball sin, Ball cos) =
            angle.IsWide || !angle.HasSmallRadius
                ? WideSinCos(angle, quarters, value.Precision)
                : value.NarrowSinCos(rest, quarters);
        return (sin.WithinUnit(), cos.WithinUnit());
    }

    /// <summary>The tangent; indeterminate if the ball may hold a pole.</summary>
    public static Ball Tan(Ball value)
    {
        (Ball sin, Ball cos) = SinCos(value.At(value.WorkingPrecision));
        if (cos.ContainsZero)
        {
            return Unknown(value.precision);
        }

        if (!sin.IsWide && !cos.IsWide && value.HasSmallRadius)
        {
            return (sin / cos).Rounded(value.Precision);
        }

        (Ball rest, int quarters) = PointFunctions.ReduceAngle(value.Midpoint, value.WorkingPrecision);
        return value
            .ReducedTo(rest)
            .At(value.Precision)
            .Range(
                (end, bits) =>
                {
                    // Rounding may have carried this end past a pole, where the cosine changes sign (A9).
                    (Ball above, Ball below) = TurnedSinCos(end, quarters, bits);
                    return below.Midpoint.Sign == cos.Midpoint.Sign ? above / below : Indeterminate;
                }
            );
    }

    /// <summary>The inverse tangent.</summary>
    public static Ball Atan(Ball value)
    {
        if (value.IsWide)
        {
            return value.Range(PointFunctions.Atan);
        }

        Magnitude least = value.LowerMagnitude,
            square = Magnitude.MultiplyDown(least, least);
        Magnitude slope = value.IsExact
            ? Magnitude.Zero
            : Magnitude.One / Magnitude.Max(square, (1 + Exact(square.ToBigFloat(), DefaultPrecision)).LowerMagnitude);
        return value.Spread(value.AtMidpoint(PointFunctions.Atan), slope);
    }

    /// <summary>The inverse sine; indeterminate if the ball leaves [-1, 1].</summary>
    public static Ball Asin(Ball value) =>
        value.OnUnitCircle(static (x, bits) => Angle(Exact(x, bits), OtherLeg(x, bits)));

    /// <summary>The inverse cosine; indeterminate if the ball leaves [-1, 1].</summary>
    public static Ball Acos(Ball value) =>
        value.OnUnitCircle(static (x, bits) => Angle(OtherLeg(x, bits), Exact(x, bits)));

    /// <summary>
    /// The angle of the point (x, y) in (-π, π]; all of [-π, π] across the negative x axis, and indeterminate at the
    /// origin.
    /// </summary>
    public static Ball Atan2(Ball y, Ball x)
    {
        int bits = Common(y, x);
        (y, x) = (y.At(bits), x.At(bits));
        if (!y.IsFinite || !x.IsFinite || (y.ContainsZero && x.ContainsZero))
        {
            return Unknown(bits);
        }

        if (x.IsNegative && y.ContainsZero && GreaterOrEqual(y, Zero) != true)
        {
            return new(bits, BigFloat.Zero, Constants.Pi(DefaultPrecision).UpperMagnitude);
        }

        int working = y.WorkingPrecision;
        return y.IsWide || x.IsWide
            ? AtCorners(y, x, working, Angle)
            : Angle(y.At(working), x.At(working)).Rounded(bits);
    }

    private bool IsReducibleAngle => Radius < Magnitude.PowerOfTwo(2) && Midpoint.Top <= MaxAngleExponent;

    // The angle of a point off the origin, given by balls that are each zero or of one sign.
    private static Ball Angle(Ball y, Ball x)
    {
        if (BigFloat.Abs(y.Midpoint) > BigFloat.Abs(x.Midpoint))
        {
            return (y.Midpoint.Sign * Constants.Pi(y.Precision).ScaleByPowerOfTwo(-1)) - Atan(x / y);
        }

        return x.IsPositive ? Atan(y / x)
            : y.IsZero || y.IsPositive ? Atan(y / x) + Constants.Pi(y.Precision)
            : y.IsNegative ? Atan(y / x) - Constants.Pi(y.Precision)
            : Indeterminate;
    }

    private static Ball OtherLeg(BigFloat x, int bits) => Sqrt((1 - Exact(x, bits)) * (1 + Exact(x, bits)));

    private static (Ball Sin, Ball Cos) TurnedSinCos(BigFloat angle, int quarters, int bits)
    {
        (Ball rest, int more) = PointFunctions.ReduceAngle(angle, bits);
        return PointFunctions.SinCos(rest, quarters + more);
    }

    // The angle lies within ±5, so the only turning points in reach are up to three quarter turns away.
    private static (Ball Sin, Ball Cos) WideSinCos(Ball angle, int quarters, int precision)
    {
        int bits = angle.Precision;
        (BigFloat lower, BigFloat upper) = angle.Ends;
        var (first, last) = (TurnedSinCos(lower, quarters, bits), TurnedSinCos(upper, quarters, bits));
        List<Ball> sines = [first.Sin, last.Sin],
            cosines = [first.Cos, last.Cos];
        Ball quarter = Constants.Pi(bits).ScaleByPowerOfTwo(-1);
        for (int k = -3; k <= 3; k++)
        {
            if (angle.Overlaps(k * quarter))
            {
                int turn = (quarters + k) & 3;
                (turn % 2 == 1 ? sines : cosines).Add(turn < 2 ? 1 : -1);
            }
        }

        return (HullOf([.. sines], precision), HullOf([.. cosines], precision));
    }

    // This ball moved to its reduced midpoint. One that needs no reduction stays as it is, so that an end at zero stays
    // there.
    private Ball ReducedTo(Ball rest) => Midpoint.Top <= 0 ? At(rest.Precision) : rest.Widen(Radius);

    // The sine or the cosine of a narrow ball away from its zeros and turning points, and otherwise null.
    private Ball? OrdinaryWave(bool isSine)
    {
        if (!HasSmallRadius || Midpoint.Top is > FixedPoint.LargestTop or < -CancelledBits)
        {
            return null;
        }

        (Ball centre, Magnitude slope) = FixedPoint.Wave(Midpoint, isSine, WorkingPrecision);
        long size = centre.Midpoint.Top;
        bool isOrdinary = size >= -CancelledBits && Radius.Exponent <= Math.Min(size, slope.Exponent) - 18;
        return isOrdinary ? Spread(centre, slope + Radius.ScaleByPowerOfTwo(-1)).WithinUnit() : null;
    }

    private (Ball Sin, Ball Cos) NarrowSinCos(Ball rest, int quarters)
    {
        (Ball sin, Ball cos) = PointFunctions.SinCos(rest, quarters);
        Magnitude bend = Radius.ScaleByPowerOfTwo(-1);
        return (Spread(sin, cos.UpperMagnitude + bend), Spread(cos, sin.UpperMagnitude + bend));
    }

    // The inverse sine or cosine, which share their domain and the size of their slope.
    private Ball OnUnitCircle(Func<BigFloat, int, Ball> function)
    {
        if (GreaterOrEqual(this, -1) != true || LessOrEqual(this, 1) != true)
        {
            return Unknown(precision);
        }

        Ball gap = 1 - Abs(At(WorkingPrecision));
        return IsExact ? AtMidpoint(function).Rounded(Precision)
            : IsWide || gap.IsWide ? Range(function)
            : Spread(AtMidpoint(function), Magnitude.Sqrt(Magnitude.One / (gap * (2 - gap)).LowerMagnitude));
    }
}
