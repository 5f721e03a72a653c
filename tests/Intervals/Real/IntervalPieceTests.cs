using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Intervals.Tests;

public class IntervalPieceTests
{
    private static Gen<double> Ends =>
        Gen.Frequency(
            (1, Gen.Constant(0.0)),
            (4, Seeded.Signed(Seeded.Scaled(-3, 3))),
            (1, Seeded.Signed(Seeded.Scaled(-1074, 1023)))
        );

    private static Gen<Interval> Bounded => Ends.Zip(Ends, (a, b) => new Interval(Math.Min(a, b), Math.Max(a, b)));

    [Fact]
    public void TheHalvesMeetAndMakeTheWhole() =>
        Seeded.ForAll(
            Gen.OneOf(Bounded, Gen.Elements(Interval.Entire, Interval.Parse("[1, inf]"), Interval.Parse("[-inf, 0]"))),
            500,
            x =>
            {
                (Interval lower, Interval upper) = x.Bisect();
                Assert.Equal(
                    (x.Lower, x.Midpoint, x.Midpoint, x.Upper),
                    (lower.Lower, lower.Upper, upper.Lower, upper.Upper)
                );
            }
        );

    [Fact]
    public void EveryQuotientLiesInOneOfThePieces() => Seeded.ForAll(Bounded.Zip(Bounded), 1000, pair =>
        {
            (Interval x, Interval y) = pair;
            (Interval first, Interval second) = Interval.DivideToPair(x, y);
            Assert.True(first.Precedes(second));
            foreach (Rational above in Points(x))
            {
                foreach (Rational below in Points(y).Where(point => !point.IsZero))
                {
                    Interval quotient = Interval.FromRational(above / below);
                    Assert.True(first.Contains(quotient) || second.Contains(quotient));
                }
            }
        });

    [Theory]
    [InlineData("[1, 2]", "[-1, 4]", "[-inf, -1]", "[0.25, inf]")]
    [InlineData("[-2, -1]", "[-1, 4]", "[-inf, -0.25]", "[1, inf]")]
    [InlineData("[1, 2]", "[0, 4]", "[0.25, inf]", "[empty]")]
    [InlineData("[1, 2]", "[2, 4]", "[0.25, 1]", "[empty]")]
    [InlineData("[1, 2]", "[0]", "[empty]", "[empty]")]
    [InlineData("[0, 2]", "[0, 1]", "[entire]", "[empty]")]
    [InlineData("[empty]", "[-1, 1]", "[empty]", "[empty]")]
    [InlineData("[1, inf]", "[entire]", "[-inf, 0]", "[0, inf]")]
    public void ThePiecesAreTightest(string x, string y, string first, string second) =>
        Assert.Equal(
            (Interval.Parse(first), Interval.Parse(second)),
            Interval.DivideToPair(Interval.Parse(x), Interval.Parse(y))
        );

    [Fact]
    public void FormattedEndsLieJustOutside() =>
        Seeded.ForAll(Bounded.Zip(Gen.Elements('G', 'F', 'E').Zip(Gen.Choose(1, 25))), 1000, test =>
        {
            (Interval x, (char letter, int digits)) = test;
            Rational[] ends = [.. x.ToString($"{letter}{digits}", null)[1..^1].Split(", ").Select(Rational.Parse)];
            Rational lower = Rational.FromDouble(x.Lower);
            Rational upper = Rational.FromDouble(x.Upper);
            Rational place = Rational.Pow(10, letter == 'G' ? 1 - digits : -digits);
            Assert.InRange(lower - ends[0], 0, place * (letter == 'F' ? 1 : Rational.Abs(lower)));
            Assert.InRange(ends[1] - upper, 0, place * (letter == 'F' ? 1 : Rational.Abs(upper)));
        });

    [Fact]
    public void FormatsAndArbsTextReadAsExpected()
    {
        Assert.Equal(
            "[3.141, 3.142] [3.14E+000, 3.15E+000] [3.1, 3.2]",
            $"{Interval.Pi:F3} {Interval.Pi:E2} {Interval.Pi:G2}"
        );
        Assert.Equal("[-inf, 0.50] [empty]", $"{Interval.Parse("[-inf, 0.5]"):F2} {Interval.Empty:F2}");
        Assert.Equal(new Interval(-0.25, 0.25), Interval.Parse("[+/- 2.5e-1]"));
        Assert.Equal((Interval.Empty, Interval.Empty), Interval.Empty.Bisect());
    }

    private static Rational[] Points(Interval x) =>
        [
            .. new[] { x.Lower, x.Midpoint, x.Upper, double.Epsilon, -double.Epsilon }
                .Where(x.Contains)
                .Select(Rational.FromDouble),
        ];
}
