using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Certode.Reports;

/// <summary>
/// A piece of a page. A string becomes one only by being escaped, so a user's text cannot turn into markup.
/// </summary>
internal readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static implicit operator Html(string text) => new(Escape(text));

    /// <summary>Keeps the literal parts of an interpolated string as markup, and escapes its holes.</summary>
    public static Html Of(Template template) => new(template.Markup.ToString());

    /// <summary>Markup that Certode itself produced.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Join(string separator, IEnumerable<Html> parts) => new(string.Join(Escape(separator), parts));

    public static Html Code(string text) => Of($"<code>{text}</code>");

    /// <summary>A figure set in the style of its evidence.</summary>
    public static Html Figure(Html figure, Evidence evidence) =>
        Of($"<span class=\"{ClassOf(evidence)}\">{figure}</span>");

    /// <summary>The label "proved" or "estimate".</summary>
    public static Html Badge(Evidence evidence) =>
        Of($"<span class=\"badge {ClassOf(evidence)}\">{ClassOf(evidence)}</span>");

    /// <summary>Sets a number such as <c>1.3e-33</c> with a raised exponent.</summary>
    public static Html Number(string text)
    {
        int mark = text.AsSpan().IndexOfAny('e', 'E');
        string plain = text.Replace('-', '−');
        return
            mark > 0
            && long.TryParse(
                text.AsSpan(mark + 1),
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out long exponent
            )
            ? Of(
                $"{plain[..mark]}<span class=\"power\">×10<sup>{(exponent < 0 ? "−" : "")}{Math.Abs(exponent)}</sup></span>"
            )
            : plain;
    }

    /// <summary>Replaces control characters and broken surrogates, which neither HTML nor SVG can hold.</summary>
    public static string Printable(string text)
    {
        var result = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool forbidden =
                (Rune.IsControl(rune) && rune.Value is not ('\n' or '\t')) || rune.Value is 0xFFFE or 0xFFFF;
            result.Append((forbidden ? Rune.ReplacementChar : rune).ToString());
        }

        return result.ToString();
    }

    public override string ToString() => markup ?? "";

    private static string ClassOf(Evidence evidence) => evidence == Evidence.Proved ? "proved" : "estimate";

    private static string Escape(string text) =>
        new StringBuilder(Printable(text))
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;")
            .ToString();

    /// <summary>The compiler's view of the argument of <see cref="Of"/>.</summary>
    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Markup { get; } = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => Markup.Append(markup);

        public void AppendFormatted(Html part) => Markup.Append(part.markup);

        public void AppendFormatted<T>(T value, string? format = null) =>
            Markup.Append(
                Escape(
                    value is IFormattable number
                        ? number.ToString(format, CultureInfo.InvariantCulture)
                        : value?.ToString() ?? ""
                )
            );
    }
}
