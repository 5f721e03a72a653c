using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

public class BallSetTests
{
    [Seeded]
    public void TheEndsLieJustOutside(Ball a)
    {
        Rational slack = a.UpperMagnitude.ToRational() * TwoTo(-a.Precision - 62);
        Assert.InRange(a.Lower.ToRational(), a.Lower() - slack, a.Lower());
        Assert.InRange(a.Upper.ToRational(), a.Upper(), a.Upper() + slack);
    }

    [Seeded]
    public void MinAndMaxEnclose(Moderate first, Moderate second)
    {
        (Ball a, Ball b) = (first.Ball, second.Ball);
        AssertEncloses(Ball.Min(a, b), a.Points().SelectMany(_ => b.Points(), Rational.Min));
        AssertEncloses(Ball.Max(a, b), a.Points().SelectMany(_ => b.Points(), Rational.Max));
    }

    [Seeded]
    public void AnIntersectionHoldsTheCommonPoints(Ball a, Ball other, sbyte offset)
    {
        BigFloat shift = a.Radius.ToBigFloat() * new BigFloat(offset % 9, -2);
        Ball near = new(BigFloat.AddExact(a.Midpoint, shift), a.Radius, other.Precision);
        foreach (Ball b in new[] { other, near })
        {
            Rational lower = Rational.Max(a.Lower(), b.Lower());
            Rational upper = Rational.Min(a.Upper(), b.Upper());
            Ball? common = Ball.Intersect(a, b);
            Assert.Equal(lower <= upper, common is not null);
            if (common is { } ball)
            {
                AssertEncloses(ball, [lower, upper]);
            }
        }
    }

    [Seeded]
    public void FloorAndCeilingEnclose(Ball a)
    {
        AssertEncloses(Ball.Floor(a), a.Points().Select(x => (Rational)Rational.Floor(x)));
        AssertEncloses(Ball.Ceiling(a), a.Points().Select(x => (Rational)Rational.Ceiling(x)));
    }

    [Fact]
    public void AFloorThatAllPointsShareIsExact()
    {
        Assert.Equal("3", Ball.Floor(Ball.Pi(200)).ToString());
        Assert.Equal("-1", Ball.Floor(new(new(-1, -5000), Magnitude.Zero, 64)).ToString());
        Assert.Equal("0", Ball.Floor(new(new(1, -1), Magnitude.FromDouble(0.499), 64)).ToString());
    }

    [Fact]
    public void AnIndeterminateBallHasNoEndsAndNarrowsNothing()
    {
        Ball unknown = Ball.Indeterminate;
        Assert.Throws<InvalidOperationException>(() => unknown.Lower);
        Assert.Throws<InvalidOperationException>(() => unknown.Upper);
        Assert.All([Ball.Min(unknown, 1), Ball.Max(1, unknown), Ball.Hypot(unknown, 0)], x => Assert.False(x.IsFinite));
        Assert.Equal("2", Ball.Intersect(unknown, 2).ToString());
    }
}
