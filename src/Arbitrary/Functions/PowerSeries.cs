using System.Numerics;
using System.Runtime.CompilerServices;
using static Certode.Arbitrary.Natural;

namespace Certode.Arbitrary;

/// <summary>
/// Sums the power series behind the elementary functions, in fixed point (docs/internals/arithmetic.md, A5).
/// </summary>
[SkipLocalsInit]
internal static class PowerSeries
{
    /// <summary>The common denominator of some terms stays below this, so that twice it fits a limb.</summary>
    private const ulong DenominatorLimit = 1UL << 62;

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

        int places = x.Precision + 2;
        int n = LimbsForPlaces(places);
        int room = (2 * n) + 1;
        Span<ulong> scratch = room <= StackLimbs ? stackalloc ulong[room] : new ulong[room];
        long unit = -(long)n * LimbBits;
        x.Midpoint.WriteSize(scratch[..n], unit);
        int zeros = (int)Math.Clamp(-size.Exponent, 1, places + 1);
        int errorBits = Sum(kind, scratch[n..], scratch[..n], x.Midpoint.Sign < 0, zeros, places);

        // The argument lost less than a unit, which the slope of 4 turns into less than the sum's own error.
        BigFloat sum = BigFloat.FromNatural(false, scratch[n..], unit, places + 8, out Magnitude rounding);
        return new(
            sum,
            Magnitude.PowerOfTwo(unit + errorBits + 1) + rounding + x.Radius.ScaleByPowerOfTwo(2),
            x.Precision
        );
    }

    /// <summary>The limbs of a fraction in which the roundings of a sum stay below so many places.</summary>
    public static int LimbsForPlaces(int places) => LimbsFor(places + (2 * BitOperations.Log2((uint)places)) + 2);

    /// <summary>
    /// Sums to about so many places, and returns e such that the error is at most 2^e units. 2^e is at least 16 (n +
    /// 1).
    /// </summary>
    /// <param name="kind">The series.</param>
    /// <param name="sum">Receives n limbs of fraction and a whole one.</param>
    /// <param name="size">|x|, a fraction of n limbs, which hold the places.</param>
    /// <param name="isNegative">Whether x is.</param>
    /// <param name="zeros">At least 1, with |x| ≤ 2^−zeros.</param>
    /// <param name="places">The tail is at most 2^−places.</param>
    public static int Sum(Kind kind, Span<ulong> sum, ReadOnlySpan<ulong> size, bool isNegative, int zeros, int places)
    {
        int count = CountTerms(kind, zeros, places);
        SumTerms(kind, sum, size, isNegative, zeros, count);
        int roundingBits = BitOperations.Log2(8 * (ulong)(size.Length + 1) * (ulong)count) + 1;
        return Math.Max((size.Length * LimbBits) - places, roundingBits) + 1;
    }

    // Coefficient k over coefficient k - 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Above, ulong Below) Ratio(Kind kind, ulong k) =>
        kind switch
        {
            Kind.Exponential => (1, k + 1),
            Kind.Versine => (1, ((2 * k) + 1) * ((2 * k) + 2)),
            _ => ((2 * k) - 1, (2 * k) + 1),
        };

    private static int CountTerms(Kind kind, int zeros, int places)
    {
        // Term number count is at most 2^−gained, and the tail is at most twice that.
        int count = 0;
        for (long gained = 0; gained <= places; )
        {
            (ulong above, ulong below) = Ratio(kind, (ulong)++count);
            gained += zeros + (above == 1 ? BitOperations.Log2(below) : 0);
        }

        return count;
    }

    // Horner's rule in blocks, so that only about 2 sqrt(count) of the products are long by long.
    // The sum is held times a denominator, which is divided out only when it fills a limb.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumTerms(
        Kind kind,
        Span<ulong> sum,
        ReadOnlySpan<ulong> size,
        bool isNegative,
        int zeros,
        int count
    )
    {
        int n = size.Length;
        int block = (int)Math.Sqrt(count);
        int room = checked((block + 1) * (n + 1)) + 1;
        Span<ulong> scratch = room <= StackLimbs ? stackalloc ulong[room] : new ulong[room];
        Span<ulong> product = scratch[..(n + 2)];
        Span<ulong> powers = scratch[(n + 2)..];
        size.CopyTo(Power(powers, 1, n));
        for (int j = 2; j <= block; j++)
        {
            // The limb below each power takes the guard limb of its product.
            MultiplyLeading(
                powers.Slice((j - 1) * (n + 1), n + 1),
                Power(powers, j / 2, n),
                Power(powers, j - (j / 2), n)
            );
        }

        sum.Clear();
        ulong denominator = 1;
        int k = count - 1;
        for (int first = k - (k % block); first >= 0; first -= block)
        {
            // This block is yet to be multiplied by x^first, so its lowest limbs do not count.
            int skipped = (int)Math.Min(n - 1, (long)zeros * first / LimbBits);
            Span<ulong> part = sum[skipped..];
            if (k < count - 1)
            {
                FixedPoint.Multiply(part, Power(powers, block, n)[skipped..], product);
            }

            for (; k >= first; k--)
            {
                if (k < count - 1)
                {
                    denominator = ApplyRatio(part, denominator, Ratio(kind, (ulong)k + 1));
                }

                AddPower(part, denominator, k == first ? [] : Power(powers, k - first, n)[skipped..], isNegative);
            }
        }

        DivideByLimb(sum, denominator);
    }

    /// <summary>Multiplies sum / denominator by the ratio, and returns the new denominator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ApplyRatio(Span<ulong> sum, ulong denominator, (ulong Above, ulong Below) ratio)
    {
        if (High(denominator, ratio.Below) != 0 || denominator * ratio.Below >= DenominatorLimit)
        {
            DivideByLimb(sum, denominator);
            denominator = 1;
        }

        if (ratio.Above != 1)
        {
            MultiplyByLimb(sum, ratio.Above);
        }

        return denominator * ratio.Below;
    }

    /// <summary>Replaces s = sum / denominator by power ± s. An empty power stands for one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPower(Span<ulong> sum, ulong denominator, ReadOnlySpan<ulong> power, bool subtracts)
    {
        if (subtracts)
        {
            Negate(sum);
        }

        sum[^1] += power.IsEmpty ? denominator : AddMultiple(sum, power, denominator);

        // The exact value is not negative.
        if (subtracts && (long)sum[^1] < 0)
        {
            sum.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<ulong> Power(Span<ulong> powers, int exponent, int n) =>
        powers.Slice(((exponent - 1) * (n + 1)) + 1, n);
}
