using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Certode.Arbitrary.Json;

namespace Certode.Arbitrary;

/// <summary>
/// A non-negative bound with 53 bits and a wide exponent, or infinity. Operators take their operands as exact numbers
/// and round up; a result that is undefined or too large is infinity. The default value is zero.
/// </summary>
[JsonConverter(typeof(MagnitudeJsonConverter))]
public readonly partial struct Magnitude
    : IComparable,
        IComparable<Magnitude>,
        IEquatable<Magnitude>,
        IComparisonOperators<Magnitude, Magnitude, bool>,
        IAdditionOperators<Magnitude, Magnitude, Magnitude>,
        IMultiplyOperators<Magnitude, Magnitude, Magnitude>,
        IDivisionOperators<Magnitude, Magnitude, Magnitude>
{
    /// <summary>Finite non-zero values lie in [2^-ExponentLimit, 2^(ExponentLimit + 1)).</summary>
    internal const long ExponentLimit = 1L << 50;

    // Zero has rank 0. It and infinity rank so far from the finite range that one range check on a product's rank finds
    // them.
    private const long Bias = 4 * ExponentLimit;
    private const long InfiniteRank = 16 * ExponentLimit;
    private const long FractionMask = (1L << 52) - 1;
    private const long BitsOfOne = 1023L << 52;

    // The value is mantissa * 2^(rank - Bias), with the mantissa in [1, 2) unless the value is zero.
    private readonly double mantissa;
    private readonly long rank;

    private Magnitude(double mantissa, long rank)
    {
        this.mantissa = mantissa;
        this.rank = rank;
    }

    /// <summary>Zero.</summary>
    public static Magnitude Zero => default;

    /// <summary>One.</summary>
    public static Magnitude One => new(1, Bias);

    /// <summary>No bound at all.</summary>
    public static Magnitude Infinity => new(1, InfiniteRank);

    /// <summary>Whether this is zero.</summary>
    public bool IsZero => rank == 0;

    /// <summary>Whether this is not infinity.</summary>
    public bool IsFinite => rank != InfiniteRank;

    /// <summary>The least e with value &lt; 2^e. It is below -2^51 for zero and above 2^51 for infinity.</summary>
    public long Exponent => rank - Bias + 1;

    /// <summary>The absolute value of a double, exactly. NaN gives infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude FromDouble(double value)
    {
        long bits = Bits(value) & long.MaxValue;
        return IsNormal(bits) ? Split(bits, Bias)
            : bits == 0 ? default
            : FromUnusual(value, 0);
    }

    /// <summary>|value| * 2^exponent, rounded up if it leaves the range. NaN gives infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Magnitude FromDouble(double value, long exponent)
    {
        long bits = Bits(value) & long.MaxValue;
        return IsNormal(bits) ? Up(bits, ClampShift(exponent) + Bias)
            : bits == 0 ? default
            : FromUnusual(value, exponent);
    }

    /// <summary>
    /// digits * 2^(top - 53) for digits from 2^52 to 2^53 and |top| up to 2^62, rounded up if it leaves the range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Magnitude FromDigits(long digits, long top) => Up(BitsOfOne + digits - (1L << 52), top - 1 + Bias);

    /// <summary>2^exponent, rounded up if it leaves the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude PowerOfTwo(long exponent) => Up(BitsOfOne, ClampShift(exponent) + Bias);

    /// <summary>About 2^log2. For guesses only. NaN gives infinity.</summary>
    internal static Magnitude FromLog2(double log2)
    {
        double whole = Math.Floor(log2);
        return log2 < -ExponentLimit ? Zero
            : log2 <= ExponentLimit ? FromDouble(double.Exp2(log2 - whole), (long)whole)
            : Infinity;
    }

    /// <summary>About the base-2 logarithm; negative infinity for zero. For guesses only.</summary>
    public double Log2() => IsFinite ? Math.Log2(mantissa) + (rank - Bias) : double.PositiveInfinity;

    /// <summary>About the base-10 logarithm; negative infinity for zero. For guesses only.</summary>
    public double Log10() => Log2() * 0.30102999566398120;

    /// <summary>The least double that is not below this value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ToDouble() => ToDouble(0);

    /// <summary>The least double that is not below value * 2^-scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double ToDouble(long scale)
    {
        long exponent = rank - Bias - ClampShift(scale);
        return (ulong)(exponent + 1022) <= 2045 ? BitConverter.Int64BitsToDouble(Bits(mantissa) + (exponent << 52))
            : IsZero ? 0
            : ToUnusualDouble(exponent);
    }

    /// <summary>The exact value.</summary>
    /// <exception cref="OverflowException">The value is infinite.</exception>
    public BigFloat ToBigFloat() =>
        IsFinite
            ? BigFloat.FromDouble(mantissa, rank - Bias)
            : throw new OverflowException("An infinite magnitude has no exact value.");

    /// <summary>The exact value.</summary>
    /// <exception cref="OverflowException">
    /// The value is infinite, or its exponent is too large to write out.
    /// </exception>
    public Rational ToRational() => ToBigFloat().ToRational();

    /// <summary>The larger of two values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude Max(Magnitude left, Magnitude right) => left < right ? right : left;

    /// <summary>The smaller of two values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude Min(Magnitude left, Magnitude right) => left < right ? left : right;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Magnitude left, Magnitude right) =>
        left.rank < right.rank || (left.rank == right.rank && left.mantissa < right.mantissa);

    /// <inheritdoc/>
    public static bool operator >(Magnitude left, Magnitude right) => right < left;

    /// <inheritdoc/>
    public static bool operator <=(Magnitude left, Magnitude right) => !(right < left);

    /// <inheritdoc/>
    public static bool operator >=(Magnitude left, Magnitude right) => !(left < right);

    /// <inheritdoc/>
    public static bool operator ==(Magnitude left, Magnitude right) => left.Equals(right);

    /// <inheritdoc/>
    public static bool operator !=(Magnitude left, Magnitude right) => !left.Equals(right);

    /// <inheritdoc/>
    public int CompareTo(Magnitude other) =>
        this < other ? -1
        : other < this ? 1
        : 0;

    int IComparable.CompareTo(object? obj) =>
        obj is null ? 1
        : obj is Magnitude other ? CompareTo(other)
        : throw new ArgumentException("Expected a Magnitude.", nameof(obj));

    /// <inheritdoc/>
    public bool Equals(Magnitude other) => rank == other.rank && mantissa == other.mantissa;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Magnitude other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(mantissa, rank);

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    private static bool IsNormal(long bits) => (ulong)((bits >> 52) - 1) < 2046;

    private static bool IsInRange(long rank) => (ulong)(rank - (Bias - ExponentLimit)) <= 2 * ExponentLimit;

    // A longer shift takes every finite value out of range anyway, and this one cannot bring zero or infinity into it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ClampShift(long shift) =>
        Math.Min(Math.Max(shift, -5 * ExponentLimit / 2), 5 * ExponentLimit / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Magnitude Split(long bits, long rank) =>
        new(BitConverter.Int64BitsToDouble((bits & FractionMask) | BitsOfOne), rank + (bits >> 52) - 1023);

    /// <summary>The positive normal double with these bits, times 2^(rank - Bias), saturating upward.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Magnitude Up(long bits, long rank)
    {
        Magnitude result = Split(bits, rank);
        return IsInRange(result.rank) ? result : new(1, result.rank > Bias ? InfiniteRank : Bias - ExponentLimit);
    }

    private static Magnitude Down(long bits, long rank)
    {
        Magnitude result = Split(bits, rank);
        return IsInRange(result.rank) ? result
            : result.rank > Bias ? new(Math.BitDecrement(2.0), Bias + ExponentLimit)
            : Zero;
    }

    private static Magnitude FromUnusual(double value, long exponent) =>
        double.IsFinite(value) ? Up(Bits(Math.Abs(value) * (1L << 60)), ClampShift(exponent) + Bias - 60) : Infinity;

    private double ToUnusualDouble(long exponent)
    {
        if (exponent > 0)
        {
            return double.PositiveInfinity;
        }

        // A subnormal's bits count units of 2^-1074; take the ceiling of that count.
        int shift = (int)Math.Min(-1022 - exponent, 60);
        long digits = (Bits(mantissa) & FractionMask) | (1L << 52);
        return BitConverter.Int64BitsToDouble(((digits - 1) >> shift) + 1);
    }
}
