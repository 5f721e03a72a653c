using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Certode.Reports.Tests;

public partial class PageTests
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    [Fact]
    public void TextStaysTextEverywhere()
    {
        const string Text = "<script>a&\"b\"\u0001\ud800</script>";
        Plot plot = new Plot(Text, PlotAxis.Linear(Text), PlotAxis.Log10(Text)).Line(
            Text,
            [(0, 0), (1, 1)],
            Evidence.Proved
        );

        string page = new Page(Text)
            .Claim(Text, true)
            .Section(Text)
            .Paragraph(Html.Of($"<b>{Text}</b>"))
            .Listing(Text)
            .Table(
                [Text],
                [
                    [Text, Html.Number(Text)],
                ]
            )
            .Figures(plot)
            .Provenance(Text)
            .ToString();

        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain('\u0001', page);
        Assert.Contains("<b>&lt;script&gt;a&amp;&quot;b&quot;\uFFFD\uFFFD&lt;/script&gt;</b>", page);
    }

    [Fact]
    public void LogarithmicAxesReachFarPastDoubles()
    {
        string[] exponents = Scripts(
            new Plot("", PlotAxis.Linear("t"), PlotAxis.Log10("y")).Line("", [(0, -4000), (1, 4000)], Evidence.Proved)
        );

        Assert.Contains("4000", exponents);
        Assert.Contains("−4000", exponents);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 5)]
    [InlineData(1e12, 1e12 + 3)]
    [InlineData(1, 1 + 1e-15)]
    [InlineData(-1e300, 1e300)]
    [InlineData(1e-310, 3e-310)]
    [InlineData(-2e-200, -1e-200)]
    public void EveryRangeHasDistinctTicksAndAVisibleCurve(double low, double high)
    {
        var scale = new AxisScale(PlotAxis.Linear("y"), [low, high], 0.04);
        string[] ticks =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(i => scale.Label((Math.Ceiling(scale.Minimum / scale.Step) + i) * scale.Step)),
        ];
        XElement svg = Draw(
            new Plot("", PlotAxis.Linear("t"), PlotAxis.Linear("y")).Line("", [(0, low), (1, high)], Evidence.Proved)
        );

        Assert.Equal(3, ticks.Distinct().Count());
        Assert.All(ticks, tick => Assert.InRange(tick.Length, 1, 8));
        Assert.InRange(scale.Map(low), scale.Minimum, scale.Maximum);
        Assert.InRange(scale.Map(high), scale.Minimum, scale.Maximum);
        Assert.Contains(svg.Descendants(Svg + "polyline"), line =>
            line.Attribute("style").Value.Contains("rgb(0,114,178)")
        );
    }

    [Fact]
    public void AMillionPointsGiveASmallPlotThatKeepsItsSpike()
    {
        var random = new Random(1);
        Plot plot = new Plot("", PlotAxis.Linear("t"), PlotAxis.Linear("y")).Line(
            "",
            Enumerable.Range(0, 1_000_000).Select(i => ((double)i, i == 654_321 ? 1.5 : random.NextDouble())),
            Evidence.Proved
        );

        Assert.InRange(PlotRenderer.ToSvg(plot, "p").Length, 10_000, 400_000);
        Assert.Contains((654_321, 1.5), plot.Curves[0].Thinned(100));
    }

    [Fact]
    public void PlotsOfOnePageShareNoName()
    {
        Plot plot = new Plot("", PlotAxis.Linear("t"), PlotAxis.Linear("y")).Line(
            "",
            [(0, 0), (1, 1)],
            Evidence.Proved
        );
        string page = new Page("").Figures(plot, plot).ToString();

        string[] names = [.. Name().Matches(page).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(names);
        Assert.Equal(names.Distinct(), names);
        Assert.All(names, name => Assert.Contains($"url(#{name})", page));
    }

    [Fact]
    public void APlotWithNothingToDrawIsLeftOut()
    {
        Plot plot = new Plot("", PlotAxis.Linear("t"), PlotAxis.Log10("y")).Line(
            "",
            [(0, double.NegativeInfinity)],
            Evidence.Proved
        );

        Assert.DoesNotContain("<figure>", new Page("").Figures(plot).ToString());
    }

    [Fact]
    public void CsvQuotesTextAndDisarmsFormulas()
    {
        var output = new StringWriter();

        CsvTable.Write(
            output,
            ["t", "=1+1", "a,\"b\""],
            [
                ["-1", CsvTable.Text("@x"), CsvTable.Text(" -y")],
            ]
        );

        Assert.Equal("t,'=1+1,\"a,\"\"b\"\"\"\n-1,'@x,' -y\n", output.ToString().ReplaceLineEndings("\n"));
    }

    private static XElement Draw(Plot plot) => XElement.Parse(PlotRenderer.ToSvg(plot, "p"));

    private static string[] Scripts(Plot plot) => [.. Draw(plot).Descendants(Svg + "tspan").Select(text => text.Value)];

    [GeneratedRegex(" id=\"([^\"]+)\"")]
    private static partial Regex Name();
}
