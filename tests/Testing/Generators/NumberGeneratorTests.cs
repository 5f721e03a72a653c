using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Intervals;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using Interval = Certode.Intervals.Interval;

namespace Certode.Testing.Tests;

public class NumberGeneratorTests
{
    [Property(Arbitrary = [typeof(Arbitraries)], Replay = "1,3")]
    public Property AProductHoldsTheProductsOfPoints(Ball left, Ball right) =>
        Prop.ForAll(left.Points().ToArbitrary(), right.Points().ToArbitrary(), (x, y) =>
            left.Contains(x) && (left * right).Contains(x * y)
        );

    [Property(Arbitrary = [typeof(Arbitraries)], Replay = "1,3", MaxTest = 10)]
    public bool IntervalsAndProblemsAreFoundByType(Interval interval, TestProblem problem) =>
        (interval * Interval.One).Equals(interval) && problem.InitialValues().Length == problem.Dimension;

    [Fact]
    public void BallsAreOfEveryKind()
    {
        Ball[] balls = Arbitraries.Balls().Draw(300);

        Assert.All(balls, ball => Assert.True(ball.IsFinite && ball.Midpoint.BitLength <= ball.Precision));
        Assert.Contains(balls, ball => ball.IsExact && ball.IsNegative);
        Assert.Contains(balls, ball => !ball.IsExact && ball.ContainsZero);
        Assert.Contains(balls, ball => !ball.IsExact && ball.ProvedDigits > 30);
        Assert.Contains(balls, ball => ball.ToDouble() > 1e100);
    }

    [Fact]
    public void IntervalsAreOfEveryKind()
    {
        Interval[] intervals = Arbitraries.Intervals().Draw(300);

        Assert.Contains(intervals, interval => interval.IsEmpty);
        Assert.Contains(intervals, interval => interval.IsSingleton);
        Assert.Contains(intervals, interval => interval.IsEntire);
        Assert.Contains(intervals, interval => interval.IsFinite && interval.Lower < 0 && interval.Upper > 0);
    }

    [Fact]
    public void BallsShrinkToTheSimplestThatStillFails()
    {
        var balls = Arbitraries.Balls();

        Assert.All(balls.Draw(60).Where(ball => !ball.IsExact), ball =>
            Assert.Equal("0 +/- 1", balls.Smallest(ball, simpler => !simpler.IsExact).ToString().Replace("1.0", "1"))
        );
        Assert.All(balls.Draw(60).Where(ball => ball.IsNegative), ball =>
            Assert.Equal("-1", balls.Smallest(ball, simpler => simpler.IsNegative).ToString())
        );
    }

    [Fact]
    public void IntervalsShrinkToTheSimplestThatStillFails()
    {
        var intervals = Arbitraries.Intervals();

        Assert.All(intervals.Draw(100), interval =>
            Assert.Equal(Interval.Zero, intervals.Smallest(interval, _ => true))
        );
        Assert.Equal(new Interval(-1, 0), intervals.Smallest(Interval.Entire, interval => interval.Lower < 0));
    }
}
