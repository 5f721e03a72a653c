using System.Globalization;
using System.Numerics;

namespace Certode.Arbitrary.Json;

/// <summary>Text that gives back the very same binary number, at any exponent.</summary>
internal static class ExactText
{
    private const string PowerMark = "*2^";
    private const string Infinite = "inf";

    /// <summary>A decimal has up to one digit for each bit of the mantissa and each unit of the exponent.</summary>
    private const int MaxDecimalLength = 20_000;

    public static string Of(BigFloat value) =>
        value.BitLength + Math.Abs(value.Exponent) <= MaxDecimalLength
            ? value.ToRational().ToString()
            : string.Create(CultureInfo.InvariantCulture, $"{value.Mantissa}{PowerMark}{value.Exponent}");

    public static string Of(Magnitude value) => value.IsFinite ? Of(value.ToBigFloat()) : Infinite;

    /// <summary>The value of the text; null if the text is not exactly a binary number.</summary>
    public static BigFloat? ReadBinary(string text)
    {
        if (text.Split(PowerMark) is [string first, string second])
        {
            return ReadScaled(first, second);
        }

        bool isBinary = Rational.TryParse(text, out Rational value) && value.Denominator.IsPowerOfTwo;
        return isBinary ? new BigFloat(value.Numerator, 1 - value.Denominator.GetBitLength()) : null;
    }

    /// <summary>A ball that holds the value of the text, and is exact if that is a binary number.</summary>
    public static Ball ReadBall(string text) =>
        ReadBinary(text) is { } value ? Ball.Exact(value, Ball.PrecisionFor(text)) : Ball.Parse(text);

    /// <summary>The value of the text, rounded up.</summary>
    public static Magnitude ReadBound(string text)
    {
        if (text == Infinite)
        {
            return Magnitude.Infinity;
        }

        if (ReadBinary(text) is { Sign: >= 0 } exact)
        {
            return exact.UpperMagnitude;
        }

        Ball value = ReadBall(text);
        return value.IsNegative
            ? throw DecimalNumber.Refusal(text, "a bound cannot be negative")
            : value.UpperMagnitude;
    }

    private static BigFloat? ReadScaled(string mantissaText, string exponentText)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign;
        return
            BigInteger.TryParse(mantissaText, Style, CultureInfo.InvariantCulture, out BigInteger mantissa)
            && long.TryParse(exponentText, Style, CultureInfo.InvariantCulture, out long exponent)
            && exponent is >= -BigFloat.ExponentLimit and <= BigFloat.ExponentLimit
            ? new BigFloat(mantissa, exponent)
            : null;
    }
}
