using System.Globalization;
using System.Numerics;
using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

public class BallTextTests
{
    [Seeded]
    public void PrintedDecimalsEnclose(Ball a, byte extra)
    {
        foreach ((string mid, string rad) in new[] { a.ToDecimal(), a.ToDecimal(1 + (extra % 30)) })
        {
            Assert.All(a.Points(), x => Assert.True(Rational.Abs(x - Rational.Parse(mid)) <= Rational.Parse(rad)));
        }
    }

    [Seeded]
    public void PrintingAddsLittleRadius(Ball a) =>
        Assert.True(
            Rational.Parse(a.ToDecimal().Rad)
                <= (1.12m * a.Radius.ToRational()) + (Rational.Abs(a.Midpoint.ToRational()) * TwoTo(-a.Precision - 2))
        );

    [Seeded(500)]
    public void TextReadsBackToAnEnclosure(Ball a, Extreme far)
    {
        Assert.True(Ball.Parse(a.ToString()).Contains(a));
        Assert.True(
            Ball.TryParse(far.Ball.ToString(), out Ball back)
                ? back.Contains(far.Ball)
                : far.Ball.UpperMagnitude.Exponent >= Magnitude.ExponentLimit - 1
        );
        Assert.Equal(far.Ball.ContainsZero && !far.Ball.IsZero, far.Ball.ToProvedDigits() == "?");
    }

    [Seeded]
    public void ParsingEncloses(Rational centre, Rational spread, byte extra)
    {
        Rational radius = Rational.Abs(spread);
        AssertEncloses(Ball.Parse(centre.ToString(), extra + 1), [centre]);
        AssertEncloses(Ball.Parse($"{centre}+/-{radius}", extra + 1), [centre - radius, centre + radius]);
    }

    [Seeded(2000)]
    public void TryRoundSucceedsExactlyWhenBothEndsAgree(Ball a, byte extra)
    {
        int digits = 1 + (extra % 24);
        Rational lower = Rounded(a.Lower(), digits);
        Assert.Equal(lower == Rounded(a.Upper(), digits), a.TryRound(digits, out string text));
        Assert.True(text is null || (Rational.Parse(text) == lower && (a.IsZero || SignificantDigits(text) == digits)));
    }

    [Seeded]
    public void ProvedDigitsAreCorrectAndNearlyAllThereAre(Moderate sample)
    {
        Ball a = sample.Ball;
        (int digits, string text) = (a.ProvedDigits, a.ToProvedDigits());
        Rational size = Rational.Abs(a.Midpoint.ToRational()),
            radius = a.Radius.ToRational();
        if (a.IsExact)
        {
            Assert.Equal((int.MaxValue, a.Lower()), (digits, Rational.Parse(text)));
            return;
        }

        Assert.True(radius * Rational.Pow(10, digits + 4) > size || digits >= a.Precision);
        Assert.True(digits == 0 || radius * Rational.Pow(10, digits) <= size);
        Assert.All(a.Points(), x =>
            Assert.True(digits == 0 ? text.EndsWith('?') : Rounded(x, digits) == Rational.Parse(text))
        );
    }

    [Theory]
    [InlineData("2.5", 1, "2")]
    [InlineData("-3.5", 1, "-4")]
    [InlineData("0.125", 2, "0.12")]
    [InlineData("999.96", 4, "1000")]
    [InlineData("25e40", 1, "2e41")]
    [InlineData("1", 4, "1.000")]
    [InlineData("1e-99999999999/3", 3, "3.33e-100000000000")]
    [InlineData("2.5+/-1e-30", 1, null)]
    [InlineData("0+/-1e-30", 1, null)]
    public void RoundsTiesAndCarries(string ball, int digits, string expected) =>
        Assert.Equal((expected is not null, expected), (Ball.Parse(ball, 128).TryRound(digits, out string text), text));

    [Theory]
    [InlineData("3.14159 ± 2e-4", "3.14")]
    [InlineData("-5+/-4", "-?")]
    [InlineData("5+/-4", "+?")]
    [InlineData("1+/-2", "?")]
    [InlineData("0 +/- inf", "?")]
    [InlineData("-3/8", "-0.375")]
    public void ShowsOnlyWhatIsProved(string ball, string expected) =>
        Assert.Equal(expected, Ball.Parse(ball).ToProvedDigits());

    [Theory]
    [InlineData("", "expected a decimal")]
    [InlineData("1,5", "expected a decimal")]
    [InlineData("NaN", "expected a decimal")]
    [InlineData("1+/-", "expected a decimal")]
    [InlineData("1+/-1+/-1", "expected a decimal")]
    [InlineData("1/0", "divides by zero")]
    [InlineData("1+/--1", "radius is negative")]
    [InlineData("1e390000000000000", "too large")]
    [InlineData("1e99999999999999999999", "exponent is beyond")]
    public void BadTextIsRefusedWithItsCause(string text, string cause)
    {
        Assert.False(Ball.TryParse(text, out _));
        Assert.Contains(
            cause,
            Assert.Throws<FormatException>(() => Ball.Parse(text)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void GenericInterfacesIgnoreTheCulture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "~");
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = culture;
        try
        {
            Assert.Equal(
                "-3.33e-8 +/- 3.4e-11",
                string.Create(culture, $"{Quotient<Ball>("-0.5e-7", "1.5", culture):G3}")
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void FormattingRefusesAShortBufferAndAnUnknownFormat()
    {
        Assert.False(Ball.Pi(64).TryFormat(new char[5], out _, default, null));
        Assert.Throws<FormatException>(() => Ball.One.ToString("N2", null));
    }

    private static T Quotient<T>(string above, string below, IFormatProvider culture)
        where T : ISpanParsable<T>, IDivisionOperators<T, T, T> =>
        T.Parse(above, culture) / T.Parse(below.AsSpan(), culture);

    private static int SignificantDigits(string text) =>
        text.Split('e')[0].Replace(".", "", StringComparison.Ordinal).TrimStart('-', '0').Length;

    private static Rational Rounded(Rational x, int digits)
    {
        if (x.Sign <= 0)
        {
            return x.IsZero ? x : -Rounded(-x, digits);
        }

        Rational unit = Rational.Pow(
            10,
            (int)(BigInteger.Log10(x.Numerator) - BigInteger.Log10(x.Denominator)) - digits - 2
        );
        while (x / unit >= Rational.Pow(10, digits))
        {
            unit *= 10;
        }

        Rational raised = (x / unit) + 0.5m;
        BigInteger whole = Rational.Floor(raised);
        return unit * (raised.IsInteger && !whole.IsEven ? whole - 1 : whole);
    }
}
