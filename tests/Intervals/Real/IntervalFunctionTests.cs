using System.Numerics;
using Certode.Arbitrary;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.IntervalCases;

namespace Certode.Intervals.Tests;

/// <summary>
/// Each range is held against balls, which share no series or reduction with intervals, at the points where it is
/// extreme.
/// </summary>
public class IntervalFunctionTests
{
    private const int Bits = 160;

    // Beyond ±2000 the exponential functions have left the range of doubles, and a ball of them could leave its own.
    private static readonly Dictionary<
        string,
        (Func<Interval, Interval> OnInterval, Func<Ball, Ball> OnBall, double From, double To)
    > Monotone = new()
    {
        ["exp"] = (Interval.Exp, Ball.Exp, -2000, 2000),
        ["log"] = (Interval.Log, Ball.Log, double.Epsilon, double.MaxValue),
        ["log10"] = (Interval.Log10, Ball.Log10, double.Epsilon, double.MaxValue),
        ["asin"] = (Interval.Asin, Ball.Asin, -1, 1),
        ["acos"] = (Interval.Acos, Ball.Acos, -1, 1),
        ["atan"] = (Interval.Atan, Ball.Atan, double.MinValue, double.MaxValue),
        ["sinh"] = (Interval.Sinh, Ball.Sinh, -2000, 2000),
        ["cosh"] = (Interval.Cosh, Ball.Cosh, -2000, 2000),
        ["tanh"] = (Interval.Tanh, Ball.Tanh, -700, 700),
    };

    public static TheoryData<string> MonotoneNames => [.. Monotone.Keys];

    [Theory]
    [MemberData(nameof(MonotoneNames))]
    public void FunctionsMonotoneOnEachSideOfZeroAreWithinOneUlp(string name)
    {
        var function = Monotone[name];
        Seeded.ForAll(
            Bounded.Select(x => Interval.Intersect(x, new(function.From, function.To))).Where(x => !x.IsEmpty),
            150,
            x =>
                AssertRange(
                    function.OnInterval(x),
                    Ends(x)
                        .Append(0)
                        .Where(x.Contains)
                        .Select(end => Tightest(bits => function.OnBall(Ball.FromDouble(end, bits))))
                )
        );
    }

    [Fact]
    public void CircularFunctionsAreWithinOneUlp() => Seeded.ForAll(Bounded, 400, x =>
        {
            int[] quarters = QuartersWithin(x);
            AssertRange(
                Interval.Sin(x),
                AtEnds(Ball.Sin).Concat(quarters.Select(quarter => (Interval)(quarter % 2 * (2 - quarter))))
            );
            AssertRange(
                Interval.Cos(x),
                AtEnds(Ball.Cos).Concat(quarters.Select(quarter => (Interval)((quarter + 1) % 2 * (1 - quarter))))
            );
            AssertRange(Interval.Tan(x), quarters.Any(int.IsOddInteger) ? [Interval.Entire] : AtEnds(Ball.Tan));
            Assert.True(new Interval(-1, 1).Contains(Interval.Hull(Interval.Sin(x), Interval.Cos(x))));

            IEnumerable<Interval> AtEnds(Func<Ball, Ball> function) =>
                Ends(x).Distinct().Select(end => Tightest(bits => function(Ball.FromDouble(end, bits))));
        });

    [Fact]
    public void AnglesOffTheCutAreWithinOneUlp() =>
        Seeded.ForAll(Pairs.Where(pair => pair.X.Lower > 0 || !pair.Y.Contains(0.0)), 200, pair =>
            AssertRange(Interval.Atan2(pair.Y, pair.X), Corners(pair.Y, pair.X, Ball.Atan2))
        );

    [Fact]
    public void RealPowersAreWithinOneUlp()
    {
        // The exponent is aimed at a result from beyond underflow to beyond overflow.
        var cases =
            from x in Bounded.Where(x => x.Lower > 0 && x.UpperMagnitude < 1e300)
            from logs in Bounded.Where(logs => logs.UpperMagnitude < 1000)
            select (x, y: logs / Interval.FromDouble(Math.Max(1e-16, Ends(x).Max(end => Math.Abs(Math.Log(end))))));
        Seeded.ForAll(cases, 200, test => AssertRange(Interval.Pow(test.x, test.y), Corners(test.x, test.y, Ball.Pow)));
    }

    [Fact]
    public void WholePowersAreWithinOneUlp()
    {
        var cases = Bounded.Zip(
            Gen.OneOf(Gen.Choose(-9, 9), Gen.Choose(-1100, 1100), Gen.Elements(int.MinValue, int.MaxValue))
        );
        Seeded.ForAll(cases.Where(test => test.Item2 >= 0 || !test.Item1.Contains(0.0)), 300, test =>
        {
            (Interval x, int exponent) = test;
            AssertRange(
                Interval.Pow(x, exponent),
                Ends(x)
                    .Append(0)
                    .Where(x.Contains)
                    .Select(end => Tightest(bits => Ball.Pow(Ball.FromDouble(end, bits), exponent)))
            );
        });
    }

    private static IEnumerable<Interval> Corners(Interval x, Interval y, Func<Ball, Ball, Ball> function) =>
        from first in Ends(x).Distinct()
        from second in Ends(y).Distinct()
        select Tightest(bits => function(Ball.FromDouble(first, bits), Ball.FromDouble(second, bits)));

    /// <summary>
    /// Raises the precision until the ball lies between two neighbouring doubles, or is so small that it must be on
    /// one.
    /// </summary>
    private static Interval Tightest(Func<int, Ball> value)
    {
        Ball ball = default;
        foreach (int bits in (int[])[Bits, 4 * Bits, 28 * Bits])
        {
            ball = value(bits);
            Interval enclosure = Interval.FromBall(ball);
            if (enclosure.Upper <= Math.BitIncrement(enclosure.Lower))
            {
                return enclosure;
            }
        }

        Assert.True(ball.Radius < ball.UpperMagnitude.ScaleByPowerOfTwo(-27 * Bits));
        return Interval.FromDouble(ball.ToDouble());
    }

    /// <summary>Each k mod 4 for which kπ/2 lies in the interval.</summary>
    private static int[] QuartersWithin(Interval x)
    {
        Ball halfPi = Ball.Pi(1300) / 2;
        BigInteger first = (Ball.FromDouble(x.Lower) / halfPi).Midpoint.ToInteger(0, Rounding.Ceiling);
        BigInteger last = (Ball.FromDouble(x.Upper) / halfPi).Midpoint.ToInteger(0, Rounding.Floor);
        return [.. from step in Enumerable.Range(0, 4) where first + step <= last select (int)((first + step) & 3)];
    }

    private static void AssertRange(Interval actual, IEnumerable<Interval> extremes) =>
        Ulps.AssertEncloses(actual, extremes.Aggregate(Interval.Hull), 1);
}
