namespace Certode.Arbitrary;

// Operations that work on the ends of a ball (docs/internals/arithmetic.md, A11).
public readonly partial struct Ball
{
    /// <summary>The least point, rounded down if it needs 64 bits more than the midpoint or the precision.</summary>
    /// <exception cref="InvalidOperationException">The ball is indeterminate.</exception>
    public BigFloat Lower => IsFinite ? LowerBound(EndBits) : throw NoEnds();

    /// <summary>The greatest point, rounded up if it needs 64 bits more than the midpoint or the precision.</summary>
    /// <exception cref="InvalidOperationException">The ball is indeterminate.</exception>
    public BigFloat Upper => IsFinite ? UpperBound(EndBits) : throw NoEnds();

    private int EndBits => (int)Math.Max(Precision, Midpoint.BitLength) + 64;

    /// <summary>
    /// A ball that holds the points common to both, or null if there is none. An indeterminate ball counts as all real
    /// numbers here, so a finite result does not show that both were defined.
    /// </summary>
    public static Ball? Intersect(Ball left, Ball right)
    {
        int bits = Common(left, right);
        (left, right) = (left.At(bits), right.At(bits));
        if (!left.Overlaps(right))
        {
            return null;
        }

        if (left.Contains(right))
        {
            return right;
        }

        return right.Contains(left)
            ? left
            : Between(BigFloat.Max(left.Lower, right.Lower), BigFloat.Min(left.Upper, right.Upper), bits);
    }

    /// <summary>The smaller of a point from each.</summary>
    public static Ball Min(Ball left, Ball right)
    {
        int bits = Common(left, right);
        (left, right) = (left.At(bits), right.At(bits));
        if (!left.IsFinite || !right.IsFinite)
        {
            return Unknown(bits);
        }

        return LessOrEqual(left, right) switch
        {
            true => left,
            false => right,
            null => Between(BigFloat.Min(left.Lower, right.Lower), BigFloat.Min(left.Upper, right.Upper), bits),
        };
    }

    /// <summary>The larger of a point from each.</summary>
    public static Ball Max(Ball left, Ball right) => -Min(-left, -right);

    /// <summary>
    /// Each point rounded down to a whole number. It is exact if all agree and that number fits the precision.
    /// </summary>
    public static Ball Floor(Ball value)
    {
        if (!value.IsFinite)
        {
            return value;
        }

        // Where every whole number fits the bits, rounding down passes none, but rounding up may reach one.
        BigFloat upper = BigFloat.Add(value.Midpoint, value.Radius.ToBigFloat(), value.EndBits, Rounding.Floor);
        upper = upper.Top <= value.EndBits ? upper : value.Upper;
        return Between(WholePart(value.Lower), WholePart(upper), value.Precision);
    }

    /// <summary>
    /// Each point rounded up to a whole number. It is exact if all agree and that number fits the precision.
    /// </summary>
    public static Ball Ceiling(Ball value) => -Floor(-value);

    /// <summary>√(x² + y²), which is defined at the origin too.</summary>
    public static Ball Hypot(Ball x, Ball y)
    {
        int bits = Common(x, y);
        if (!x.IsFinite || !y.IsFinite)
        {
            return Unknown(bits);
        }

        return x.IsWide || y.IsWide
            ? AtCorners(Abs(x), Abs(y), bits + GuardBits, NarrowHypot)
            : NarrowHypot(x.At(bits + GuardBits), y.At(bits + GuardBits)).Rounded(bits);
    }

    /// <summary>√max(x, 0): the square root of a number that only its error could make negative.</summary>
    public static Ball SqrtClipped(Ball value) => Sqrt(Max(value, Zero));

    private static InvalidOperationException NoEnds() => new("An indeterminate ball has no ends.");

    private static BigFloat WholePart(BigFloat value) =>
        value.IsInteger ? value : new(value.ToInteger(0, Rounding.Floor), 0);

    // The scaling keeps the squares within the range of exponents.
    private static Ball NarrowHypot(Ball x, Ball y)
    {
        long scale = x.IsZero && y.IsZero ? 0 : Math.Max(x.Midpoint.Top, y.Midpoint.Top);
        Ball sum = Square(x.ScaleByPowerOfTwo(-scale)) + Square(y.ScaleByPowerOfTwo(-scale));
        return Sqrt(sum).ScaleByPowerOfTwo(scale);
    }
}
