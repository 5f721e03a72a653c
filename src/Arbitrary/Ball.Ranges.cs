namespace Certode.Arbitrary;

// From the values of a function at points to its range over a ball (docs/internals/arithmetic.md, A8).
public readonly partial struct Ball
{
    private const int GuardBits = 24;

    private int WorkingPrecision => Precision + GuardBits;

    private bool HasSmallRadius => Radius.Exponent <= -16;

    // An upper bound of e^Radius, for a radius up to one.
    private Magnitude Growth => Magnitude.One + Radius.ScaleByPowerOfTwo(1);

    // Two exact points that enclose this finite ball, each on the same side of 0 and of ±1 as the end it stands for.
    private (BigFloat Lower, BigFloat Upper) Ends => (Lower, Upper);

    private BigFloat UpperBoundOfSize =>
        Midpoint.Sign < 0 ? -LowerBound(2 * DefaultPrecision) : UpperBound(2 * DefaultPrecision);

    // The range of a function that is monotone in each argument while the other is held.
    private static Ball AtCorners(Ball first, Ball second, int bits, Func<Ball, Ball, Ball> function)
    {
        List<Ball> values = [];
        foreach (BigFloat x in first.DistinctEnds())
        {
            foreach (BigFloat y in second.DistinctEnds())
            {
                values.Add(function(Exact(x, bits), Exact(y, bits)));
            }
        }

        return HullOf([.. values], Common(first, second));
    }

    private static Ball HullOf(Ball[] values, int precision)
    {
        BigFloat lower = values[0].Midpoint,
            upper = lower;
        foreach (Ball value in values)
        {
            if (!value.IsFinite)
            {
                return Unknown(precision);
            }

            (lower, upper) = (
                BigFloat.Min(lower, value.LowerBound(precision + 8)),
                BigFloat.Max(upper, value.UpperBound(precision + 8))
            );
        }

        return Between(lower, upper, precision);
    }

    private BigFloat[] DistinctEnds() => IsExact ? [Midpoint] : [Ends.Lower, Ends.Upper];

    // The same points, with another precision for what follows.
    private Ball At(int bits) => new(bits, Midpoint, Radius);

    private Ball AtMidpoint(Func<BigFloat, int, Ball> function) => function(Midpoint, WorkingPrecision);

    // The range of a function from its value at the midpoint and a bound of its slope over this ball.
    private Ball Spread(Ball centre, Magnitude slope) =>
        (IsExact ? centre : centre.Widen(Radius * slope)).Rounded(Precision);

    // The range of a monotone function.
    private Ball Range(Func<BigFloat, int, Ball> function)
    {
        if (!IsFinite)
        {
            return this;
        }

        (BigFloat lower, BigFloat upper) = Ends;
        return HullOf([function(lower, WorkingPrecision), function(upper, WorkingPrecision)], Precision);
    }

    // A ball inside [-1, 1] that holds all of this one's points in that interval (A4).
    private Ball WithinUnit()
    {
        if (!IsFinite || UpperMagnitude <= Magnitude.One)
        {
            return this;
        }

        if (Midpoint.Sign < 0)
        {
            return -(-this).WithinUnit();
        }

        if (LessOrEqual(this, 1) == true)
        {
            return this;
        }

        BigFloat depth = BigFloat.Add(BigFloat.One, -LowerBound(Precision + 8), 53, Rounding.Ceiling);
        Magnitude radius = Magnitude.Min(depth.UpperMagnitude.ScaleByPowerOfTwo(-1), Magnitude.One);
        return new(precision, BigFloat.AddExact(BigFloat.One, -radius.ToBigFloat()), radius);
    }
}
