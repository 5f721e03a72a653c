using System.Numerics;
using System.Runtime.CompilerServices;
using static Certode.Arbitrary.Natural;

namespace Certode.Arbitrary;

// Every rounding of a midpoint happens here (docs/internals/arithmetic.md, A2).
public readonly partial struct BigFloat
{
    /// <summary>So many bits that nothing is rounded.</summary>
    private const int AllBits = int.MaxValue;

    /// <summary>
    /// The nearest number of at most so many bits, and a bound of its distance, which is zero when nothing is lost.
    /// </summary>
    public BigFloat Round(int bits, out Magnitude error)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bits);
        if (BitLength <= bits)
        {
            error = Magnitude.Zero;
            return this;
        }

        return limbs is null
            ? FromLeadingLimbs(new Cut(IsNegative, bits), high, low, 0, Top, out error)
            : FromNatural(new Cut(IsNegative, bits), limbs, Unit, inexact: false, out error);
    }

    /// <summary>Value / 2^unit, rounded to an integer.</summary>
    internal BigInteger ToInteger(long unit, Rounding rounding)
    {
        long bits = Top - unit;
        if (IsZero)
        {
            return BigInteger.Zero;
        }

        if (bits <= 0)
        {
            bool isAboveHalf = bits == 0 && BitLength > 1;
            bool away = rounding == Rounding.Nearest ? isAboveHalf : (rounding == Rounding.Ceiling) != IsNegative;
            return away ? Sign : 0;
        }

        TwoLimbs spare = default;
        var cut = new Cut(IsNegative, (int)Math.Min(bits, AllBits), rounding);
        BigFloat whole = FromNatural(cut, Limbs(ref spare), Unit, inexact: false, out _);
        return whole.Mantissa << checked((int)(whole.Exponent - unit));
    }

    /// <summary>±value × 2^unit to the nearest of so many bits, and a bound of the error.</summary>
    internal static BigFloat FromNatural(
        bool isNegative,
        ReadOnlySpan<ulong> value,
        long unit,
        int bits,
        out Magnitude error
    ) => FromNatural(new Cut(isNegative, bits), value, unit, inexact: false, out error);

    /// <summary>Rounds value × 2^unit.</summary>
    /// <param name="cut">The sign, and how to round.</param>
    /// <param name="value">The limbs.</param>
    /// <param name="unit">The power of two that the lowest limb counts.</param>
    /// <param name="inexact">
    /// Whether a fraction of that unit follows. The value must then have more bits than are kept.
    /// </param>
    /// <param name="error">Zero, or half a unit of the last place, which bounds a rounding to nearest.</param>
    [SkipLocalsInit]
    private static BigFloat FromNatural(
        Cut cut,
        ReadOnlySpan<ulong> value,
        long unit,
        bool inexact,
        out Magnitude error
    )
    {
        value = value[..Length(value)];
        if (value.IsEmpty)
        {
            error = Magnitude.Zero;
            return Zero;
        }

        int shift = BitOperations.LeadingZeroCount(value[^1]);
        long top = unit + ((long)value.Length * LimbBits) - shift;
        int kept = Math.Max(2, Math.Min(value.Length, LimbsFor(cut.Bits)));
        int dropped = value.Length - kept;

        // The limb after those kept, with its last bit set if anything follows it.
        ulong below = At(value, dropped - 2);
        inexact |= below << shift != 0 || (dropped > 2 && Length(value[..(dropped - 2)]) > 0);
        ulong rest = Join(At(value, dropped - 1), below, shift) | Flag(inexact);
        if (kept == 2)
        {
            ulong second = At(value, dropped);
            ulong lower = Join(second, At(value, dropped - 1), shift);
            return FromLeadingLimbs(cut, Join(value[^1], second, shift), lower, rest, top, out error);
        }

        ulong[] digits = new ulong[kept];
        Shift(digits, value, shift - ((long)dropped * LimbBits));
        int spareBits = (int)Math.Max(0, ((long)kept * LimbBits) - cut.Bits);
        ulong fraction = Fraction(digits[0], rest, spareBits);
        error = fraction == 0 ? Magnitude.Zero : Magnitude.PowerOfTwo(top - cut.Bits - 1);
        digits[0] &= ulong.MaxValue << spareBits;
        bool overflows = cut.GoesAway(digits[0] >> spareBits, fraction) && AddLimb(digits, 1UL << spareBits) != 0;
        return overflows ? new(cut.IsNegative, LeadingBit, 0, null, top + 1) : FromAligned(cut.IsNegative, digits, top);
    }

    /// <summary>Rounds three limbs whose leading bit is set. Of the last, nothing is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static BigFloat FromLeadingLimbs(Cut cut, ulong high, ulong low, ulong rest, long top, out Magnitude error)
    {
        bool isOneLimb = cut.Bits <= LimbBits;
        int spareBits = isOneLimb ? LimbBits - cut.Bits : Math.Max(0, (2 * LimbBits) - cut.Bits);
        ulong last = isOneLimb ? high : low;
        ulong fraction = Fraction(last, isOneLimb ? low | Flag(rest != 0) : rest, spareBits);
        error = fraction == 0 ? Magnitude.Zero : Magnitude.PowerOfTwo(top - cut.Bits - 1);

        ulong step = Flag(cut.GoesAway(last >> spareBits, fraction)) << spareBits;
        last = (last & (ulong.MaxValue << spareBits)) + step;
        high = isOneLimb ? last : high + Flag(last < step);
        low = isOneLimb ? 0 : last;

        // Only a carry out of the leading limb leaves it zero.
        return new(cut.IsNegative, high | LeadingBit, low, null, top + (long)Flag(high == 0));
    }

    /// <summary>
    /// What a rounding drops, in 2^-64 of the last place, with the lowest bit standing for all below it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fraction(ulong last, ulong rest, int spareBits) =>
        spareBits == 0 ? rest : (last << (LimbBits - spareBits)) | Flag(rest != 0);

    /// <summary>Takes over limbs whose leading bit is set.</summary>
    private static BigFloat FromAligned(bool isNegative, ulong[] digits, long top)
    {
        int zeros = 0;
        while (digits[zeros] == 0)
        {
            zeros++;
        }

        ulong[]? all =
            digits.Length - zeros <= 2 ? null
            : zeros == 0 ? digits
            : digits[zeros..];
        return new(isNegative, digits[^1], digits[^2], all, top);
    }

    /// <summary>The sign of a result, the bits that it keeps, and how it is rounded to them.</summary>
    private readonly record struct Cut(bool IsNegative, int Bits, Rounding Rounding = Rounding.Nearest)
    {
        /// <summary>
        /// Whether digits that this fraction follows are rounded away from zero. A tie goes to the even one.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool GoesAway(ulong digits, ulong fraction) =>
            Rounding == Rounding.Nearest
                ? fraction > LeadingBit - (digits & 1)
                : fraction != 0 && (Rounding == Rounding.Ceiling) != IsNegative;
    }
}
