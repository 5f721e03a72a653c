using System.Globalization;
using FsCheck;
using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

public class BallFormatTests
{
    [Seeded]
    public void FixedAndScientificTextHoldsTheBall(Ball a, byte places, bool isFixed)
    {
        string[] parts = a.ToString((isFixed ? "F" : "E") + (places % 70), null).Split(" +/- ");
        Rational mid = Rational.Parse(parts[0]);
        Rational radius = parts.Length == 2 ? Rational.Parse(parts[1]) : 0;
        Rational lastPlace = Rational.Pow(10, -(places % 70)) * (isFixed ? 1 : Rational.Abs(mid));

        Assert.True(mid - radius <= a.Lower() && a.Upper() <= mid + radius);
        Assert.True(radius <= 1.11m * (a.Radius.ToRational() + (lastPlace / 2)));
    }

    // A double with all its bits in use is at no tie this early, where the runtime would round away from zero.
    [Seeded]
    public void TheMidpointIsWrittenAsADoubleIs(NormalFloat number, byte places, bool isFixed)
    {
        double value = Math.BitIncrement(Math.Abs(number.Get) % 1000);
        string format = (isFixed ? "F" : "e") + (places % 12);
        Assert.Equal(
            value.ToString(format, CultureInfo.InvariantCulture),
            Ball.FromDouble(value).ToString(format, null).Split(' ')[0]
        );
    }

    [Theory]
    [InlineData("2.5", "F3", "2.500")]
    [InlineData("1e30", "F0", "1000000000000000000000000000000")]
    [InlineData("-1/3", "F", "-0.33 +/- 0.0034")]
    [InlineData("3.14159265358979", "G5", "3.1416 +/- 7.4e-6")]
    [InlineData("3.14159265358979", "E2", "3.14E+000 +/- 0.0016")]
    [InlineData("0", "E2", "0.00E+000")]
    [InlineData("9.9996", "E3", "1.000E+001 +/- 0.00041")]
    [InlineData("0 +/- inf", "F1", "0.0 +/- inf")]
    [InlineData("1.26e1000000000", "F1", "1.3E+1000000000 +/- 4.1e999999998")]
    public void FormatsReadAsExpected(string value, string format, string expected) =>
        Assert.Equal(expected, Ball.Parse(value, 128).ToString(format, null));

    [Theory]
    [InlineData("[3.14 +/- 0.01]", "3.13", "3.15")]
    [InlineData(" [-1.25e+3 +/- 2.50e-1] ", "-1250.25", "-1249.75")]
    [InlineData("[+/- 1.5e-5]", "-1.5e-5", "1.5e-5")]
    public void ArbsTextIsRead(string text, string lower, string upper) =>
        AssertEncloses(Ball.Parse(text), [Rational.Parse(lower), Rational.Parse(upper)]);

    [Theory]
    [InlineData("[+/- inf]")]
    [InlineData("[nan +/- inf]")]
    public void ArbsUnboundedBallsAreIndeterminate(string text) => Assert.False(Ball.Parse(text).IsFinite);

    [Theory]
    [InlineData("[]")]
    [InlineData("[1, 2]")]
    [InlineData("[1 +/- 2")]
    [InlineData("[[1]]")]
    [InlineData("[nan +/- 1]")]
    public void OtherBracketsAreRefused(string text) => Assert.False(Ball.TryParse(text, out _));
}
