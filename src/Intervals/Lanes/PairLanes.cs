using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;
using static Certode.Intervals.Lane;

namespace Certode.Intervals;

/// <summary>
/// A real ball in each lane whose midpoint is High + Low, with |Low| ≤ u |High|: about 100 bits (L2).
/// </summary>
internal readonly partial struct PairLanes : ILaneBalls<PairLanes>
{
    /// <summary>2^300.</summary>
    private const double LargestSize = 2.037035976334486e90;

    /// <summary>Covers the growth of a derivative across a thin ball.</summary>
    private const double ThinGrowth = 1 + 4 * Thin;

    private readonly Vector<double> high;
    private readonly Vector<double> low;
    private readonly Vector<double> radius;

    [MethodImpl(Inline)]
    private PairLanes(Vector<double> high, Vector<double> low, Vector<double> radius)
    {
        this.high = high;
        this.low = low;
        this.radius = radius;
    }

    public static int CircularTerms => 14;

    public Vector<double> Leading => high;

    public Vector<double> Low => low;

    public Vector<double> Radius => radius;

    public PairLanes Midpoint
    {
        [MethodImpl(Inline)]
        get => new(high, low, KeepOrdinary(high, radius * 0, LargestSize));
    }

    /// <summary>The ball about exactly first + second.</summary>
    [MethodImpl(Inline)]
    public static PairLanes FromSum(Vector<double> first, Vector<double> second, Vector<double> radius)
    {
        (Vector<double> high, Vector<double> low) = TwoSum(first, second);
        return new(high, low, KeepOrdinary(high, radius, LargestSize));
    }

    [MethodImpl(Inline)]
    public static PairLanes Exact(Vector<double> value) =>
        new(value, Vector<double>.Zero, KeepOrdinary(value, Vector<double>.Zero, LargestSize));

    public static PairLanes FromBall(Ball ball)
    {
        PairBall pair = PairBall.FromBall(ball);
        return FromSum(All(pair.High), All(pair.Low), All(pair.Radius));
    }

    [MethodImpl(Inline)]
    public static PairLanes operator -(in PairLanes x) => new(-x.high, -x.low, x.radius);

    [MethodImpl(Inline)]
    public static PairLanes operator +(in PairLanes x, in PairLanes y)
    {
        (Vector<double> sum, Vector<double> carry) = TwoSum(x.high, y.high);
        Vector<double> lows = x.low + y.low;
        Vector<double> rest = carry + lows;
        Vector<double> rounding = Vector.Abs(lows) * Unit + Vector.Abs(rest) * Unit;
        return FromSum(sum, rest, (x.radius + y.radius + rounding) * Upward);
    }

    [MethodImpl(Inline)]
    public static PairLanes operator -(in PairLanes x, in PairLanes y) => x + -y;

    [MethodImpl(Inline)]
    public static PairLanes operator *(in PairLanes x, in PairLanes y)
    {
        Vector<double> product = x.high * y.high;
        Vector<double> rest = Fused(x.low, y.high, Fused(x.high, y.low, Fused(x.high, y.high, -product)));
        Vector<double> perSizeOfX = Fused(Vector.Abs(y.high), All(8 * Unit * Unit), y.radius);
        Vector<double> spread = Fused(Vector.Abs(x.high) + x.radius, perSizeOfX, Vector.Abs(y.high) * x.radius);
        return FromSum(product, rest, spread * Upward);
    }

    [MethodImpl(Inline)]
    public static PairLanes Reciprocal(in PairLanes x)
    {
        Vector<double> guess = Vector<double>.One / x.high;
        Vector<double> defect = Fused(-guess, x.low, Fused(-guess, x.high, Vector<double>.One));
        Vector<double> share = x.radius * Vector.Abs(guess);
        Vector<double> error = Vector.Abs(guess) * Fused(share, All(ThinGrowth), All(16 * Unit * Unit));
        return FromSum(guess, guess * defect, Keep(error, IsBelow(share, Thin)));
    }

    [MethodImpl(Inline)]
    public static PairLanes Sqrt(in PairLanes x)
    {
        Vector<double> guess = Vector.SquareRoot(x.high);
        Vector<double> correction = (Fused(-guess, guess, x.high) + x.low) / (guess + guess);
        Vector<double> share = x.radius / x.high;
        Vector<double> error = guess * Fused(share, All(ThinGrowth / 2), All(16 * Unit * Unit));
        Vector<long> isPositive = Vector.GreaterThan(x.high, Vector<double>.Zero);
        return FromSum(guess, correction, Keep(error, isPositive & IsBelow(share, Thin)));
    }

    [MethodImpl(Inline)]
    public static PairLanes Select(Vector<long> mask, in PairLanes whereSet, in PairLanes elsewhere) =>
        new(
            Vector.ConditionalSelect(mask, whereSet.high, elsewhere.high),
            Vector.ConditionalSelect(mask, whereSet.low, elsewhere.low),
            Vector.ConditionalSelect(mask, whereSet.radius, elsewhere.radius)
        );

    [MethodImpl(Inline)]
    public PairLanes Widen(Vector<double> extra) =>
        new(high, low, KeepOrdinary(high, (radius + extra) * Upward, LargestSize));

    [MethodImpl(Inline)]
    public PairLanes Where(Vector<long> mask) => new(high, low, Keep(radius, mask));

    /// <summary>Knuth's two-sum: the rounded sum, and exactly what the rounding lost.</summary>
    [MethodImpl(Inline)]
    private static (Vector<double> Sum, Vector<double> Error) TwoSum(Vector<double> x, Vector<double> y)
    {
        Vector<double> sum = x + y;
        Vector<double> share = sum - x;
        return (sum, (x - (sum - share)) + (y - share));
    }
}
