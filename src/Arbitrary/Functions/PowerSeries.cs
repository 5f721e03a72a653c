using System.Numerics;

namespace Certode.Arbitrary;

/// <summary>Sums the power series behind the elementary functions, in fixed point (docs/internals/arithmetic.md, A5).</summary>
internal static class PowerSeries
{
    // Units of the last place that one term can add to the error.
    private const int ErrorPerTerm = 14;

    /// <summary>A series that starts with 1 and whose coefficients do not grow.</summary>
    internal enum Kind
    {
        /// <summary>(e^x - 1) / x.</summary>
        Exponential,

        /// <summary>2 (1 - cos t) / t², with x = -t².</summary>
        Versine,

        /// <summary>atan(t) / t with x = -t², and atanh(t) / t with x = t².</summary>
        InverseTangent,
    }

    /// <summary>The sum, at the argument's precision; indeterminate unless |x| ≤ 1/2.</summary>
    public static Ball Sum(Kind kind, Ball x)
    {
        Magnitude size = x.UpperMagnitude;
        if (size > Magnitude.PowerOfTwo(-1))
        {
            return Ball.Indeterminate;
        }

        int count = CountTerms(kind, size, x.Precision, out Magnitude tail),
            places = x.Precision + 8 + BitOperations.Log2((uint)count);
        BigInteger sum = SumTerms(kind, x.Midpoint.ToInteger(-places, Rounding.Nearest), count, places);
        Magnitude rounding = Magnitude.FromDouble((double)ErrorPerTerm * count, -places);
        return new(new(sum, -places), rounding + tail + x.Radius.ScaleByPowerOfTwo(2), x.Precision);
    }

    // Coefficient k over coefficient k - 1.
    private static (long Above, long Below) Ratio(Kind kind, long k) =>
        kind switch
        {
            Kind.Exponential => (1, k + 1),
            Kind.Versine => (1, ((2 * k) + 1) * ((2 * k) + 2)),
            _ => ((2 * k) - 1, (2 * k) + 1),
        };

    private static int CountTerms(Kind kind, Magnitude size, int bits, out Magnitude tail)
    {
        int count = 0;
        for (tail = Magnitude.PowerOfTwo(1); tail.Exponent > -bits; )
        {
            (long above, long below) = Ratio(kind, ++count);
            tail = tail * size * Magnitude.FromDouble(above) / Magnitude.FromDouble(below);
        }

        return count;
    }

    // Horner's rule in blocks, so that only about 2 sqrt(count) of the products are long by long.
    private static BigInteger SumTerms(Kind kind, BigInteger x, int count, int places)
    {
        int block = (int)Math.Sqrt(count);
        var powers = new BigInteger[block + 1];
        powers[0] = BigInteger.One << places;
        for (int j = 1; j <= block; j++)
        {
            powers[j] = j == 1 ? x : (powers[j - 1] * x) >> places;
        }

        BigInteger sum = powers[(count - 1) % block];
        for (int k = count - 1; k > 0; k--)
        {
            (long above, long below) = Ratio(kind, k);
            sum = k % block == 0 ? (sum * powers[block]) >> places : sum;
            sum = powers[(k - 1) % block] + ((above == 1 ? sum : sum * above) / below);
        }

        return sum;
    }
}
