using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary.Packed;
using static Certode.Intervals.Lane;

namespace Certode.Intervals;

internal readonly partial struct DiscLanes
{
    /// <summary>(L3).</summary>
    [MethodImpl(Inline)]
    public static (DiscLanes Power, DiscLanes Excess) SplitExp(in DiscLanes x)
    {
        (Vector<double> twos, Vector<long> exponent) = Nearest(x.centre, 1 / Disc.LogTwoHigh);
        Vector<double> first = Fused(twos, All(-Disc.LogTwoHigh), x.centre);
        Vector<double> t = Fused(twos, All(-Disc.LogTwoLow), first);
        Vector<double> rest = t * Polynomial(Disc.ExprelCoefficients(0)[..Disc.ExpTerms], t);
        Vector<double> error =
            (Vector.Abs(first) * 2 + Vector.Abs(t) * 7) * Unit + Vector.Abs(twos) * (2 * Disc.ConstantError);
        Vector<long> isReduced = IsBelow(Vector.Abs(x.centre), LargestExpArgument);
        return (Exact(PowerOfTwo(exponent)).Where(isReduced), Make(rest, error * Upward));
    }

    /// <summary>(E4) on thin discs and (E2) on the others.</summary>
    [MethodImpl(Simd.Kernel)]
    public static DiscLanes Exprel(in DiscLanes x, int order)
    {
        DiscLanes value = ExprelAtMidpoint(x, order);
        Vector<long> isThin = IsBelow(x.radius, Thin);
        Vector<double> change = LaneFunctions.Reach(value) * x.radius * (1 + 2 * Thin);
        if (!IsFull(isThin))
        {
            Vector<double> end = x.centre + x.radius;
            DiscLanes beyond = Exact(end + Vector.Abs(end) * (4 * Unit));
            Vector<double> rise = LaneFunctions.Reach(ExprelAtMidpoint(beyond, order) - value);
            change = Vector.ConditionalSelect(isThin, change, rise);
        }

        return value.Widen(change);
    }

    [MethodImpl(Simd.Kernel)]
    private static DiscLanes ExprelAtMidpoint(in DiscLanes x, int order)
    {
        // (E3)
        Vector<long> isSmall = IsBelow(Vector.Abs(x.centre), 0.5);
        DiscLanes series = Make(Polynomial(Disc.ExprelCoefficients(order), x.centre), All(4 * Unit) + x.radius * 0);
        if (IsFull(isSmall))
        {
            return series;
        }

        // (E1)
        (DiscLanes scale, DiscLanes rest) = SplitExp(x);
        DiscLanes power = scale + scale * rest;
        DiscLanes inverse = Reciprocal(x.Midpoint);
        DiscLanes value = (power - Exact(All(1))) * inverse;
        for (int n = 1; n <= order; n++)
        {
            value = (power - Exact(All(n)) * value) * inverse;
        }

        return Select(isSmall, series, value);
    }
}
