using Certode.Arbitrary;
using FsCheck.Fluent;

namespace Certode.Intervals.Tests;

public class IntervalTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData(2, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(1, double.NaN)]
    [InlineData(Infinity, Infinity)]
    [InlineData(-Infinity, -Infinity)]
    public void EndsThatHoldNoNumberAreRefused(double lower, double upper) =>
        Assert.Throws<ArgumentException>(() => new Interval(lower, upper));

    [Theory]
    [InlineData("[1, 2]", 1, 2)]
    [InlineData("0.1", 0.09999999999999999, 0.1)]
    [InlineData(" [ −1/4 , 1e400 ] ", -0.25, Infinity)]
    [InlineData("[-Infinity, 1e-400]", -Infinity, double.Epsilon)]
    [InlineData("[3,]", 3, Infinity)]
    [InlineData("[2.5]", 2.5, 2.5)]
    [InlineData("1 +/- 0.5", 0.5, 1.5)]
    [InlineData("1±1/4", 0.75, 1.25)]
    [InlineData("[Entire]", -Infinity, Infinity)]
    public void TextIsReadExactly(string text, double lower, double upper) =>
        Assert.Equal(new Interval(lower, upper), Interval.Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData("[2, 1]")]
    [InlineData("[0.10000000000000000001, 0.1]")]
    [InlineData("1,2")]
    [InlineData("[1, 2, 3]")]
    [InlineData("[1, 2")]
    [InlineData("[inf, inf]")]
    [InlineData("[nan]")]
    [InlineData("empty")]
    [InlineData("1+/--1")]
    [InlineData("1/0")]
    public void BadTextIsRefusedWithItsCause(string text)
    {
        Assert.False(Interval.TryParse(text, out _));
        Assert.StartsWith(
            $"'{text}' is not an interval: ",
            Assert.Throws<FormatException>(() => Interval.Parse(text)).Message
        );
    }

    [Fact]
    public void PrintedEndsStillEnclose() =>
        Seeded.ForAll(IntervalCases.Bounded, 300, x => Ulps.AssertEncloses(Interval.Parse(x.ToString()), x, 2));

    [Fact]
    public void ShortEndsPrintAsTheyAre()
    {
        string[] texts = ["[0, 1.5]", "[-inf, -2]", "[empty]", "[entire]"];
        Assert.Equal(texts, texts.Select(text => Interval.Parse(text).ToString()));
    }

    [Fact]
    public void ZeroEndsHaveTheSignsOfTheStandard()
    {
        Assert.True(double.IsNegative(Interval.Zero.Lower) && double.IsPositive((-Interval.Zero).Upper));
        Assert.Equal(Interval.Zero.GetHashCode(), (-Interval.Zero).GetHashCode());
    }

    [Theory]
    [MemberData(nameof(EdgeCases))]
    public void EdgesOfDomainsAndExactValues(string expected, string actual) => Assert.Equal(expected, actual);

    public static TheoryData<string, string> EdgeCases() =>
        new()
        {
            { "[1, inf]", $"{new Interval(1, 2) / new Interval(0, 1)}" },
            { "[entire]", $"{1 / new Interval(-1, 1)}" },
            { "[empty]", $"{Interval.One / 0}" },
            { "[0, 0]", $"{0 * Interval.Entire}" },
            { "[empty]", $"{Interval.Empty + Interval.Entire}" },
            { "[0, 2]", $"{Interval.Sqrt(new(-4, 4))}" },
            { "[-inf, 0]", $"{Interval.Log(new(-1, 1))}" },
            { "[empty]", $"{Interval.Log(new(-1, 0))}" },
            { "[-1, 1]", $"{Interval.Sin(Interval.Entire)}" },
            { "[-1, 1]", $"{Interval.Tanh(Interval.Entire)}" },
            { "[0, 1]", $"{Interval.Exp(new(-Infinity, 0))}" },
            { "[1, inf]", $"{Interval.Cosh(Interval.Entire)}" },
            { "[empty]", $"{Interval.Atan2(0, 0)}" },
            { $"{Interval.Hull(-Interval.Pi, Interval.Pi)}", $"{Interval.Atan2(new(-1, 0), -1)}" },
            { "[empty]", $"{Interval.Pow(0, Interval.Zero)}" },
            { "[0, inf]", $"{Interval.Pow(new(0.5, 2), new Interval(0, Infinity))}" },
            { "[entire]", $"{Interval.Pow(new(-1, 1), -3)}" },
            { "[-27, 8]", $"{Interval.Pow(new(-3, 2), 3)}" },
            { "[3, 22]", $"{Interval.Log10(new(1000, 1e22))}" },
            { "[entire]", $"{Interval.FromBall(Ball.Indeterminate)}" },
        };

    /// <summary>
    /// Ends are even numbers or infinite, so the whole numbers from −6 to 6 tell any two such sets apart.
    /// </summary>
    [Fact]
    public void SetOperationsAndComparisonsMeanWhatTheySayOfMembers()
    {
        var sets =
            from lower in Gen.Elements(-Infinity, -2, 0, 2)
            from upper in Gen.Elements(-2, 0, 2, Infinity)
            select lower <= upper ? new Interval(lower, upper) : Interval.Empty;
        Seeded.ForAll(sets.Two(), 1500, pair =>
        {
            (Interval x, Interval y) = pair;
            (int[] xs, int[] ys) = (Members(x), Members(y));
            int[] both = [.. xs, .. ys];
            Assert.Equal(xs.Intersect(ys), Members(Interval.Intersect(x, y)));
            Assert.Equal(
                Members(Interval.Entire).Where(n => both.Any(m => m <= n) && both.Any(m => m >= n)),
                Members(Interval.Hull(x, y))
            );
            Assert.Equal(xs.SequenceEqual(ys), x == y);
            Assert.Equal(ys.All(xs.Contains), x.Contains(y));
            Assert.Equal(ys.All(n => x.Contains(n - 0.5) && x.Contains(n + 0.5)), x.ContainsInInterior(y));
            Assert.Equal(xs.Any(ys.Contains), x.Overlaps(y));
            Assert.Equal(xs.All(m => ys.All(n => m <= n)), x.Precedes(y));
            Assert.Equal(xs.All(m => ys.All(n => m < n)), x.StrictlyPrecedes(y));
            Assert.Equal(xs.All(m => ys.Any(n => m <= n)) && ys.All(n => xs.Any(m => m <= n)), x.IsWeaklyLess(y));
            Assert.Equal(xs.All(m => y.Upper > m) && ys.All(n => x.Lower < n), x.IsStrictlyLess(y));
        });

        static int[] Members(Interval set) => [.. Enumerable.Range(-6, 13).Where(n => set.Contains((double)n))];
    }
}
