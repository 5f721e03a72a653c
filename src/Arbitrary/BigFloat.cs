using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Certode.Arbitrary.Json;

namespace Certode.Arbitrary;

/// <summary>
/// An exact binary number, <see cref="Mantissa"/> * 2^<see cref="Exponent"/>. The default value is zero.
/// </summary>
[JsonConverter(typeof(BigFloatJsonConverter))]
public readonly partial struct BigFloat
    : IComparable,
        IComparable<BigFloat>,
        IEquatable<BigFloat>,
        IComparisonOperators<BigFloat, BigFloat, bool>
{
    // Leaves room to add two exponents in a long.
    internal const long ExponentLimit = 1L << 61;

    private const ulong LeadingBit = 1UL << 63;

    // The size is a fraction in [1/2, 1) times 2^Top, in limbs of 64 bits of which the lowest is not zero.
    // Its two leading limbs are held here, and only a longer one has an array, which holds them all.
    private readonly ulong high;
    private readonly ulong low;
    private readonly ulong[]? limbs;

    // Twice Top, plus one for a negative number.
    private readonly long topAndSign;

    /// <summary>The number mantissa * 2^exponent. Trailing zero bits move into the exponent.</summary>
    /// <exception cref="OverflowException">The exponent is beyond ±2^61.</exception>
    public BigFloat(BigInteger mantissa, long exponent)
    {
        if (mantissa.IsZero)
        {
            return;
        }

        int length = Natural.LimbsFor(BigInteger.Abs(mantissa).GetBitLength());
        Span<ulong> value = length <= Natural.StackLimbs ? stackalloc ulong[length] : new ulong[length];
        Natural.FromBigInteger(value, mantissa);
        this = FromNatural(mantissa.Sign < 0, value, Checked(exponent), AllBits, out _);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private BigFloat(bool isNegative, ulong high, ulong low, ulong[]? limbs, long top)
    {
        // No number has 2^40 bits.
        if (top is <= -ExponentLimit or > ExponentLimit + (1L << 40))
        {
            ThrowOverflow();
        }

        this.high = high;
        this.low = low;
        this.limbs = limbs;
        topAndSign = (2 * top) + (long)Natural.Flag(isNegative);
    }

    /// <summary>Zero.</summary>
    public static BigFloat Zero => default;

    /// <summary>One.</summary>
    public static BigFloat One => 1;

    /// <summary>An odd integer, or zero.</summary>
    public BigInteger Mantissa
    {
        get
        {
            if (BitLength < Natural.LimbBits)
            {
                return Sign * (long)(high >> (Natural.LimbBits - (int)BitLength));
            }

            int length = Natural.LimbsFor(BitLength);
            Span<ulong> size = length <= Natural.StackLimbs ? stackalloc ulong[length] : new ulong[length];
            WriteSize(size, Exponent);
            return IsNegative ? -Natural.ToBigInteger(size) : Natural.ToBigInteger(size);
        }
    }

    /// <summary>The power of two of the mantissa's last bit; 0 for zero.</summary>
    public long Exponent => (topAndSign >> 1) - BitLength;

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => IsZero ? 0 : 1 - (2 * (int)(topAndSign & 1));

    /// <summary>Whether this is zero.</summary>
    public bool IsZero => high == 0;

    /// <summary>The absolute value, rounded up.</summary>
    public Magnitude UpperMagnitude => LeadingBits(roundsUp: true);

    /// <summary>The absolute value, rounded down.</summary>
    public Magnitude LowerMagnitude =>
        Top <= -Magnitude.ExponentLimit ? Magnitude.Zero
        : Top > Magnitude.ExponentLimit ? Magnitude.PowerOfTwo(Magnitude.ExponentLimit)
        : LeadingBits(roundsUp: false);

    /// <summary>The number of bits in the mantissa.</summary>
    internal long BitLength =>
        limbs is not null ? ((long)limbs.Length * Natural.LimbBits) - BitOperations.TrailingZeroCount(limbs[0])
        : low != 0 ? (2 * Natural.LimbBits) - BitOperations.TrailingZeroCount(low)
        : Natural.LimbBits - BitOperations.TrailingZeroCount(high);

    /// <summary>The least e with |value| &lt; 2^e; for zero, less than that of any other value.</summary>
    internal long Top => IsZero ? -ExponentLimit - 1 : topAndSign >> 1;

    internal bool IsInteger => Exponent >= 0;

    private bool IsNegative => (topAndSign & 1) != 0;

    /// <summary>The power of two that the lowest of the limbs counts.</summary>
    private long Unit => (topAndSign >> 1) - ((long)Natural.LimbBits * (limbs?.Length ?? (low == 0 ? 1 : 2)));

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator BigFloat(long value) => FromLimb(value < 0, (ulong)(value < 0 ? -value : value), 0);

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
        return FromLimb(bits < 0, (ulong)digits, Checked(checked(exponent + (Math.Max(field, 1) - 1075))));
    }

    /// <summary>The absolute value.</summary>
    public static BigFloat Abs(BigFloat value) => value.Sign < 0 ? -value : value;

    /// <summary>The smaller of two values.</summary>
    public static BigFloat Min(BigFloat left, BigFloat right) => left <= right ? left : right;

    /// <summary>The larger of two values.</summary>
    public static BigFloat Max(BigFloat left, BigFloat right) => left >= right ? left : right;

    /// <summary>Exactly this value times 2^exponent.</summary>
    public BigFloat ScaleByPowerOfTwo(long exponent) =>
        IsZero ? this : new(IsNegative, high, low, limbs, Checked(checked(Exponent + exponent)) + BitLength);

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
        int bits = (int)(top - unit);
        ulong kept = high >> 1 >> (Natural.LimbBits - 1 - bits);
        ulong fraction = (high << bits) | Natural.Flag(BitLength > Natural.LimbBits);
        long digits = (long)(kept + Natural.Flag(new Cut(IsNegative, bits).GoesAway(kept, fraction)));
        return Sign * BitConverter.Int64BitsToDouble(((unit + 1074) << 52) + digits);
    }

    /// <summary>The exact negation.</summary>
    public static BigFloat operator -(BigFloat value) =>
        value.IsZero ? value : new(!value.IsNegative, value.high, value.low, value.limbs, value.Top);

    /// <summary>The exact product.</summary>
    public static BigFloat operator *(BigFloat left, BigFloat right) => Multiply(left, right, AllBits, out _);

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
        : high != other.high ? Sign * high.CompareTo(other.high)
        : AddExact(this, -other).Sign;

    int IComparable.CompareTo(object? obj) =>
        obj is null ? 1
        : obj is BigFloat other ? CompareTo(other)
        : throw new ArgumentException("Expected a BigFloat.", nameof(obj));

    /// <inheritdoc/>
    public bool Equals(BigFloat other) =>
        topAndSign == other.topAndSign
        && high == other.high
        && low == other.low
        && limbs.AsSpan().SequenceEqual(other.limbs);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is BigFloat other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(topAndSign, high, low, limbs?[0]);

    /// <summary>
    /// The value in decimal: exact, unless its exponent is so large that it is shown with <c>+/-</c> a rounding error.
    /// </summary>
    public override string ToString() => Ball.Exact(this, 64).ToString();

    /// <summary>The absolute value to about 52 bits, for guesses on numbers below 2^1000.</summary>
    internal double RoughSize() =>
        (long)(high >> 1) * BitConverter.Int64BitsToDouble((1023 + Math.Max(Top - 63, -1000)) << 52);

    /// <summary>Writes |value| / 2^unit, rounded down, which must fit.</summary>
    internal void WriteSize(Span<ulong> target, long unit)
    {
        TwoLimbs spare = default;
        Natural.Shift(target, Limbs(ref spare), Unit - unit);
    }

    private static long Checked(long exponent)
    {
        if (exponent is < -ExponentLimit or > ExponentLimit)
        {
            ThrowOverflow();
        }

        return exponent;
    }

    private static void ThrowOverflow() => throw new OverflowException("A binary exponent must lie within ±2^61.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static BigFloat FromLimb(bool isNegative, ulong size, long unit)
    {
        int shift = BitOperations.LeadingZeroCount(size);
        return size == 0 ? Zero : new(isNegative, size << shift, 0, null, unit + Natural.LimbBits - shift);
    }

    /// <summary>The limbs of the size, lowest first. Those of a short number are put in the spare room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<ulong> Limbs(ref TwoLimbs spare)
    {
        if (limbs is not null)
        {
            return limbs;
        }

        spare[0] = low;
        spare[1] = high;
        return spare[(low == 0 ? 1 : 0)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Magnitude LeadingBits(bool roundsUp)
    {
        const int Kept = 53;
        bool dropsBits = ((high << Kept) | low) != 0 || limbs is not null;
        long digits = (long)((high >> (Natural.LimbBits - Kept)) + Natural.Flag(roundsUp & dropsBits));
        return IsZero ? Magnitude.Zero : Magnitude.FromDigits(digits, topAndSign >> 1);
    }

    [InlineArray(2)]
    private struct TwoLimbs
    {
        private ulong lowest;
    }
}
