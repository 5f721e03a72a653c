using System.Numerics;
using System.Runtime.CompilerServices;
using static Certode.Arbitrary.Natural;

namespace Certode.Arbitrary;

// Each operation finds its exact result, or enough of it, in scratch memory, and rounds once
// (docs/internals/arithmetic.md, A2).
[SkipLocalsInit]
public readonly partial struct BigFloat
{
    /// <summary>Below this many columns left out, a whole product costs no more than its leading part.</summary>
    private const int LeastSkippedColumns = 2;

    /// <summary>
    /// The exact sum. Its cost grows with the gap between the exponents, which the caller must keep small.
    /// </summary>
    internal static BigFloat AddExact(BigFloat left, BigFloat right) =>
        Sum(left, right, AllBits, Rounding.Nearest, out _);

    /// <summary>The sum rounded to so many bits, and a bound of the error.</summary>
    internal static BigFloat Add(BigFloat left, BigFloat right, int bits, out Magnitude error)
    {
        (BigFloat large, BigFloat small) = left.Top >= right.Top ? (left, right) : (right, left);
        if (small.Top > large.NegligibleBelow(bits))
        {
            return Sum(large, small, bits, Rounding.Nearest, out error);
        }

        BigFloat sum = large.Round(bits, out error);
        error += small.UpperMagnitude;
        return sum;
    }

    /// <summary>The sum, correctly rounded to so many bits.</summary>
    internal static BigFloat Add(BigFloat left, BigFloat right, int bits, Rounding rounding)
    {
        (BigFloat large, BigFloat small) = left.Top >= right.Top ? (left, right) : (right, left);
        long cut = large.NegligibleBelow(bits);
        bool isNegligible = !small.IsZero && small.Top <= cut;
        return Sum(
            large,
            isNegligible ? new(small.IsNegative, LeadingBit, 0, null, cut + 1) : small,
            bits,
            rounding,
            out _
        );
    }

    /// <summary>The product correctly rounded to so many bits, and a bound of the error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static BigFloat Multiply(in BigFloat left, in BigFloat right, int bits, out Magnitude error)
    {
        if (left.IsZero || right.IsZero)
        {
            error = Magnitude.Zero;
            return Zero;
        }

        var cut = new Cut(left.IsNegative != right.IsNegative, bits);
        return left.limbs is null && right.limbs is null && bits <= 2 * LimbBits
            ? ShortProduct(cut, left, right, out error)
            : LongProduct(cut, left, right, out error);
    }

    /// <summary>The quotient correctly rounded to so many bits, and a bound of the error.</summary>
    internal static BigFloat Divide(in BigFloat left, in BigFloat right, int bits, out Magnitude error)
    {
        if (right.IsZero)
        {
            throw new DivideByZeroException();
        }

        TwoLimbs leftSpare = default;
        TwoLimbs rightSpare = default;
        ReadOnlySpan<ulong> dividend = left.Limbs(ref leftSpare);
        ReadOnlySpan<ulong> divisor = right.Limbs(ref rightSpare);

        // Both leading bits are set, so each limb that the dividend has beyond the divisor gives 64 bits of the
        // quotient.
        int padding = Math.Max(0, LimbsFor(bits + 1L) + divisor.Length - dividend.Length);
        int length = dividend.Length + padding + 1;
        Span<ulong> value = length <= StackLimbs ? stackalloc ulong[length] : new ulong[length];
        Shift(value, dividend, (long)padding * LimbBits);
        if (!TryDivideInexactly(value, divisor))
        {
            Shift(value, dividend, (long)padding * LimbBits);
            Natural.Divide(value, divisor);
        }

        return FromNatural(
            new Cut(left.IsNegative != right.IsNegative, bits),
            value[divisor.Length..],
            left.Unit - right.Unit - ((long)padding * LimbBits),
            inexact: Length(value[..divisor.Length]) > 0,
            out error
        );
    }

    /// <summary>
    /// The square root of a non-negative value correctly rounded to so many bits, and a bound of the error.
    /// </summary>
    internal static BigFloat Sqrt(BigFloat value, int bits, out Magnitude error)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value.Sign, nameof(value));
        int shift = (int)Math.Max(0, (2L * bits) + 4 - value.BitLength);
        shift += (int)((value.Exponent - shift) & 1);
        BigInteger square = value.Mantissa << shift,
            root = FloorSqrt(square);
        return WithStickyBit(root, root * root != square, (value.Exponent - shift) / 2).Round(bits, out error);
    }

    /// <summary>The exact sign of a sum, at a cost that does not depend on the exponents. Reorders the terms.</summary>
    internal static int SignOfSum(params BigFloat[] terms)
    {
        BigFloat sum = Zero;
        for (int done = 0; done < terms.Length; done++)
        {
            for (int other = done + 1; other < terms.Length; other++)
            {
                if (terms[other].Top > terms[done].Top)
                {
                    (terms[done], terms[other]) = (terms[other], terms[done]);
                }
            }

            if (sum.Top > terms[done].Top + terms.Length)
            {
                break;
            }

            sum = AddExact(sum, terms[done]);
        }

        return sum.Sign;
    }

    private static BigFloat Sum(in BigFloat left, in BigFloat right, int bits, Rounding rounding, out Magnitude error)
    {
        TwoLimbs spare = default;
        if (left.IsZero || right.IsZero)
        {
            BigFloat only = left.IsZero ? right : left;
            return FromNatural(
                new Cut(only.IsNegative, bits, rounding),
                only.Limbs(ref spare),
                only.Unit,
                inexact: false,
                out error
            );
        }

        long unit = Math.Min(left.Unit, right.Unit);
        int length = LimbsFor(Math.Max(left.Top, right.Top) + 1 - unit);
        Span<ulong> scratch = length <= StackLimbs / 2 ? stackalloc ulong[2 * length] : new ulong[checked(2 * length)];
        Span<ulong> sum = scratch[..length];
        Span<ulong> term = scratch[length..];
        Shift(sum, left.Limbs(ref spare), left.Unit - unit);
        Shift(term, right.Limbs(ref spare), right.Unit - unit);
        bool isNegative = left.IsNegative;
        if (left.IsNegative == right.IsNegative)
        {
            Natural.Add(sum, term);
        }
        else
        {
            isNegative ^= Distance(sum, term);
        }

        return FromNatural(new Cut(isNegative, bits, rounding), sum, unit, inexact: false, out error);
    }

    /// <summary>Two limbs by two, in registers.</summary>
    private static BigFloat ShortProduct(Cut cut, in BigFloat left, in BigFloat right, out Magnitude error)
    {
        Accumulator sum = default;
        sum.AddProduct(left.low, right.low);
        ulong lowest = sum.TakeLowest();
        sum.AddProduct(left.low, right.high);
        sum.AddProduct(left.high, right.low);
        ulong rest = sum.TakeLowest();
        sum.AddProduct(left.high, right.high);
        ulong low = sum.TakeLowest();
        ulong high = sum.TakeLowest();
        int shift = (int)Flag(high < LeadingBit);
        return FromLeadingLimbs(
            cut,
            Join(high, low, shift),
            Join(low, rest, shift),
            (rest << shift) | Flag(lowest != 0),
            left.Top + right.Top - shift,
            out error
        );
    }

    private static BigFloat LongProduct(Cut cut, in BigFloat left, in BigFloat right, out Magnitude error)
    {
        TwoLimbs leftSpare = default;
        TwoLimbs rightSpare = default;
        ReadOnlySpan<ulong> a = left.Limbs(ref leftSpare);
        ReadOnlySpan<ulong> b = right.Limbs(ref rightSpare);
        int length = a.Length + b.Length;
        long unit = left.Unit + right.Unit;
        Span<ulong> product = length <= StackLimbs ? stackalloc ulong[length] : new ulong[length];

        int skipped = length - LimbsFor(cut.Bits + 2L) - 2;
        if (skipped >= LeastSkippedColumns)
        {
            // What (N1) leaves out cannot carry past this guard limb, and the rest of the product is not zero.
            MultiplyLeading(product[skipped..], a, b);
            ulong guard = product[skipped + 1];
            if (guard != 0 && guard < ulong.MaxValue - (ulong)length)
            {
                return FromNatural(
                    cut,
                    product[(skipped + 2)..],
                    unit + ((skipped + 2L) * LimbBits),
                    inexact: true,
                    out error
                );
            }
        }

        Natural.Multiply(product, a, b);
        return FromNatural(cut, product, unit, inexact: false, out error);
    }

    // No addend up to 2^(this power) in size carries the value across a rounding boundary of so many bits.
    private long NegligibleBelow(int bits) => Math.Min(Exponent, Top - bits - 2) - 1;

    // A truncated result with spare bits, plus half a unit if it was inexact, rounds as the exact result does.
    private static BigFloat WithStickyBit(BigInteger truncated, bool inexact, long exponent) =>
        inexact ? new((truncated << 1) + truncated.Sign, exponent - 1) : new(truncated, exponent);

    private static BigInteger FloorSqrt(BigInteger value)
    {
        long length = value.GetBitLength();
        if (length <= 50)
        {
            return (long)Math.Sqrt((long)value);
        }

        // A Newton step from any positive guess lands on or above the floor of the root.
        int half = (int)(length / 4) - 1;
        BigInteger root = FloorSqrt(value >> (2 * half)) << half;
        root = (root + (value / root)) >> 1;
        while (root * root > value)
        {
            root--;
        }

        return root;
    }
}
