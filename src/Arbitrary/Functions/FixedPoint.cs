using System.Runtime.CompilerServices;
using static Certode.Arbitrary.Natural;

namespace Certode.Arbitrary;

/// <summary>
/// The exponential and the cosine at ordinary arguments, in fixed point from the reduction to the result
/// (docs/internals/arithmetic.md, A12). A fraction has n limbs, and errors are counted in units of its last place.
/// </summary>
[SkipLocalsInit]
internal static class FixedPoint
{
    /// <summary>An argument must be below two to this power, so that a double finds the multiple to take off.</summary>
    public const int LargestTop = 40;

    /// <summary>With so many bits, an error stays far below one through all doublings.</summary>
    private const int LeastBits = 16;

    /// <summary>e^x, to about so many bits.</summary>
    public static Ball Exp(in BigFloat x, int bits)
    {
        int depth = Depth(bits);
        int places = Math.Max(bits, LeastBits) + depth + 2;
        int n = PowerSeries.LimbsForPlaces(places);
        int room = 4 * (n + 2);
        Span<ulong> scratch = room <= StackLimbs ? stackalloc ulong[room] : new ulong[room];
        Span<ulong> rest = scratch[..(n + 2)];
        Span<ulong> product = scratch.Slice(n + 2, n + 2);
        Span<ulong> small = scratch.Slice(2 * (n + 2), n);
        Span<ulong> sum = scratch.Slice(3 * (n + 2), n + 1);

        long twos = (long)((x.RoughSize() * 1.4426950408889634) + 0.5);
        bool isNegative = Reduce(rest, x, Constants.MultipleOfLn2(twos, product)) != (x.Sign < 0);
        (int halvings, int zeros) = Halve(small, rest, depth, limit: -1);
        int errorBits = PowerSeries.Sum(PowerSeries.Kind.Exponential, sum, small, isNegative, zeros, places);

        // v = |e^t − 1| doubles its argument by v ← 2v ± v².
        Span<ulong> change = sum[..n];
        Multiply(sum, small, product);
        for (int i = 0; i < halvings; i++)
        {
            MultiplyLeading(product[..(n + 1)], change, change);
            Span<ulong> square = product.Slice(1, n);
            if (isNegative)
            {
                Negate(square);
            }

            AddMultiple(square, change, 2);
            Shift(change, square, 0);
        }

        sum[n] = 0;
        OnePlus(sum, isNegative);
        long unit = (x.Sign * twos) - ((long)n * LimbBits);
        BigFloat midpoint = BigFloat.FromNatural(false, sum, unit, bits, out Magnitude rounding);
        return Ball.Exact(midpoint, bits).Widen(rounding + Magnitude.PowerOfTwo(unit + errorBits + halvings + 1));
    }

    /// <summary>
    /// The sine or the cosine, to about so many bits after the point, and a bound of the size of the other.
    /// </summary>
    public static (Ball Value, Magnitude Other) Wave(in BigFloat x, bool isSine, int bits)
    {
        int depth = (Depth(bits) + 1) / 2;
        int places = Math.Max(bits, LeastBits) + (2 * depth) + 4;
        int n = PowerSeries.LimbsForPlaces(places);
        int room = 4 * (n + 2);
        Span<ulong> scratch = room <= StackLimbs ? stackalloc ulong[room] : new ulong[room];
        Span<ulong> rest = scratch[..(n + 2)];
        Span<ulong> product = scratch.Slice(n + 2, n + 2);
        Span<ulong> small = scratch.Slice(2 * (n + 2), n);
        Span<ulong> sum = scratch.Slice(3 * (n + 2), n + 1);

        // The value is ±cos a, where a is the distance from the nearest crest or trough.
        long halfTurns = (long)((x.RoughSize() / Math.PI) + (isSine ? 0 : 0.5));
        Reduce(rest, x, Constants.MultipleOfHalfPi((2 * halfTurns) + (isSine ? 1 : 0), product));
        (int halvings, int zeros) = Halve(small, rest, depth, limit: 1);
        Multiply(small, small, product);
        int errorBits = PowerSeries.Sum(PowerSeries.Kind.Versine, sum, small, isNegative: true, 2 * zeros, places);

        // w = sin²(a / 2) doubles its argument by w ← 4 (w − w²).
        Span<ulong> haversine = small;
        Multiply(sum, small, product);
        Shift(haversine, sum, -2);
        for (int i = 0; i < halvings; i++)
        {
            MultiplyLeading(product[..(n + 1)], haversine, haversine);
            Subtract(haversine, product.Slice(1, n));
            Shift(haversine, haversine, 2);
        }

        long unit = -(long)n * LimbBits;
        Magnitude error = Magnitude.PowerOfTwo(unit + errorBits + (2 * halvings));
        Magnitude other = SineOf(haversine, error);
        Shift(sum, haversine, 1);
        bool isNegative = OnePlus(sum, subtracts: true) ^ long.IsOddInteger(halfTurns) ^ (isSine && x.Sign < 0);
        BigFloat midpoint = BigFloat.FromNatural(isNegative, sum, unit, bits, out Magnitude rounding);
        return (Ball.Exact(midpoint, bits).Widen(rounding + error.ScaleByPowerOfTwo(1)), other);
    }

