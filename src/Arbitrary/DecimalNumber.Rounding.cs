using System.Numerics;

namespace Certode.Arbitrary;

// Between binary and decimal, at a cost that grows only with the logarithm of the exponent
// (docs/internals/arithmetic.md, A10).
internal readonly partial record struct DecimalNumber
{
    /// <summary>The number of digits in <see cref="Digits"/>.</summary>
    public int Length
    {
        get
        {
            BigInteger size = BigInteger.Abs(Digits);
            int length = (int)Math.Max(0, (size.GetBitLength() - 1) * 0.30102999);
            for (BigInteger power = BigInteger.Pow(10, length); power <= size; power *= 10)
            {
                length++;
            }

            return length;
        }
    }

    /// <summary>The power of ten of a non-zero value's first digit, give or take one.</summary>
    public static long EstimateExponent(BigFloat value) => (long)Math.Floor((value.Top - 0.5) * 0.30102999566398120);

    /// <summary>The value times 10^power. It is exact if 5^|power| and the result fit in so many bits.</summary>
    public static Ball Scale(BigFloat value, long power, int bits)
    {
        Ball shifted = Ball.Exact(value.ScaleByPowerOfTwo(power), bits),
            fives = Ball.WholePower(Ball.Exact(5, bits), Math.Abs(power));
        return power >= 0 ? shifted * fives : shifted / fives;
    }

    /// <summary>
    /// A decimal of at least so many digits on the given side of the value; the value itself if it has no more digits.
    /// </summary>
    public static DecimalNumber Bound(BigFloat value, int digits, Rounding side)
    {
        if (value.IsZero)
        {
            return default;
        }

        long exponent = EstimateExponent(value) - digits - 1;
        int bits = (int)value.BitLength + (4 * digits) + 64;
        Ball scaled = Scale(value, -exponent, bits);
        return new(
            (side == Rounding.Floor ? scaled.LowerBound(bits) : scaled.UpperBound(bits)).ToInteger(0, side),
            exponent
        );
    }

    /// <summary>This number with exactly so many digits, of which it must have no fewer.</summary>
    public DecimalNumber Round(int digits, Rounding rounding)
    {
        if (Digits.IsZero)
        {
            return default;
        }

        int dropped = Length - digits;
        BigInteger unit = BigInteger.Pow(10, dropped);
        (BigInteger size, BigInteger rest) = BigInteger.DivRem(BigInteger.Abs(Digits), unit);
        bool away =
            rounding == Rounding.Nearest
                ? rest * 2 > unit || (rest * 2 == unit && !size.IsEven)
                : !rest.IsZero && (rounding == Rounding.Ceiling) == (Digits.Sign > 0);
        DecimalNumber rounded = new(Digits.Sign * (away ? size + 1 : size), Exponent + dropped);
        return away && rounded.Length > digits ? new(rounded.Digits / 10, rounded.Exponent + 1) : rounded;
    }
}
