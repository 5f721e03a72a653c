using System.Numerics;
using Certode.Arbitrary;

namespace Certode.Intervals.Tests;

public class FarLaneTests
{
    private const int Bits = 400;

    [Theory]
    [InlineData(100)]
    [InlineData(161)]
    [InlineData(-161)]
    [InlineData(1e5)]
    [InlineData(-1e5)]
    public void SigmoidsKeepTheirLanesWhereTheyAreFlat(double x)
    {
        PairLanes lanes = PairLanes.Exact(Vector.Create(x));
        Ball exact = Ball.FromDouble(x, Bits);
        AssertHolds(LaneFunctions.Logistic(lanes), 1 / (1 + Ball.Exp(-exact)));
        AssertHolds(LaneFunctions.Softplus(lanes), Ball.Log(1 + Ball.Exp(exact)));
        AssertHolds(LaneFunctions.Tanh(lanes), Ball.Tanh(exact));
    }

    private static void AssertHolds(PairLanes lanes, Ball truth)
    {
        Assert.InRange(lanes.Radius[0], 0, 1e-22);
        Ball centre = Ball.FromDouble(lanes.Leading[0], Bits);
        Ball rest = Ball.FromDouble((lanes - PairLanes.Exact(lanes.Leading)).Leading[0], Bits);
        Assert.True((centre + rest).Widen(Magnitude.FromDouble(lanes.Radius[0])).Overlaps(truth));
    }
}
