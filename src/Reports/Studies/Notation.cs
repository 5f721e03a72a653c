using System.Text.RegularExpressions;

namespace Certode.Reports;

/// <summary>
/// Sets the symbols and numbers in the studies' own plain text for a page. It is not for a user's text.
/// </summary>
internal static partial class Notation
{
    public static Html ToHtml(string text) =>
        Html.Trusted(
            Symbol()
                .Replace(((Html)text).ToString(), match => (
                        match.Value switch
                        {
                            ['^', .. var power] => Html.Of($"<sup>{power.Trim('(', ')')}</sup>"),
                            [var letter, '_', .. var index] => Html.Of($"{letter}<sub>{index}</sub>"),
                            ['C', var index] => Html.Of($"C<sub>{index}</sub>"),
                            var number => Html.Number(number),
                        }
                    ).ToString())
        );

    [GeneratedRegex(@"\b(S_(C2|[CDG])|z_T|C[123])\b|\^(p|\(γT\))|(?<![\w.])(-?\d+(\.\d+)?e-?\d+|-\d+(\.\d+)?)\b")]
    private static partial Regex Symbol();
}
