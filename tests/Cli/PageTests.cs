using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Certode.Cli.Tests;

/// <summary>A page agrees with itself, and with the files of its figures.</summary>
public sealed class PageTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("lorenz --to 5 --digits 20")]
    [InlineData("pendulum --to 1 --digits 3")]
    [InlineData("van-der-pol --to 1 --set x=2+/-0.01")]
    public void TheHeadlineGivesTheLargestRadiusOfTheTableAndItsTime(string arguments)
    {
        string page = Workspace.Run(["solve", .. arguments.Split(' '), "--report", "-"]).Output;
        string claim = Regex.Match(page, "<p class=\"claim.*?</p>").Value;
        string table = Regex.Match(page, "<table>.*?</table>", RegexOptions.Singleline).Value;
        double headline = Number(Regex.Match(claim, "within <b>(.*?)</b>").Groups[1].Value);
        IEnumerable<string> radii = table
            .Split("</tr>")[1..^1]
            .Select(row => row[row.LastIndexOf("<td", StringComparison.Ordinal)..]);
        Assert.Equal(
            radii
                .Take(
                    Workspace
                        .Run(["solve", .. arguments.Split(' '), "--json", "-"])
                        .Json.GetProperty("budget")
                        .EnumerateObject()
                        .Count()
                )
                .Max(Number),
            headline
        );
        Assert.Contains(". At <i>t</i>", claim);
    }

    [Fact]
    public void AHorizonThatTheEndCutOffIsDrawnAsSuch()
    {
        string page = Workspace.Run("study", "computability", "lorenz", "--to", "2", "--report", "-").Output;
        Assert.Contains(
            "at least",
            string.Concat(Regex.Matches(page, "</svg>.*?<figcaption>", RegexOptions.Singleline))
        );
    }

    [Fact]
    public void EachFigureIsAFileWhoseCurvesDifferWithoutColour()
    {
        string folder = workspace.PathOf("figures");
        string page = Workspace
            .Run("solve", "lorenz", "--to", "2", "--every", "1", "--report", "-", "--figures", folder)
            .Output;
        string[] files = Directory.GetFiles(folder);
        Assert.Equal(Regex.Count(page, "<figure>"), files.Length);

        string[][] legends = [.. files.Select(Samples)];
        Assert.Contains(legends, legend => legend.Length >= 3);
        Assert.All(legends, legend => Assert.Equal(legend.Distinct(), legend));
        Assert.Equal(2, Workspace.Run("solve", "lorenz", "--figures", files[0]).Code);
    }

    private static string[] Samples(string file) =>
        [
            .. XElement
                .Load(file)
                .Elements()
                .Where(entry => entry.Name.LocalName == "g")
                .Select(entry => Regex.Replace(entry.FirstNode.ToString(), @"#\w{6}|rgb\(.*?\)", "")),
        ];

    private static double Number(string html)
    {
        string text = Regex.Replace(Regex.Replace(html, "(&nbsp;|\\s)*×(&nbsp;|\\s)*10<sup>", "e"), "<.*?>", "");
        return double.Parse(text.Replace('−', '-'), CultureInfo.InvariantCulture);
    }
}
