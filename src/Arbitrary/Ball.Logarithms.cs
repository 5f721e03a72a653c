namespace Certode.Arbitrary;

// The functions that keep their digits near zero where exp and log would lose them (docs/internals/arithmetic.md, A7
// and A8).
public readonly partial struct Ball
{
    /// <summary>e^x − 1, with all its digits near zero too.</summary>
    public static Ball ExpM1(Ball value)
    {
        if (value.IsWide || !value.HasSmallRadius)
        {
            return value.Range(PointFunctions.ExpMinusOne);
        }

        Ball centre = value.AtMidpoint(PointFunctions.ExpMinusOne);
        return value.Spread(centre, (centre + 1).UpperMagnitude * value.Growth);
    }

    /// <summary>ln(1 + x), with all its digits near zero too; indeterminate unless the ball is above −1.</summary>
    public static Ball LogP1(Ball value)
    {
        Ball gap = value.At(value.WorkingPrecision) + 1;
        return Greater(value, -1) == true
            ? value.Increasing(PointFunctions.LogOfOnePlus, gap, gap)
            : Unknown(value.precision);
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Ball Asinh(Ball value)
    {
        Ball distance = Hypot(value.At(DefaultPrecision), One);
        return value.Increasing(PointFunctions.Asinh, distance, distance);
    }

    /// <summary>The inverse hyperbolic cosine; indeterminate if the ball reaches below 1.</summary>
    public static Ball Acosh(Ball value)
    {
        Ball gap = value.At(value.WorkingPrecision) - 1;
        return GreaterOrEqual(value, 1) == true
            ? value.Increasing(
                PointFunctions.Acosh,
                gap,
                Sqrt(gap.Rounded(DefaultPrecision)) * Sqrt(gap.At(DefaultPrecision) + 2)
            )
            : Unknown(value.precision);
    }

    /// <summary>The inverse hyperbolic tangent; indeterminate unless the ball lies strictly between −1 and 1.</summary>
    public static Ball Atanh(Ball value)
    {
        Ball gap = 1 - Abs(value.At(value.WorkingPrecision));
        return Greater(value, -1) == true && Less(value, 1) == true
            ? value.Increasing(PointFunctions.Atanh, gap, gap * (2 - gap))
            : Unknown(value.precision);
    }

    /// <summary>The range of an increasing function.</summary>
    /// <param name="function">Its value at a point.</param>
    /// <param name="gap">The distance to its singularity, which only chooses the formula.</param>
    /// <param name="flatness">Holds one over its slope, everywhere on this ball.</param>
    private Ball Increasing(Func<BigFloat, int, Ball> function, Ball gap, Ball flatness) =>
        !IsExact && (IsWide || gap.IsWide || !flatness.IsFinite)
            ? Range(function)
            : Spread(AtMidpoint(function), Magnitude.One / flatness.LowerMagnitude);
}
