using System.Numerics;
using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// A finite angle as <paramref name="Quarters"/>·π/2 + <paramref name="Rest"/>, modulo two turns (I3).
/// </summary>
internal readonly record struct ReducedAngle(int Quarters, PairBall Rest)
{
    /// <summary>Below this size, three doubles of π/2 leave an error under 2^-125.</summary>
    private const double QuickLimit = 1 << 30;

    /// <summary>What the two doubles of <see cref="PairFunctions.HalfPi"/> lack.</summary>
    internal static PairBall HalfPiTail => new(-1.4973849048591698e-33, 0, 1e-49);

    public static ReducedAngle Of(double x)
    {
        if (Math.Abs(x) >= QuickLimit)
        {
            return OfLarge(x);
        }

        PairBall halfPi = PairFunctions.HalfPi;
        double quarters = Math.Round(x / halfPi.High);
        if (quarters == 0)
        {
            return new(0, x);
        }

        // The leading product is taken off in its two exact parts, so that the cancellation costs no accuracy.
        double product = quarters * halfPi.High;
        PairBall rest = (PairBall)x - product - Math.FusedMultiplyAdd(quarters, halfPi.High, -product);
        return new((int)quarters & 7, rest - (PairBall)quarters * halfPi.Low - quarters * HalfPiTail);
    }

    /// <summary>
    /// False only if no angle of <paramref name="quarter"/> quarter turns, modulo a turn, lies strictly between two
    /// angles that are less than five quarter turns apart.
    /// </summary>
    public static bool MayPass(ReducedAngle start, ReducedAngle end, int quarter)
    {
        int first = start.Quarters + (start.Rest.ToInterval().Lower >= 0 ? 1 : 0);
        int last = end.Quarters - (end.Rest.ToInterval().Upper <= 0 ? 1 : 0);
        return ((quarter - first) & 3) < ((last - first + 1) & 7);
    }

    private static ReducedAngle OfLarge(double x)
    {
        int bits = Math.ILogB(x) + 192;
        Ball angle = Ball.FromDouble(x, bits),
            halfPi = Ball.Pi(bits).ScaleByPowerOfTwo(-1);
        BigInteger quarters = (angle / halfPi).Midpoint.ToInteger(0, Rounding.Nearest);
        return new(
            (int)(quarters & 7),
            PairBall.FromBall(angle - Ball.Exact(new BigFloat(quarters, 0), bits) * halfPi)
        );
    }
}
