using System.Numerics;
using System.Runtime.CompilerServices;

namespace Certode.Arbitrary;

/// <summary>π, ln 2 and ln 10, from series of exact fractions (docs/internals/arithmetic.md, A6).</summary>
internal static class Constants
{
    // One entry for each power of two of bits, so that a result never depends on what was asked for before.
    private static readonly StrongBox<Ball>?[] PiLevels = new StrongBox<Ball>?[32],
        Ln2Levels = new StrongBox<Ball>?[32],
        Ln10Levels = new StrongBox<Ball>?[32];

    private delegate (BigInteger Above, BigInteger Below, BigInteger Weight) Term(long index);

    public static Ball Pi(int bits) => PiAt(bits).Rounded(bits);

    public static Ball Ln2(int bits) => Ln2At(bits).Rounded(bits);

    public static Ball Ln10(int bits) =>
        Cached(Ln10Levels, bits, static level =>
                (6 * InverseTanhOfReciprocal(3, level)) + (2 * InverseTanhOfReciprocal(9, level))
            )
            .Rounded(bits);

    /// <summary>Writes a multiple below 2^42 of ln 2, with one whole limb, to within 2^43 units of the last.</summary>
    public static Span<ulong> MultipleOfLn2(long count, Span<ulong> target) =>
        Multiple(Ln2At(target.Length * Natural.LimbBits), 0, count, target);

    /// <summary>The same for π/2.</summary>
    public static Span<ulong> MultipleOfHalfPi(long count, Span<ulong> target) =>
        Multiple(PiAt(target.Length * Natural.LimbBits), -1, count, target);

    private static Span<ulong> Multiple(in Ball constant, int scale, long count, Span<ulong> target)
    {
        long unit = -(target.Length - 1L) * Natural.LimbBits;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(constant.Radius.Exponent, unit);
        constant.Midpoint.WriteSize(target, unit - scale);
        Natural.MultiplyByLimb(target, (ulong)count);
        return target;
    }

    private static ref readonly Ball PiAt(int bits) => ref Cached(PiLevels, bits, Chudnovsky);

    private static ref readonly Ball Ln2At(int bits) =>
        ref Cached(Ln2Levels, bits, static level => 2 * InverseTanhOfReciprocal(3, level));

    private static ref readonly Ball Cached(StrongBox<Ball>?[] levels, int bits, Func<int, Ball> compute)
    {
        int level = BitOperations.Log2((uint)Math.Max(bits + 16, 255)) + 1;
        StrongBox<Ball>? entry = Volatile.Read(ref levels[level]);
        if (entry is null)
        {
            Volatile.Write(ref levels[level], entry = new(compute(1 << level)));
        }

        return ref entry.Value;
    }

    private static Ball Chudnovsky(int bits)
    {
        int count = (bits / 47) + 2;
        Ball sum = Sum(count, bits, static k =>
            (
                k == 0 ? 1 : -(BigInteger)((6 * k) - 5) * ((2 * k) - 1) * ((6 * k) - 1),
                k == 0 ? 1 : (BigInteger)k * k * k * 10_939_058_860_032_000,
                13_591_409 + (545_140_134 * k)
            )
        );
        return 426_880
            * Ball.Sqrt(Ball.Exact(10_005, bits))
            / sum.Widen(Magnitude.FromDouble(count + 1, 31 - (47L * count)));
    }

    // atanh(1 / n) for n ≥ 2.
    private static Ball InverseTanhOfReciprocal(int n, int bits)
    {
        int gain = BitOperations.Log2((uint)(n * n)),
            count = (bits / gain) + 2;
        Ball sum = Sum(count, bits, k => k == 0 ? (1, n, 1) : ((2 * k) - 1, ((2 * k) + 1) * n * n, 1));
        return sum.Widen(Magnitude.PowerOfTwo(-(long)gain * count));
    }

    // The sum over k < count of Weight(k) times the product over j ≤ k of Above(j) / Below(j).
    private static Ball Sum(int count, int bits, Term term)
    {
        (_, BigInteger below, BigInteger total) = Split(0, count, term);
        return Ball.Exact(new(total, 0), bits).Rounded(bits) / Ball.Exact(new(below, 0), bits).Rounded(bits);
    }

    private static (BigInteger Above, BigInteger Below, BigInteger Total) Split(long from, long to, Term term)
    {
        if (to - from == 1)
        {
            (BigInteger above, BigInteger below, BigInteger weight) = term(from);
            return (above, below, above * weight);
        }

        long middle = (from + to) / 2;
        var (left, right) = (Split(from, middle, term), Split(middle, to, term));
        return (
            left.Above * right.Above,
            left.Below * right.Below,
            (left.Total * right.Below) + (left.Above * right.Total)
        );
    }
}
