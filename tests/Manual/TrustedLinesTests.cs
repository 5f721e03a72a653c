using System.Globalization;
using System.Text.RegularExpressions;

namespace Certode.Manual.Tests;

/// <summary>The manual's table of trusted folders is true. </summary>
public class TrustedLinesTests
{
    private const double AllowedDrift = 0.1;
    private const int Rounding = 100;

    private static readonly Page Map = new("docs/internals/README.md");
    private static readonly Regex Row = new(
        @"(?<=^\| `(?<folder>src/[\w/]+)` \| )[\d,]+(?= \|)",
        RegexOptions.Multiline
    );

    [Fact]
    public void TheManualNamesEachTrustedFolderWithItsLines()
    {
        Dictionary<string, int> lines = CountLines();
        if (Page.IsUpdating)
        {
            Map.Text = Row.Replace(Map.Text, row => Rounded(lines[FolderOf(row)]));
        }

        MatchCollection rows = Row.Matches(Map.Text);

        Assert.Equal(lines.Keys.Order(), rows.Select(FolderOf).Order());
        Assert.All(rows, row => AssertIsNear(row, lines[FolderOf(row)]));
    }

    private static Dictionary<string, int> CountLines() =>
        Repository
            .ProductFiles()
            .Where(Repository.IsTrusted)
            .GroupBy(Repository.TrustedFolderOf, file => File.ReadLines(Path.Join(Repository.Root, file)).Count())
            .ToDictionary(folder => folder.Key, folder => folder.Sum());

    private static string FolderOf(Match row) => row.Groups["folder"].Value;

    private static string Rounded(int lines) =>
        ((lines + Rounding / 2) / Rounding * Rounding).ToString("N0", CultureInfo.InvariantCulture);

    private static void AssertIsNear(Match row, int lines)
    {
        int stated = int.Parse(row.Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
        Assert.True(
            Math.Abs(stated - lines) <= Math.Max(AllowedDrift * lines, Rounding),
            $"{FolderOf(row)} holds {lines} lines, not {stated}. {Page.UpdateAdvice}"
        );
    }
}
