using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;

namespace Certode.Arbitrary;

public readonly partial struct Rational : IParsable<Rational>
{
    /// <summary>The largest power of ten, in size, that <see cref="Parse(string)"/> accepts.</summary>
    internal const int MaxDecimalExponent = 100_000;

    /// <summary>
    /// Reads a decimal (<c>.5</c>, <c>1e-3</c>, <c>1.0D+00</c>) or a fraction of two (<c>8/3</c>) exactly.
    /// </summary>
    /// <exception cref="FormatException">The text is no such number, or has an exponent beyond ±100,000.</exception>
    public static Rational Parse(string s)
    {
        ArgumentNullException.ThrowIfNull(s);
        return Read(s, out Rational value) is { } cause ? throw DecimalNumber.Refusal(s, cause) : value;
    }

    /// <summary>As <see cref="Parse(string)"/>. The text is the same in every culture.</summary>
    static Rational IParsable<Rational>.Parse(string s, IFormatProvider? provider) => Parse(s);

    /// <summary>As <see cref="Parse(string)"/>, but returns false for bad text.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, out Rational result) => Read(s, out result) is null;

    /// <summary>
    /// As <see cref="Parse(string)"/>, but returns false for bad text. The text is the same in every culture.
    /// </summary>
    static bool IParsable<Rational>.TryParse(
        [NotNullWhen(true)] string? s,
        IFormatProvider? provider,
        out Rational result
    ) => TryParse(s, out result);

    /// <summary>The exact value: a decimal where one ends, and otherwise <c>p/q</c>.</summary>
    public override string ToString()
    {
        int twos = (int)BigInteger.TrailingZeroCount(Denominator);
        BigInteger odd = Denominator >> twos;
        int fives = (int)Math.Round(BigInteger.Log(odd, 5));
        if (BigInteger.Pow(5, fives) != odd)
        {
            return Numerator.ToString(CultureInfo.InvariantCulture)
                + "/"
                + Denominator.ToString(CultureInfo.InvariantCulture);
        }

        int places = Math.Max(twos, fives);
        return new DecimalNumber(
            (Numerator * BigInteger.Pow(5, places - fives)) << (places - twos),
            -places
        ).ToExactText();
    }

    /// <summary>Reads the text. Returns null, or why it is not a number.</summary>
    internal static string? Read(ReadOnlySpan<char> text, out Rational value)
    {
        int slash = text.IndexOf('/');
        Rational divisor = One;
        string? cause = ReadDecimal(slash < 0 ? text : text[..slash], out value)
            ?? (slash < 0 ? null : ReadDecimal(text[(slash + 1)..], out divisor))
            ?? (divisor.IsZero ? "it divides by zero" : null);
        value =
            cause is not null ? Zero
            : slash < 0 ? value
            : value / divisor;
        return cause;
    }

    private static string? ReadDecimal(ReadOnlySpan<char> text, out Rational value)
    {
        string? cause = DecimalNumber.Read(text, MaxDecimalExponent, out DecimalNumber number);
        value = number.ToRational();
        return cause;
    }
}
