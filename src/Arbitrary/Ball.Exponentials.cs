namespace Certode.Arbitrary;

// A narrow ball takes the value at its midpoint and a bound of the slope; a wide one takes its ends
// (docs/internals/arithmetic.md, A8).
public readonly partial struct Ball
{
    /// <summary>The natural logarithm of two, to so many bits.</summary>
    public static Ball Ln2(int precision) => Constants.Ln2(Checked(precision));

    /// <summary>The exponential; indeterminate past the range of exponents, from about e^(7.8e14).</summary>
    public static Ball Exp(Ball value)
    {
        if (!value.HasSmallRadius)
        {
            return value.Range(PointFunctions.Exp);
        }

        Ball centre = value.AtMidpoint(PointFunctions.Exp);
        return value.Spread(centre, centre.UpperMagnitude * value.Growth);
    }

    /// <summary>The natural logarithm; indeterminate unless the ball is positive.</summary>
    public static Ball Log(Ball value) =>
        !value.IsPositive ? Unknown(value.precision)
        : value.IsWide ? value.Range(PointFunctions.Log)
        : value.Spread(value.AtMidpoint(PointFunctions.Log), Magnitude.One / value.LowerMagnitude);

    /// <summary>The logarithm to base ten; indeterminate unless the ball is positive.</summary>
    public static Ball Log10(Ball value) =>
        (Log(value.At(value.WorkingPrecision)) / Constants.Ln10(value.WorkingPrecision)).Rounded(value.Precision);

    /// <summary>
    /// A real power. A negative base needs an exact whole exponent, and a zero base one that is not negative; 0^0 is
    /// one.
    /// </summary>
    public static Ball Pow(Ball value, Ball exponent)
    {
        int bits = Common(value, exponent);
        if (exponent.IsExact && exponent.Midpoint.IsInteger)
        {
            return WholePower(value.At(bits), exponent.Midpoint);
        }

        bool defined = value.IsPositive
            ? exponent.IsFinite
            : GreaterOrEqual(value, Zero) == true && GreaterOrEqual(exponent, Zero) == true;
        return defined ? RealPower(value.At(bits), exponent.At(bits)) : Unknown(bits);
    }

    /// <summary>The hyperbolic sine.</summary>
    public static Ball Sinh(Ball value)
    {
        if (value.IsWide || !value.HasSmallRadius)
        {
            return value.Range(PointFunctions.Sinh);
        }

        Ball centre = value.AtMidpoint(PointFunctions.Sinh);
        Magnitude size = centre.UpperMagnitude;
        return value.Spread(
            centre,
            Magnitude.Min(Magnitude.Sqrt(Magnitude.One + (size * size)), Magnitude.One + size) * value.Growth
        );
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static Ball Cosh(Ball value)
    {
        if (value.IsWide || !value.HasSmallRadius)
        {
            return Abs(value).Range(PointFunctions.Cosh);
        }

        Ball centre = value.AtMidpoint(PointFunctions.Cosh);
        Magnitude slope = value.IsExact
            ? Magnitude.Zero
            : Sinh(Exact(value.UpperBoundOfSize, DefaultPrecision)).UpperMagnitude;
        return value.Spread(centre, slope);
    }

    /// <summary>The hyperbolic tangent, which never leaves [-1, 1].</summary>
    public static Ball Tanh(Ball value)
    {
        if (value.IsWide || !value.HasSmallRadius)
        {
            return value.Range(PointFunctions.Tanh).WithinUnit();
        }

        Ball centre = value.AtMidpoint(PointFunctions.Tanh);
        return value.Spread(centre, (1 - (centre * centre)).UpperMagnitude * value.Growth * value.Growth).WithinUnit();
    }

    private static Ball WholePower(Ball value, BigFloat exponent)
    {
        if (exponent.Top <= 62)
        {
            return WholePower(value, (long)exponent.ToInteger(0, Rounding.Floor));
        }

        if (!value.IsFinite || (exponent.Sign < 0 && value.ContainsZero))
        {
            return Unknown(value.precision);
        }

        Ball size = RealPower(Abs(value), Exact(exponent, value.Precision));
        return exponent.Exponent > 0 || value.IsPositive ? size
            : value.IsNegative ? -size
            : Hull(-size, size);
    }

    // For a base that is not negative, and an exponent that is not negative if the base holds zero.
    private static Ball RealPower(Ball value, Ball exponent)
    {
        // The exponential turns the absolute error of an argument up to 2^50 into a relative one.
        int bits = value.WorkingPrecision + 50;
        if (
            !value.IsWide
            && !exponent.IsWide
            && value.IsPositive
            && exponent * Log(value.At(bits)) is { HasSmallRadius: true } log
        )
        {
            return Exp(log).Rounded(value.Precision);
        }

        return AtCorners(value, exponent, bits, static (x, y) => x.Midpoint.Sign > 0 ? Exp(y * Log(x))
            : y.IsZero ? One
            : x.IsZero ? Zero
            : Indeterminate);
    }
}
