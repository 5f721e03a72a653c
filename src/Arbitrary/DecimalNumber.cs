using System.Globalization;
using System.Numerics;

namespace Certode.Arbitrary;

/// <summary>The exact number <paramref name="Digits"/> * 10^<paramref name="Exponent"/>, and its text.</summary>
internal readonly partial record struct DecimalNumber(BigInteger Digits, long Exponent)
{
    private const int MaxLength = 250_000;
    private const int MaxPaddingOfExactText = 40;

    /// <summary>Reads one decimal. Returns null, or why the text is not one.</summary>
    public static string? Read(ReadOnlySpan<char> text, long exponentLimit, out DecimalNumber number)
    {
        number = default;
        text = text.Trim();
        if (text.Length > MaxLength)
        {
            return "it has more than 250,000 characters";
        }

        int sign = TakeSign(ref text),
            mark = text.IndexOfAny("eEdD");
        ReadOnlySpan<char> body = mark < 0 ? text : text[..mark],
            power = mark < 0 ? "0" : text[(mark + 1)..];
        int powerSign = TakeSign(ref power),
            point = body.IndexOf('.');
        string digits = point < 0 ? body.ToString() : string.Concat(body[..point], body[(point + 1)..]);
        if (!IsDigits(digits) || !IsDigits(power))
        {
            return "expected a decimal such as 0.25 or 1e-3, or a fraction such as 8/3";
        }

        if (
            !long.TryParse(power, NumberStyles.None, CultureInfo.InvariantCulture, out long exponent)
            || exponent > exponentLimit
        )
        {
            return "its exponent is beyond ±" + exponentLimit.ToString("N0", CultureInfo.InvariantCulture);
        }

        BigInteger size = BigInteger.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);
        number = new(sign * size, (powerSign * exponent) - (point < 0 ? 0 : digits.Length - point));
        return null;
    }

    public static FormatException Refusal(string text, string cause) =>
        new($"'{(text.Length > 60 ? text[..60] + "..." : text)}' is not a number: {cause}.");

    public Rational ToRational()
    {
        BigInteger power = BigInteger.Pow(10, checked((int)Math.Abs(Exponent)));
        return Exponent >= 0 ? Digits * power : new Rational(Digits, power);
    }

    /// <summary>
    /// Text without trailing zeros in the fraction, and without an exponent unless that saves many zeros.
    /// </summary>
    public string ToExactText()
    {
        string all = Size(),
            digits = all.TrimEnd('0');
        long exponent = Exponent + all.Length - digits.Length;
        return Digits.IsZero
            ? "0"
            : Format(
                digits,
                exponent,
                exponent <= MaxPaddingOfExactText && exponent + digits.Length >= -MaxPaddingOfExactText
            );
    }

    /// <summary>Text that shows every digit, and no trailing zero that is not one of them.</summary>
    public override string ToString()
    {
        string digits = Size();
        return Digits.IsZero ? "0" : Format(digits, Exponent, Exponent <= 0 && Exponent + digits.Length > -4);
    }

    private static bool IsDigits(ReadOnlySpan<char> text)
    {
        foreach (char character in text)
        {
            if (!char.IsAsciiDigit(character))
            {
                return false;
            }
        }

        return !text.IsEmpty;
    }

    private static int TakeSign(ref ReadOnlySpan<char> text)
    {
        bool negative = text is ['-' or '\u2212', ..];
        text = negative || text is ['+', ..] ? text[1..] : text;
        return negative ? -1 : 1;
    }

    private string Size() => BigInteger.Abs(Digits).ToString(CultureInfo.InvariantCulture);

    private string Format(string digits, long exponent, bool plain)
    {
        long whole = exponent + digits.Length;
        string text =
            !plain
                ? (digits.Length > 1 ? digits.Insert(1, ".") : digits)
                    + "e"
                    + (whole - 1).ToString(CultureInfo.InvariantCulture)
            : exponent >= 0 ? digits + new string('0', (int)exponent)
            : whole > 0 ? digits.Insert((int)whole, ".")
            : "0." + new string('0', (int)-whole) + digits;
        return Digits.Sign < 0 ? "-" + text : text;
    }
}
