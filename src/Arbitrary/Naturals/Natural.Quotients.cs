using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Certode.Arbitrary;

internal static unsafe partial class Natural
{
    /// <summary>
    /// From this many limbs in both the divisor and the quotient, the runtime's recursive division is faster.
    /// </summary>
    private const int RecursiveDivisionLimbs = 4000;

    /// <summary>A shorter divisor has too few limbs to leave out.</summary>
    private const int ShortenedDivisionLimbs = 6;

    /// <summary>value = ⌊value / divisor⌋. Returns the remainder.</summary>
    [MethodImpl(Kernel)]
    public static ulong DivideByLimb(Span<ulong> value, ulong divisor)
    {
        ulong remainder = 0;
        for (int i = value.Length - 1; i >= 0; i--)
        {
            (value[i], remainder) = DivideTwoLimbs(remainder, value[i], divisor);
        }

        return remainder;
    }

    /// <summary>
    /// (N2) Long division in place: the lowest limbs, as many as the divisor has, become the remainder, and the others
    /// the quotient. The divisor's leading bit must be set, and the value's leading limb must be zero.
    /// </summary>
    public static void Divide(Span<ulong> value, ReadOnlySpan<ulong> divisor)
    {
        if (Math.Min(divisor.Length, value.Length - divisor.Length) >= RecursiveDivisionLimbs)
        {
            DivideRecursively(value, divisor);
            return;
        }

        for (int place = value.Length - divisor.Length - 1; place >= 0; place--)
        {
            TakeDigit(value.Slice(place, divisor.Length + 1), divisor);
        }
    }

    /// <summary>
    /// (N3) As <see cref="Divide"/>, in about half the time. If it succeeds the quotient is right, and the lowest limbs
    /// say only that the remainder is not zero. Otherwise the value is spoilt.
    /// </summary>
    public static bool TryDivideInexactly(Span<ulong> value, ReadOnlySpan<ulong> divisor)
    {
        int length = divisor.Length;
        if (length is < ShortenedDivisionLimbs or >= RecursiveDivisionLimbs)
        {
            return false;
        }

        for (int place = value.Length - length - 1; place >= 0; place--)
        {
            if (value[place + length] >= divisor[^1])
            {
                return false;
            }

            int skipped = Math.Max(0, length - 3 - place);
            TakeDigit(value.Slice(place + skipped, length - skipped + 1), divisor[skipped..]);
        }

        return value[length - 1] != 0 && value[length - 1] < divisor[^1];
    }

    public static BigInteger ToBigInteger(ReadOnlySpan<ulong> value) =>
        new(MemoryMarshal.AsBytes(LittleEndian(value)), isUnsigned: true);

    /// <summary>Writes the absolute value, which must fit.</summary>
    public static void FromBigInteger(Span<ulong> target, BigInteger value)
    {
        target.Clear();
        if (!BigInteger.Abs(value).TryWriteBytes(MemoryMarshal.AsBytes(target), out _, isUnsigned: true))
        {
            throw new ArgumentException("The value does not fit.", nameof(target));
        }

        LittleEndian(target).CopyTo(target);
    }

    private static ReadOnlySpan<ulong> LittleEndian(ReadOnlySpan<ulong> value)
    {
        if (BitConverter.IsLittleEndian)
        {
            return value;
        }

        ulong[] swapped = new ulong[value.Length];
        System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(value, swapped);
        return swapped;
    }

    private static void DivideRecursively(Span<ulong> value, ReadOnlySpan<ulong> divisor)
    {
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(ToBigInteger(value), ToBigInteger(divisor));
        FromBigInteger(value[..divisor.Length], remainder);
        FromBigInteger(value[divisor.Length..], quotient);
    }

    /// <summary>Divides a value below B times the divisor, leaving the digit above the remainder.</summary>
    [MethodImpl(Kernel)]
    private static void TakeDigit(Span<ulong> window, ReadOnlySpan<ulong> divisor)
    {
        int length = divisor.Length;
        ulong leading = window[length];
        ulong digit = EstimateDigit(
            leading,
            window[length - 1],
            At(window, length - 2),
            divisor[^1],
            At(divisor, length - 2)
        );
        leading -= digit == 0 ? 0 : SubtractMultiple(window[..length], divisor, digit);

        // The estimate is never too small, so the leading limb is zero or has wrapped around below zero.
        while (leading != 0)
        {
            leading += Add(window[..length], divisor);
            digit--;
        }

        window[length] = digit;
    }

    /// <summary>
    /// At least the next digit, from the three leading limbs of the remainder and the two of the divisor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EstimateDigit(ulong first, ulong second, ulong third, ulong divisorFirst, ulong divisorSecond)
    {
        if (first >= divisorFirst)
        {
            return ulong.MaxValue;
        }

        (ulong digit, ulong rest) = DivideTwoLimbs(first, second, divisorFirst);
        for (bool restFits = true; restFits && Exceeds(digit, divisorSecond, rest, third); digit--)
        {
            rest += divisorFirst;
            restFits = rest >= divisorFirst;
        }

        return digit;
    }

    /// <summary>Whether a × b is above the number with these two limbs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Exceeds(ulong a, ulong b, ulong upper, ulong lower)
    {
        ulong high = High(a, b);
        return high > upper || (high == upper && a * b > lower);
    }

    /// <summary>The upper limb must be below the divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Quotient, ulong Remainder) DivideTwoLimbs(ulong upper, ulong lower, ulong divisor)
    {
#pragma warning disable SYSLIB5004 // Marked experimental for its speed with constant divisors, not for its result.
        if (X86Base.X64.IsSupported)
        {
            return X86Base.X64.DivRem(lower, upper, divisor);
        }
#pragma warning restore SYSLIB5004

        ulong quotient = (ulong)(new UInt128(upper, lower) / divisor);
        return (quotient, lower - (quotient * divisor));
    }

    /// <summary>difference −= term × factor, on equally many limbs. Returns the borrow.</summary>
    [MethodImpl(Kernel | MethodImplOptions.NoInlining)]
    private static ulong SubtractMultiple(Span<ulong> difference, ReadOnlySpan<ulong> term, ulong factor)
    {
        ulong borrow = 0;
        difference = difference[..term.Length];
        for (int i = 0; i < difference.Length; i++)
        {
            ulong limb = term[i];
            ulong low = limb * factor;
            ulong old = difference[i];
            ulong high = High(factor, limb) + Flag(old < low);
            old -= low;
            difference[i] = old - borrow;
            borrow = high + Flag(old < borrow);
        }

        return borrow;
    }
}
