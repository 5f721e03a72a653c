using System.Diagnostics.CodeAnalysis;

namespace Certode.Arbitrary;

// The digits are read exactly; the rest is ball arithmetic (docs/internals/arithmetic.md, A10).
public readonly partial struct Ball : ISpanParsable<Ball>
{
    private const long MaxDecimalExponent = 400_000_000_000_000;

    /// <summary>
    /// A ball of so many bits that holds a decimal (<c>0.1</c>, <c>1e-3</c>), a fraction (<c>8/3</c>), or all of a
    /// range (<c>1 +/- 1e-6</c>, <c>1 ± 1/3</c>, or Arb's <c>[3.14 +/- 0.01]</c>). The text is the same in every
    /// culture.
    /// </summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Ball Parse(string s, int precision)
    {
        ArgumentNullException.ThrowIfNull(s);
        return Read(s, Checked(precision), out Ball value) is { } cause ? throw DecimalNumber.Refusal(s, cause) : value;
    }

    /// <summary>
    /// As <see cref="Parse(string, int)"/>, with enough bits for every digit of the text, and at least 64.
    /// </summary>
    public static Ball Parse(string s) => Parse(s, PrecisionFor(s));

    /// <summary>As <see cref="Parse(string, int)"/>, but returns false for bad text.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, int precision, out Ball result) =>
        Read(s, Checked(precision), out result) is null;

    /// <summary>As <see cref="Parse(string)"/>, but returns false for bad text.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, out Ball result) =>
        TryParse(s, PrecisionFor(s), out result);

    static Ball IParsable<Ball>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<Ball>.TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Ball result) =>
        TryParse(s, out result);

    static Ball ISpanParsable<Ball>.Parse(ReadOnlySpan<char> s, IFormatProvider? provider) => Parse(s.ToString());

    static bool ISpanParsable<Ball>.TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out Ball result) =>
        TryParse(s.ToString(), out result);

    internal static int PrecisionFor(ReadOnlySpan<char> text) =>
        (int)Math.Clamp((text.Length * 10L / 3) + 8, DefaultPrecision, 1 << 20);

    private static string? Read(ReadOnlySpan<char> text, int bits, out Ball value)
    {
        text = WithoutBrackets(text.Trim());
        int mark = text.IndexOf("+/-"),
            markLength = mark < 0 ? 1 : 3;
        mark = mark < 0 ? text.IndexOf('±') : mark;
        Ball radius = Zero;
        string? cause = ReadQuotient(mark < 0 ? text : text[..mark], bits, out value)
            ?? (mark < 0 ? null : ReadRadius(text[(mark + markLength)..], out radius));
        value = cause is null ? value.Widen(radius.UpperMagnitude) : Zero;
        return cause;
    }

    // Arb puts a ball in brackets, and leaves out a midpoint that says nothing.
    private static ReadOnlySpan<char> WithoutBrackets(ReadOnlySpan<char> text)
    {
        if (text is not ['[', .., ']'])
        {
            return text;
        }

        ReadOnlySpan<char> inside = text[1..^1].Trim();
        return inside is "nan +/- inf" ? "0 +/- inf"
            : inside.StartsWith("+/-") ? string.Concat("0", inside)
            : inside;
    }

    private static string? ReadRadius(ReadOnlySpan<char> text, out Ball radius)
    {
        radius = Indeterminate;
        return text.Trim() is "inf"
            ? null
            : ReadQuotient(text, DefaultPrecision, out radius) ?? (radius.IsNegative ? "its radius is negative" : null);
    }

    private static string? ReadQuotient(ReadOnlySpan<char> text, int bits, out Ball value)
    {
        int slash = text.IndexOf('/');
        DecimalNumber below = new(1, 0);
        string? cause = DecimalNumber.Read(
            slash < 0 ? text : text[..slash],
            MaxDecimalExponent,
            out DecimalNumber above
        )
            ?? (slash < 0 ? null : DecimalNumber.Read(text[(slash + 1)..], MaxDecimalExponent, out below))
            ?? (below.Digits.IsZero ? "it divides by zero" : null);

        // With room for every digit, a value that fits the precision comes out exact.
        int working = bits + (int)(above.Digits.GetBitLength() + below.Digits.GetBitLength()) + 16;
        long power = above.Exponent - below.Exponent;
        value =
            cause is not null || above.Digits.IsZero
                ? Exact(0, bits)
                : (
                    DecimalNumber.Scale(new(above.Digits, 0), power, working) / Exact(new(below.Digits, 0), working)
                ).Rounded(bits);
        return cause ?? (value.IsFinite ? null : "it is too large");
    }
}
