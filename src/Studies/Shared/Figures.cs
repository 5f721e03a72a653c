using System.Globalization;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>Short text for figures that are read, not computed with.</summary>
internal static class Figures
{
    /// <summary>So many significant digits, with an exponent only where it helps.</summary>
    public static string Of(double value, int digits = 3)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0"
                : double.IsNaN(value) ? "nan"
                : value > 0 ? "inf"
                : "-inf";
        }

        double rounded = double.Parse(
            value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(rounded)) + 1e-12);
        return exponent is >= -3 and <= 4
            ? Fixed(value, Math.Max(0, digits - 1 - exponent))
            : (value < 0 ? "-" : "") + Power(Math.Log10(Math.Abs(value)), digits);
    }

    public static string Of(Magnitude value, int digits = 3) => value.IsZero ? "0" : FromLog10(value.Log10(), digits);

    public static string FromLog10(double log10, int digits = 3) =>
        Math.Abs(log10) < 300 || !double.IsFinite(log10) ? Of(Math.Pow(10, log10), digits) : Power(log10, digits);

    public static string Fixed(double value, int decimals)
    {
        string text = value.ToString("F" + decimals, CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyExcept("-0.") ? text : text.TrimStart('-');
    }

    /// <summary>A slope with its standard error.</summary>
    public static string Slope(LineFit fit, int decimals = 2) =>
        $"{Fixed(fit.Slope, decimals)} ± {Fixed(fit.SlopeError, decimals)}";

    /// <summary>
    /// A time moved toward the start until four digits of its distance remain, so that a proved horizon stays proved.
    /// </summary>
    public static string Time(Rational time, Rational from)
    {
        Rational length = Rational.Abs(time - from);
        if (length.IsZero)
        {
            return time.ToString();
        }

        Rational unit = Rational.Pow(10, (int)Math.Floor(RoundNumbers.Log10(length)) - 3);
        return (from + (unit * Rational.Floor(length / unit) * (time - from).Sign)).ToString();
    }

    /// <summary>A number as it is, with a small power of ten written as one.</summary>
    public static string Exact(Rational value) =>
        Math.Round(RoundNumbers.Log10(value)) is var exponent and < -3 && value == Rational.Pow(10, (int)exponent)
            ? $"1e{Fixed(exponent, 0)}"
            : value.ToString();

    /// <summary>A power of ten that is proved to be at least the bound.</summary>
    public static string PowerAbove(Magnitude bound)
    {
        if (bound.IsZero || !bound.IsFinite)
        {
            return Of(bound);
        }

        int exponent = (int)
            Math.Clamp(Math.Floor(bound.Log10()), -Rational.MaxDecimalExponent, Rational.MaxDecimalExponent);
        while (!(bound <= RoundNumbers.Size(Rational.Pow(10, exponent))))
        {
            exponent++;
        }

        return $"1e{Fixed(exponent, 0)}";
    }

    private static string Power(double log10, int digits)
    {
        double exponent = Math.Floor(log10),
            mantissa = Math.Round(Math.Pow(10, log10 - exponent), digits - 1);
        (mantissa, exponent) = mantissa >= 10 ? (1, exponent + 1) : (mantissa, exponent);
        return $"{Fixed(mantissa, digits - 1)}e{Fixed(exponent, 0)}";
    }
}
