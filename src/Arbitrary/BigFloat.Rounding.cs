using System.Numerics;

namespace Certode.Arbitrary;

// Every rounding of a midpoint happens here (docs/internals/arithmetic.md, A2).
public readonly partial struct BigFloat
{
    /// <summary>The nearest number of at most so many bits, and a bound of its distance, which is zero when nothing is lost.</summary>
    public BigFloat Round(int bits, out Magnitude error)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bits);
        long dropped = BitLength - bits,
            unit = Exponent + dropped;
        error = dropped <= 0 ? Magnitude.Zero : Magnitude.PowerOfTwo(unit - 1);
        return dropped <= 0 ? this : new(ToInteger(unit, Rounding.Nearest), unit);
    }

    /// <summary>Value / 2^unit, rounded to an integer.</summary>
    internal BigInteger ToInteger(long unit, Rounding rounding)
    {
        long dropped = unit - Exponent;
        if (dropped <= 0 || IsZero)
        {
            return IsZero ? BigInteger.Zero : Mantissa << checked((int)-dropped);
        }

        // The mantissa is odd: something is always lost, and it is a tie only when one bit is dropped.
        BigInteger halves = BigInteger.Abs(Mantissa) >> (int)Math.Min(dropped - 1, BitLength),
            size = halves >> 1;
        bool away =
            rounding == Rounding.Nearest
                ? !halves.IsEven && (dropped > 1 || !size.IsEven)
                : (rounding == Rounding.Ceiling) == (Sign > 0);
        size = away ? size + BigInteger.One : size;
        return Sign < 0 ? -size : size;
    }

    /// <summary>The exact sum. Its cost grows with the gap between the exponents, which the caller must keep small.</summary>
    internal static BigFloat AddExact(BigFloat left, BigFloat right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        int gap = checked((int)(left.Exponent - right.Exponent));
        return gap >= 0
            ? new((left.Mantissa << gap) + right.Mantissa, right.Exponent)
            : new(left.Mantissa + (right.Mantissa << -gap), left.Exponent);
    }

    /// <summary>The sum rounded to so many bits, and a bound of the error.</summary>
    internal static BigFloat Add(BigFloat left, BigFloat right, int bits, out Magnitude error)
    {
        (BigFloat large, BigFloat small) = left.Top >= right.Top ? (left, right) : (right, left);
        if (small.Top > large.NegligibleBelow(bits))
        {
            return AddExact(large, small).Round(bits, out error);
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
        BigFloat sum = AddExact(large, small.Top > cut ? small : new(small.Sign, cut));
        return sum.BitLength <= bits ? sum : new(sum.ToInteger(sum.Top - bits, rounding), sum.Top - bits);
    }

    /// <summary>The quotient correctly rounded to so many bits, and a bound of the error.</summary>
    internal static BigFloat Divide(BigFloat left, BigFloat right, int bits, out Magnitude error)
    {
        int shift = (int)Math.Max(0, bits + 2 + right.BitLength - left.BitLength);
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(left.Mantissa << shift, right.Mantissa);
        return WithStickyBit(quotient, !remainder.IsZero, left.Exponent - right.Exponent - shift)
            .Round(bits, out error);
    }

    /// <summary>The square root of a non-negative value correctly rounded to so many bits, and a bound of the error.</summary>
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