    /// <summary>
    /// value ×= fraction, rounded down by less than n + 1 units. The scratch has a limb more than the value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Span<ulong> value, ReadOnlySpan<ulong> fraction, Span<ulong> scratch)
    {
        scratch = scratch[..(value.Length + 1)];
        MultiplyLeading(scratch, value, fraction);
        for (int i = 0; i < value.Length; i++)
        {
            value[i] = scratch[i + 1];
        }
    }

    /// <summary>
    /// How many zeros an argument should start with: about the cube root of the bits balances halvings against terms.
    /// </summary>
    public static int Depth(int bits)
    {
        int depth = 3;
        while (depth * depth * depth < bits)
        {
            depth++;
        }

        return depth;
    }

    /// <summary>
    /// Sets the rest to the distance of |x| from the multiple, and says whether |x| is the smaller. Both have one whole
    /// limb.
    /// </summary>
    private static bool Reduce(Span<ulong> rest, in BigFloat x, ReadOnlySpan<ulong> multiple)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(x.Top, LargestTop);
        x.WriteSize(rest, -(rest.Length - 1L) * LimbBits);
        return Distance(rest, multiple);
    }

    /// <summary>
    /// Halves a rest below 2^limit until the fraction starts with so many zeros. Returns how often, and its zeros.
    /// </summary>
    private static (int Halvings, int Zeros) Halve(Span<ulong> fraction, ReadOnlySpan<ulong> rest, int depth, int limit)
    {
        int top = (int)(BitLength(rest) - ((rest.Length - 1L) * LimbBits));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(top, limit);
        int halvings = Math.Max(0, top + depth);
        Shift(fraction, rest, -LimbBits - halvings);
        return (halvings, halvings - top);
    }

    /// <summary>Replaces a value with one whole limb by |1 ± value|, and says whether that was negative.</summary>
    private static bool OnePlus(Span<ulong> value, bool subtracts)
    {
        if (subtracts)
        {
            Negate(value);
        }

        value[^1]++;
        bool isNegative = (long)value[^1] < 0;
        if (isNegative)
        {
            Negate(value);
        }

        return isNegative;
    }

    /// <summary>At least sin a = 2 √(w (1 − w)), for w = sin²(a / 2).</summary>
    private static Magnitude SineOf(ReadOnlySpan<ulong> haversine, Magnitude error)
    {
        long unit = -(long)haversine.Length * LimbBits;
        BigFloat w = BigFloat.FromNatural(false, haversine, unit, 53, out Magnitude rounding);
        Magnitude complement = Magnitude.FromDouble((long)(~haversine[^1] >> 11) + 1, -53);
        return Magnitude.Sqrt((w.UpperMagnitude + rounding + error) * (complement + error)).ScaleByPowerOfTwo(1);
    }
}
