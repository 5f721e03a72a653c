using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Intervals.Tests;

/// <summary>
/// Rounding to doubles would hide a fault in a radius of 2^-70, so these radii are checked before it.
/// </summary>
public class PairBallTests
{
    private const int Bits = 400;

    private static Gen<PairBall> Balls =>
        from high in Seeded.Signed(Seeded.Scaled(-8, 8))
        from low in Seeded.Signed(Seeded.Scaled(-60, -55))
        from radius in Gen.OneOf(Gen.Constant(0.0), Seeded.Scaled(-110, -3))
        select new PairBall(high, high * low, Math.Abs(high) * radius);

    [Fact]
    public void ArithmeticHoldsItsValuesAtTheEnds() => Seeded.ForAll(Balls.Two(), 300, pair =>
        {
            (PairBall x, PairBall y) = pair;
            foreach ((Ball a, Ball b) in from a in Ends(x) from b in Ends(y) select (a, b))
            {
                Assert.True(ToBall(x + y).Contains(a + b) && ToBall(x - y).Contains(a - b));
                Assert.True(ToBall(x * y).Contains(a * b) && ToBall(x / y).Contains(a / b));
                Assert.True(ToBall(PairBall.Sqrt(x.High < 0 ? -x : x)).Contains(Ball.Sqrt(Ball.Abs(a))));
            }
        });

    [Fact]
    public void FunctionsHoldTheirValuesToSeventyBits() => Seeded.ForAll(Seeded.Signed(Seeded.Scaled(-8, 8)), 200, x =>
        {
            Ball exact = Ball.FromDouble(x, Bits);
            (PairBall growth, PairBall decay, int twos) = PairFunctions.Exp(x);
            AssertClose(growth, Ball.Exp(exact).ScaleByPowerOfTwo(-twos));
            AssertClose(decay, Ball.Exp(-exact).ScaleByPowerOfTwo(twos));
            AssertClose(PairFunctions.Log(Math.Abs(x) * 1.1), Ball.Log(Ball.FromDouble(Math.Abs(x) * 1.1, Bits)));
            AssertClose(PairFunctions.Angle(1, x), Ball.Atan2(1, exact));
            AssertClose(PairFunctions.Odd(x % 0.79, -1), Ball.Sin(Ball.FromDouble(x % 0.79, Bits)));
            AssertClose(PairFunctions.Even(x % 0.79, -1), Ball.Cos(Ball.FromDouble(x % 0.79, Bits)));
        });

    [Fact]
    public void ReductionKeepsTheAngle() => Seeded.ForAll(IntervalCases.Numbers, 200, x =>
        {
            ReducedAngle angle = ReducedAngle.Of(x);
            Ball halfPi = Ball.Pi(1400) / 2,
                shifted = Ball.FromDouble(x) - angle.Quarters * halfPi;
            Ball doubleTurns = Ball.Exact(
                new BigFloat((shifted / (8 * halfPi)).Midpoint.ToInteger(0, Rounding.Nearest), 0),
                1400
            );
            Assert.True(ToBall(angle.Rest).Overlaps(shifted - doubleTurns * 8 * halfPi));
            Assert.InRange(angle.Rest.Radius, 0, Math.ScaleB(Math.Abs(angle.Rest.High), -62));
        });

    [Fact]
    public void ConstantsHoldTheirValues()
    {
        PairBall halfPi = PairFunctions.HalfPi;
        Assert.True(ToBall(halfPi).Contains(Ball.Pi(Bits) / 2));
        Assert.True(
            ToBall(ReducedAngle.HalfPiTail).Contains(Ball.Pi(Bits) / 2 - ToBall(new(halfPi.High, halfPi.Low, 0)))
        );
        Assert.True(ToBall(PairFunctions.LogTwo).Contains(Ball.Log(Ball.FromDouble(2, Bits))));
        Assert.True(ToBall(PairFunctions.LogTen).Contains(Ball.Log(Ball.FromDouble(10, Bits))));
        Assert.Equal(Interval.FromBall(Ball.Pi(Bits)), Interval.Pi);
    }

    private static Ball ToBall(PairBall x) =>
        (Ball.FromDouble(x.High, Bits) + Ball.FromDouble(x.Low)).Widen(Magnitude.FromDouble(x.Radius));

    private static Ball[] Ends(PairBall x) =>
        [
            ToBall(new(x.High, x.Low, 0)) - Ball.FromDouble(x.Radius),
            ToBall(new(x.High, x.Low, 0)) + Ball.FromDouble(x.Radius),
        ];

    private static void AssertClose(PairBall actual, Ball exact)
    {
        Assert.True(ToBall(actual).Contains(exact));
        Assert.InRange(actual.Radius, 0, Math.ScaleB(Math.Abs(actual.High), -70));
    }
}
