using System.Runtime.CompilerServices;

namespace Certode.Arbitrary;

/// <summary>
/// Exact arithmetic on natural numbers written in base B = 2^64, lowest limb first, in memory that the caller owns.
/// Nothing here allocates at everyday sizes.
/// </summary>
[SkipLocalsInit]
internal static unsafe partial class Natural
{
    public const int LimbBits = 64;

    /// <summary>Scratch of up to this many limbs goes on the stack.</summary>
    public const int StackLimbs = 2048;

    private const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization;

    public static int LimbsFor(long bits) => checked((int)((bits + LimbBits - 1) / LimbBits));

    /// <summary>sum += term, where the term may be shorter. Returns the carry.</summary>
    [MethodImpl(Kernel)]
    public static ulong Add(Span<ulong> sum, ReadOnlySpan<ulong> term)
    {
        ulong carry = 0;
        Span<ulong> lower = sum[..term.Length];
        for (int i = 0; i < lower.Length; i++)
        {
            ulong limb = term[i];
            ulong partial = lower[i] + limb;
            ulong total = partial + carry;
            carry = Flag(partial < limb) | Flag(total < partial);
            lower[i] = total;
        }

        return AddLimb(sum[term.Length..], carry);
    }

    /// <summary>sum += limb. Returns the carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AddLimb(Span<ulong> sum, ulong limb)
    {
        for (int i = 0; i < sum.Length && limb != 0; i++)
        {
            sum[i] += limb;
            limb = Flag(sum[i] < limb);
        }

        return limb;
    }

    /// <summary>difference −= term, where the term may be shorter. Returns the borrow.</summary>
    [MethodImpl(Kernel)]
    public static ulong Subtract(Span<ulong> difference, ReadOnlySpan<ulong> term)
    {
        ulong borrow = 0;
        Span<ulong> lower = difference[..term.Length];
        for (int i = 0; i < lower.Length; i++)
        {
            ulong limb = lower[i];
            ulong partial = limb - term[i];
            lower[i] = partial - borrow;
            borrow = Flag(partial > limb) | Flag(partial < borrow);
        }

        for (int i = term.Length; i < difference.Length && borrow != 0; i++)
        {
            borrow = Flag(difference[i] == 0);
            difference[i]--;
        }

        return borrow;
    }

    /// <summary>Replaces the value by its distance from the term, and says whether the term was the larger.</summary>
    public static bool Distance(Span<ulong> value, ReadOnlySpan<ulong> term)
    {
        bool isNegative = Subtract(value, term) != 0;
        if (isNegative)
        {
            Negate(value);
        }

        return isNegative;
    }

    /// <summary>Replaces the value by its negative, modulo B to the power of its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Negate(Span<ulong> value)
    {
        foreach (ref ulong limb in value)
        {
            limb = ~limb;
        }

        AddLimb(value, 1);
    }

    /// <summary>
    /// target = ⌊source × 2^shift⌋, modulo B to the power of the target's length. The two may be the same memory if the
    /// shift is not negative.
    /// </summary>
    [MethodImpl(Kernel)]
    public static void Shift(Span<ulong> target, ReadOnlySpan<ulong> source, long shift)
    {
        long whole = shift >> 6;
        int part = (int)(shift & (LimbBits - 1));
        ulong upper = At(source, target.Length - 1 - whole);
        for (int i = target.Length - 1; i >= 0; i--)
        {
            ulong lower = At(source, i - 1 - whole);
            target[i] = Join(upper, lower, part);
            upper = lower;
        }
    }

    /// <summary>The upper limb of two that are shifted left by 0 to 63 places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Join(ulong upper, ulong lower, int shift) =>
        (upper << shift) | (lower >> 1 >> (LimbBits - 1 - shift));

    /// <summary>A limb, or zero outside the number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(ReadOnlySpan<ulong> value, long index) =>
        (ulong)index < (ulong)value.Length ? value[(int)index] : 0;

    /// <summary>The limbs without the zeros that lead them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Length(ReadOnlySpan<ulong> value)
    {
        int length = value.Length;
        while (length > 0 && value[length - 1] == 0)
        {
            length--;
        }

        return length;
    }

    public static long BitLength(ReadOnlySpan<ulong> value)
    {
        int length = Length(value);
        return length == 0 ? 0 : ((long)length * LimbBits) - (long)ulong.LeadingZeroCount(value[length - 1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Flag(bool condition) => Unsafe.BitCast<bool, byte>(condition);
}
