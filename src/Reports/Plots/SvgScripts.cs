using System.Text.RegularExpressions;

namespace Certode.Reports;

/// <summary>
/// Sets <c>10^{400}</c> and <c>S_{D}</c> in SVG. OxyPlot would place each part by its own guess at the font, and they
/// overlap; so the scripts pass through it between private characters, and the browser places them.
/// </summary>
internal static partial class SvgScripts
{
    private const string Raise = "\uE000",
        Lower = "\uE001",
        End = "\uE002";

    public static string Hide(string text) =>
        Script()
            .Replace(Clean(text), script => (script.Value[0] == '^' ? Raise : Lower) + script.Groups[1].Value + End);

    public static string Plain(string text) => Script().Replace(Clean(text), " $1");

    public static string Show(string svg) =>
        Hidden()
            .Replace(svg, script =>
            {
                int shift = script.Groups[1].Value == Raise ? -6 : 4;
                string rest =
                    script.Groups[3].Length > 0
                        ? FormattableString.Invariant($"<tspan dy=\"{-shift}\">{script.Groups[3].Value}</tspan>")
                        : "";
                return FormattableString.Invariant(
                    $"<tspan dy=\"{shift}\" font-size=\"11\">{script.Groups[2].Value}</tspan>{rest}"
                );
            });

    /// <summary>The text without the private characters.</summary>
    public static string Visible(string text) => Marks().Replace(text, "");

    private static string Clean(string text) => Visible(Html.Printable(text));

    [GeneratedRegex(@"[\^_]\{([^{}]*)\}")]
    private static partial Regex Script();

    [GeneratedRegex($"([{Raise}{Lower}])([^{End}<]*){End}([^{Raise}{Lower}<]*)")]
    private static partial Regex Hidden();

    [GeneratedRegex($"[{Raise}{Lower}{End}]")]
    private static partial Regex Marks();
}
