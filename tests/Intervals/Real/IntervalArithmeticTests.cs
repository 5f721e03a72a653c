using Certode.Arbitrary;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.IntervalCases;

namespace Certode.Intervals.Tests;

public class IntervalArithmeticTests
{
    [Fact]
    public void SumsDifferencesAndProductsAreTightest() => Seeded.ForAll(Pairs, 1500, pair =>
        {
            AssertTightest(pair.X + pair.Y, Corners(pair.X, pair.Y, (x, y) => x + y));
            AssertTightest(pair.X - pair.Y, Corners(pair.X, pair.Y, (x, y) => x - y));
            AssertTightest(pair.X * pair.Y, Corners(pair.X, pair.Y, (x, y) => x * y));
            AssertTightest(Interval.Min(pair.X, pair.Y), Corners(pair.X, pair.Y, Rational.Min));
            AssertTightest(Interval.Max(pair.X, pair.Y), Corners(pair.X, pair.Y, Rational.Max));
        });

    [Fact]
    public void QuotientsAreTightest() => Seeded.ForAll(Pairs.Where(pair => !pair.Y.Contains(0.0)), 1500, pair =>
        {
            AssertTightest(pair.X / pair.Y, Corners(pair.X, pair.Y, (x, y) => x / y));
            AssertTightest(Interval.Reciprocal(pair.Y), Corners(1, pair.Y, (x, y) => x / y));
        });

    [Fact]
    public void FusedMultiplyAddIsTightest() => Seeded.ForAll(Pairs.Zip(Numbers), 500, test =>
        {
            ((Interval x, Interval y), double free) = test;
            foreach (double z in new[] { free, -x.Lower * y.Lower }.Where(double.IsFinite))
            {
                AssertTightest(
                    Interval.FusedMultiplyAdd(x, y, Interval.FromDouble(z)),
                    Corners(x, y, (a, b) => a * b + Rational.FromDouble(z))
                );
            }
        });

    [Fact]
    public void SquaresAndAbsoluteValuesAreTightest() => Seeded.ForAll(Bounded, 1000, x =>
        {
            Rational[] extremes = [.. Ends(x).Append(0).Where(x.Contains).Select(Rational.FromDouble)];
            AssertTightest(Interval.Square(x), [.. extremes.Select(value => value * value)]);
            AssertTightest(Interval.Abs(x), [.. extremes.Select(Rational.Abs)]);
            AssertTightest(-x, [.. extremes.Select(value => -value)]);
        });

    [Fact]
    public void RootsAreTightest() => Seeded.ForAll(Bounded.Where(x => x.Lower > 0), 1000, x =>
        {
            Interval root = Interval.Sqrt(x);
            Assert.True(
                Square(root.Lower) <= Rational.FromDouble(x.Lower)
                    && Rational.FromDouble(x.Lower) < Square(Math.BitIncrement(root.Lower))
            );
            Assert.True(
                Square(root.Upper) >= Rational.FromDouble(x.Upper)
                    && Rational.FromDouble(x.Upper) > Square(Math.BitDecrement(root.Upper))
            );

            static Rational Square(double value) => Rational.Pow(Rational.FromDouble(value), 2);
        });

    [Fact]
    public void ConversionsAreTightest() => Seeded.ForAll(Numbers.Zip(Numbers.Where(value => value != 0)), 500, test =>
        {
            (Rational first, Rational second) = (Rational.FromDouble(test.Item1), Rational.FromDouble(test.Item2));
            AssertTightest(Interval.FromRational(first / second), [first / second]);
            Ball ball = Ball.FromDouble(test.Item1).Widen(Magnitude.FromDouble(test.Item2));
            AssertTightest(Interval.FromBall(ball), [first - second, first + second]);
        });

    [Fact]
    public void MeasuresAndBallsCoverTheInterval() => Seeded.ForAll(Bounded, 500, x =>
        {
            Rational[] ends = [.. Ends(x).Select(Rational.FromDouble)];
            Rational midpoint = Rational.FromDouble(x.Midpoint);
            Assert.Equal(((ends[0] + ends[1]) / 2).ToDouble(), x.Midpoint, double.Epsilon);
            AssertLeastAbove(x.Radius, Rational.Max(midpoint - ends[0], ends[1] - midpoint));
            AssertLeastAbove(x.Width, ends[1] - ends[0]);
            Assert.All(ends, end => Assert.True(x.ToBall().Contains(end)));
        });

    private static Rational[] Corners(Interval x, Interval y, Func<Rational, Rational, Rational> operation) =>
        [
            .. from first in Ends(x)
            from second in Ends(y)
            select operation(Rational.FromDouble(first), Rational.FromDouble(second)),
        ];

    private static void AssertTightest(Interval actual, Rational[] extremes)
    {
        AssertLeastAbove(actual.Upper, extremes.Max());
        AssertLeastAbove(-actual.Lower, -extremes.Min());
    }

    private static void AssertLeastAbove(double bound, Rational value)
    {
        Assert.True(IsAtLeast(bound), $"{bound:R} is too small");
        Assert.False(IsAtLeast(Math.BitDecrement(bound)), $"{bound:R} is too large");

        bool IsAtLeast(double end) => double.IsFinite(end) ? Rational.FromDouble(end) >= value : end > 0;
    }
}
