using System.Globalization;
using System.Numerics;

namespace Certode.Arbitrary.Tests;

public class RationalTests
{
    [Seeded]
    public void FieldLawsHoldInLowestTerms(Rational a, Rational b, Rational c)
    {
        Rational result = a * (b + c);
        Assert.Equal((a * b) + (a * c), result);
        Assert.Equal(a, a - b + b);
        Assert.Equal(a, b.IsZero ? a : a / b * b);
        Assert.Equal((a - b).Sign, a.CompareTo(b));
        Assert.True(
            result.Denominator.Sign > 0 && BigInteger.GreatestCommonDivisor(result.Numerator, result.Denominator).IsOne
        );
    }

    [Seeded]
    public void TextReadsBack(Rational a) => Assert.Equal(a, Rational.Parse(a.ToString()));

    [Theory]
    [InlineData("0.1", 1, 10)]
    [InlineData(" -8/3 ", -8, 3)]
    [InlineData(".5D+1", 5, 1)]
    [InlineData("\u22122.5e-1/3", -1, 12)]
    public void NumbersAreReadExactly(string text, int above, int below) =>
        Assert.Equal(new Rational(above, below), Rational.Parse(text));

    [Theory]
    [InlineData("0.1")]
    [InlineData("9007199254740993")]
    [InlineData("2.4703282292062328e-324")]
    [InlineData("2.4703282292062327e-324")]
    [InlineData("-2.2250738585072011e-308")]
    [InlineData("1.797693134862315808e308")]
    public void TheDoubleIsNearest(string text) =>
        Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), Rational.Parse(text).ToDouble());
}
