using Certode.Arbitrary;

namespace Certode.Studies.Tests;

public class ClaimTests
{
    [Theory]
    [InlineData(43.9, Verdict.Agrees)]
    [InlineData(44.1, Verdict.Differs)]
    [InlineData(35.9, Verdict.Differs)]
    [InlineData(double.NaN, Verdict.NotRun)]
    [InlineData(null, Verdict.NotRun)]
    public void ATimeAgreesWithinATenth(double? ours, object expected) =>
        Assert.Equal(expected, ClaimRules.Near("", "", "40", ours, Basis.Measured).Verdict);

    [Theory]
    [InlineData(0.0019, Verdict.Agrees)]
    [InlineData(0.0002, Verdict.SameOrder)]
    [InlineData(0.011, Verdict.Differs)]
    public void AConstantAgreesWithinAFactorOfTwo(double ours, object expected) =>
        Assert.Equal(expected, ClaimRules.Constant("", "", "0.001", Math.Log10(ours)).Verdict);

    [Theory]
    [InlineData("0", "39.9999", "39.99")]
    [InlineData("0", "-1/3", "-0.3333")]
    [InlineData("1000", "999.000001", "999.0001")]
    [InlineData("5", "5", "5")]
    public void AHorizonIsRoundedTowardTheStart(string from, string time, string expected) =>
        Assert.Equal(expected, Figures.Time(Rational.Parse(time), Rational.Parse(from)));

    [Theory]
    [InlineData(387.9999, "1.00e388")]
    [InlineData(-400.5, "3.16e-401")]
    [InlineData(-0.0001, "1.00")]
    [InlineData(-2, "0.0100")]
    public void FiguresKeepThreeDigits(double log10, string expected) =>
        Assert.Equal(expected, Figures.FromLog10(log10));

    [Fact]
    public void AProvedBoundIsRoundedUp() =>
        Assert.Equal("1e-4", Figures.PowerAbove(Magnitude.FromDouble(1.0000001e-5)));
}
