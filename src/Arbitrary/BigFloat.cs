using System.Numerics;
using System.Text.Json.Serialization;
using Certode.Arbitrary.Json;

namespace Certode.Arbitrary;

/// <summary>An exact binary number, <see cref="Mantissa"/> * 2^<see cref="Exponent"/>. The default value is zero.</summary>
[JsonConverter(typeof(BigFloatJsonConverter))]
public readonly partial struct BigFloat
    : IComparable,
        IComparable<BigFloat>,
        IEquatable<BigFloat>,
        IComparisonOperators<BigFloat, BigFloat, bool>
{
    // Leaves room to add two exponents in a long.
    internal const long ExponentLimit = 1L << 61;

    /// <summary>The number mantissa * 2^exponent. Trailing zero bits move into the exponent.</summary>
    /// <exception cref="OverflowException">The exponent is beyond ±2^61.</exception>
    public BigFloat(BigInteger mantissa, long exponent)
    {
        if (mantissa.IsZero)
        {
            return;
        }

        int zeros = mantissa.IsEven ? (int)BigInteger.TrailingZeroCount(mantissa) : 0;
        Mantissa =
            zeros == 0 ? mantissa
            : mantissa.Sign > 0 ? mantissa >> zeros
            : -(-mantissa >> zeros);
        Exponent = exponent is >= -ExponentLimit and <= ExponentLimit
            ? exponent + zeros
            : throw new OverflowException("A binary exponent must lie within ±2^61.");
    }

    /// <summary>Zero.</summary>
    public static BigFloat Zero => default;

    /// <summary>One.</summary>
    public static BigFloat One => new(BigInteger.One, 0);

    /// <summary>An odd integer, or zero.</summary>
    public BigInteger Mantissa { get; }

    /// <summary>The power of two of the mantissa's last bit; 0 for zero.</summary>
    public long Exponent { get; }

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => Mantissa.Sign;

    /// <summary>Whether this is zero.</summary>
    public bool IsZero => Mantissa.IsZero;

    /// <summary>The absolute value, rounded up.</summary>
    public Magnitude UpperMagnitude => LeadingBits(1);

    /// <summary>The absolute value, rounded down.</summary>
    public Magnitude LowerMagnitude =>
        Top <= -Magnitude.ExponentLimit ? Magnitude.Zero
        : Top > Magnitude.ExponentLimit ? Magnitude.PowerOfTwo(Magnitude.ExponentLimit)
        : LeadingBits(0);

    /// <summary>The number of bits in the mantissa.</summary>
    internal long BitLength => BigInteger.Abs(Mantissa).GetBitLength();

    /// <summary>The least e with |value| &lt; 2^e; for zero, less than that of any other value.</summary>
    internal long Top => IsZero ? -ExponentLimit - 1 : Exponent + BitLength;

    internal bool IsInteger => Exponent >= 0;

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator BigFloat(long value) => new(value, 0);

    /// <summary>The exact value of a finite double.</summary>
    public static BigFloat FromDouble(double value) => FromDouble(value, 0);

    /// <summary>Exactly value * 2^exponent, for a finite double.</summary>
    internal static BigFloat FromDouble(double value, long exponent)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "Only a finite double has an exact value.");
        }

        long bits = BitConverter.DoubleToInt64Bits(value),
            field = (bits >> 52) & 2047;
        long digits = (bits & ((1L << 52) - 1)) | (field == 0 ? 0 : 1L << 52);
        int zeros = BitOperations.TrailingZeroCount(digits);
        return new((bits < 0 ? -digits : digits) >> zeros, checked(exponent + (Math.Max(field, 1) - 1075 + zeros)));
    }

    /// <summary>The absolute value.</summary>
    public static BigFloat Abs(BigFloat value) => value.Sign < 0 ? -value : value;

    /// <summary>The smaller of two values.</summary>
    public static BigFloat Min(BigFloat left, BigFloat right) => left <= right ? left : right;

    /// <summary>The larger of two values.</summary>
    public static BigFloat Max(BigFloat left, BigFloat right) => left >= right ? left : right;

    /// <summary>Exactly this value times 2^exponent.</summary>
    public BigFloat ScaleByPowerOfTwo(long exponent) => new(Mantissa, checked(Exponent + exponent));

    /// <summary>The exact value.</summary>
    /// <exception cref="OverflowException">The exponent is beyond ±2^28, too large to write out.</exception>
    public Rational ToRational() =>
        Math.Abs(Exponent) <= 1 << 28
            ? ((Rational)Mantissa).ScaleByPowerOfTwo((int)Exponent)
            : throw new OverflowException("A binary exponent beyond ±2^28 is too large to write out as a fraction.");

    /// <summary>The nearest double; an infinity beyond the range of doubles.</summary>
    public double ToDouble() => ToDouble(0);

    /// <summary>The double nearest to value * 2^-scale; an infinity beyond the range of doubles.</summary>
    internal double ToDouble(long scale)
    {
        long top = Top - Math.Clamp(scale, -2 * ExponentLimit, 2 * ExponentLimit);
        if (IsZero || top is < -1074 or > 1024)
        {
            return IsZero ? 0 : Sign * (top < 0 ? 0 : double.PositiveInfinity);
        }

        // The leading bit of the 53 adds one to the exponent field, as does a carry out of them.
        long unit = Math.Max(top - 53, -1074);
        long digits = (long)Abs(this).ToInteger(unit + scale, Rounding.Nearest);
        return Sign * BitConverter.Int64BitsToDouble(((unit + 1074) << 52) + digits);
    }

    /// <summary>The exact negation.</summary>
    public static BigFloat operator -(BigFloat value) => new(-value.Mantissa, value.Exponent);

    /// <summary>The exact product.</summary>
    public static BigFloat operator *(BigFloat left, BigFloat right) =>
        new(left.Mantissa * right.Mantissa, left.Exponent + right.Exponent);

    /// <inheritdoc/>
    public static bool operator <(BigFloat left, BigFloat right) => left.CompareTo(right) < 0;

    /// <inheritdoc/>
    public static bool operator >(BigFloat left, BigFloat right) => left.CompareTo(right) > 0;

    /// <inheritdoc/>
    public static bool operator <=(BigFloat left, BigFloat right) => left.CompareTo(right) <= 0;

    /// <inheritdoc/>
    public static bool operator >=(BigFloat left, BigFloat right) => left.CompareTo(right) >= 0;

    /// <inheritdoc/>
    public static bool operator ==(BigFloat left, BigFloat right) => left.Equals(right);

    /// <inheritdoc/>
    public static bool operator !=(BigFloat left, BigFloat right) => !left.Equals(right);

    /// <inheritdoc/>
    public int CompareTo(BigFloat other) =>
        Sign != other.Sign ? Sign.CompareTo(other.Sign)
        : Top != other.Top ? Sign * Top.CompareTo(other.Top)
        : AddExact(this, -other).Sign;

    int IComparable.CompareTo(object? obj) =>
        obj is null ? 1
        : obj is BigFloat other ? CompareTo(other)
        : throw new ArgumentException("Expected a BigFloat.", nameof(obj));

    /// <inheritdoc/>
    public bool Equals(BigFloat other) => Exponent == other.Exponent && Mantissa == other.Mantissa;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is BigFloat other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Mantissa, Exponent);

    /// <summary>The value in decimal: exact, unless its exponent is so large that it is shown with <c>+/-</c> a rounding error.</summary>
    public override string ToString() => Ball.Exact(this, 64).ToString();

    // The mantissa is odd, so dropping any bits loses something, and less than one unit.
    private Magnitude LeadingBits(int unitsForDroppedBits)
    {
        BigInteger size = BigInteger.Abs(Mantissa);
        long dropped = size.GetBitLength() - 53;
        return dropped <= 0
            ? Magnitude.FromDouble((long)size, Exponent)
            : Magnitude.FromDouble((long)(size >> (int)dropped) + unitsForDroppedBits, Exponent + dropped);
    }
}
