using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using static Certode.Intervals.Lane;

namespace Certode.Intervals;

internal readonly partial struct PairLanes
{
    /// <summary>2^-110. Nearer to zero than this, (e^x − 1) / x is 1 to all bits.</summary>
    private const double Negligible = Unit * Unit / 16;

    private static ReadOnlySpan<double> FromFifthTerm => [1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880];

    /// <summary>(L4).</summary>
    [MethodImpl(Simd.Kernel)]
    public static (PairLanes Power, PairLanes Excess) SplitExp(in PairLanes x)
    {
        (Vector<double> steps, Vector<long> index) = Nearest(x.high, Roots.Count / Disc.LogTwoHigh);
        PairLanes t = x.Midpoint - Exact(steps) * Roots.Step;
        Vector<long> isReduced =
            IsBelow(Vector.Abs(x.high), LargestExpArgument) & IsBelow(Vector.Abs(t.high) + t.radius, 1.0 / 512);

        Vector<double> error = (All(Unit / 32) + (Vector.Abs(t.low) + t.radius) / 512) * Upward;
        PairLanes sum = new(Polynomial(FromFifthTerm, t.high), Vector<double>.Zero, error);
        sum = Roots.TwentyFourth + t * sum;
        sum = Roots.Sixth + t * sum;
        sum = Exact(All(0.5)) + t * sum;
        sum = Exact(All(1)) + t * sum;
        return (Roots.Power(index).Where(isReduced), t * sum);
    }

    /// <summary>(L5) Only the order 0, and only on thin balls.</summary>
    [MethodImpl(Simd.Kernel)]
    public static PairLanes Exprel(in PairLanes x, int order)
    {
        Vector<long> isNegligible = IsBelow(Vector.Abs(x.high), Negligible / 2);
        PairLanes quotient = LaneFunctions.ExpMinusOne(x.Midpoint) * Reciprocal(x.Midpoint);
        PairLanes value = Select(isNegligible, new(Vector<double>.One, default, All(Negligible)), quotient);
        return value
            .Widen(LaneFunctions.Reach(value) * x.radius * ThinGrowth)
            .Where(order == 0 ? IsBelow(x.radius, Thin) : default);
    }

    /// <summary>The powers of 2^(1/256).</summary>
    private static class Roots
    {
        public const int Count = 1 << IndexBits;

        private const int IndexBits = 8;
        private const int Bits = 128;

        public static readonly PairLanes Step = FromBall(Ball.Ln2(Bits).ScaleByPowerOfTwo(-IndexBits));
        public static readonly PairLanes Sixth = FromBall(Ball.One.WithPrecision(Bits) / 6);

        public static readonly PairLanes TwentyFourth = Sixth * Exact(All(0.25));

        private static readonly PairBall[] Table = Tabulate();

        [MethodImpl(Inline)]
        public static PairLanes Power(Vector<long> index)
        {
            PairLanes root = default;
            ref double high = ref Unsafe.As<PairLanes, double>(ref root);
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                ref readonly PairBall entry = ref Table[index[lane] & (Count - 1)];
                Unsafe.Add(ref high, lane) = entry.High;
                Unsafe.Add(ref high, lane + Vector<double>.Count) = entry.Low;
                Unsafe.Add(ref high, lane + 2 * Vector<double>.Count) = entry.Radius;
            }

            Vector<double> scale = PowerOfTwo(index >> IndexBits);
            Vector<double> leading = root.high * scale;
            return new(leading, root.low * scale, KeepOrdinary(leading, root.radius * scale, LargestSize));
        }

        private static PairBall[] Tabulate()
        {
            Ball factor = Ball.Exp(Ball.Ln2(Bits).ScaleByPowerOfTwo(-IndexBits));
            Ball power = Ball.One.WithPrecision(Bits);
            var table = new PairBall[Count];
            for (int index = 0; index < Count; index++)
            {
                table[index] = PairBall.FromBall(power);
                power *= factor;
            }

            return table;
        }
    }
}
