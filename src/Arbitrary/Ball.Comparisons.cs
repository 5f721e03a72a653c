namespace Certode.Arbitrary;

// Every answer here is exact: it is the sign of a sum of midpoints and radii.
public readonly partial struct Ball
{
    /// <summary>Whether zero is one of the points.</summary>
    public bool ContainsZero =>
        Midpoint.IsZero
        || !IsFinite
        || (Radius.Exponent >= Midpoint.Top && BigFloat.Abs(Midpoint) <= Radius.ToBigFloat());

    /// <summary>Whether every point is above zero.</summary>
    public bool IsPositive => Midpoint.Sign > 0 && !ContainsZero;

    /// <summary>Whether every point is below zero.</summary>
    public bool IsNegative => Midpoint.Sign < 0 && !ContainsZero;

    /// <summary>True if left &lt; right for all points, false if for none, and null if that is unknown.</summary>
    public static bool? Less(Ball left, Ball right) =>
        Gap(left, right) > 0 ? true
        : Gap(right, left) >= 0 ? false
        : null;

    /// <summary>True if left ≤ right for all points, false if for none, and null if that is unknown.</summary>
    public static bool? LessOrEqual(Ball left, Ball right) => !Less(right, left);

    /// <summary>True if left &gt; right for all points, false if for none, and null if that is unknown.</summary>
    public static bool? Greater(Ball left, Ball right) => Less(right, left);

    /// <summary>True if left ≥ right for all points, false if for none, and null if that is unknown.</summary>
    public static bool? GreaterOrEqual(Ball left, Ball right) => !Less(left, right);

    /// <summary>True if both are the same exact number, false if they share no point, and null otherwise.</summary>
    public static bool? Equal(Ball left, Ball right) =>
        !left.Overlaps(right) ? false
        : left.IsExact && right.IsExact ? true
        : null;

    /// <summary>Whether the integer is one of the points.</summary>
    public bool Contains(int value) => Contains((Rational)value);

    /// <summary>Whether the fraction is one of the points.</summary>
    public bool Contains(Rational value)
    {
        BigFloat scale = new(value.Denominator, 0);
        return !IsFinite
            || IsWithin(new(value.Numerator, 0), Midpoint * scale, Radius.ToBigFloat() * scale, BigFloat.Zero);
    }

    /// <summary>Whether every point of the other ball is a point of this one.</summary>
    public bool Contains(Ball other) =>
        !IsFinite
        || (other.IsFinite && IsWithin(other.Midpoint, Midpoint, Radius.ToBigFloat(), other.Radius.ToBigFloat()));

    /// <summary>Whether the two balls share a point.</summary>
    public bool Overlaps(Ball other) => Gap(this, other) <= 0 && Gap(other, this) <= 0;

    // The sign of (the lower end of right) - (the upper end of left).
    private static int Gap(Ball left, Ball right) =>
        left.IsFinite && right.IsFinite
            ? BigFloat.SignOfSum(right.Midpoint, -right.Radius.ToBigFloat(), -left.Midpoint, -left.Radius.ToBigFloat())
            : -1;

    // |point - centre| + margin <= radius.
    private static bool IsWithin(BigFloat point, BigFloat centre, BigFloat radius, BigFloat margin) =>
        BigFloat.SignOfSum(radius, -margin, point, -centre) >= 0
        && BigFloat.SignOfSum(radius, -margin, -point, centre) >= 0;
}
