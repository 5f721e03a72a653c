using System.Xml.Linq;

namespace Certode.Reports;

/// <summary>A plot as an SVG file for a paper. The legend is drawn in it, and the caption is its title.</summary>
internal static class FigureFile
{
    private const int LineHeight = 18;
    private const int Margin = 16;
    private const int ScriptShift = 4;

    // Names of up to so many letters fit two to a line.
    private const int ShortName = 22;

    public static string ToSvg(Plot plot)
    {
        const int Width = PlotRenderer.Width;
        Curve[] named = [.. plot.Curves.Where(curve => curve.IsNamed)];
        int columns = named.All(curve => Parse(curve.Name).Value.Length <= ShortName) ? 2 : 1;
        int height = PlotRenderer.Height + (LineHeight * ((named.Length + columns - 1) / columns)) + ScriptShift;
        IEnumerable<Html> legend = named.Select(
            (curve, index) =>
                Entry(
                    curve,
                    Margin + (index % columns * Width / columns),
                    PlotRenderer.Height + ScriptShift + (index / columns * LineHeight)
                )
        );
        return Html.Of(
                $"""
                <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height}" viewBox="0 0 {Width} {height}" font-family="Arial, Helvetica, sans-serif">
                <title>{Plain(Parse(plot.Caption))}</title>
                <rect width="{Width}" height="{height}" fill="white"/>
                {Html.Trusted(PlotRenderer.ToSvg(plot, "plot", isNested: true))}
                {Html.Join("\n", legend)}
                </svg>

                """
            )
            .ToString();
    }

    private static Html Entry(Curve curve, int x, int y) =>
        Html.Of(
            $"<g transform=\"translate({x},{y})\">{PlotLegend.Sample(curve)}<text x=\"{PlotLegend.SampleWidth + 6}\" y=\"{PlotLegend.SampleHeight - 1}\" font-size=\"13\">{Lettering(Parse(curve.Name))}</text></g>"
        );

    // The one entity of our pages that XML lacks is spelled out.
    private static XElement Parse(Html text) =>
        XElement.Parse(
            $"<text>{text.ToString().Replace("&nbsp;", "\u00A0", StringComparison.Ordinal)}</text>",
            LoadOptions.PreserveWhitespace
        );

    private static string Plain(XNode node) =>
        node switch
        {
            XElement { Name.LocalName: "sup" } power => "^" + power.Value,
            XElement { Name.LocalName: "sub" } index => "_" + index.Value,
            XElement other => string.Concat(other.Nodes().Select(Plain)),
            _ => ((XText)node).Value,
        };

    private static Html Lettering(XNode node)
    {
        if (node is not XElement element)
        {
            return ((XText)node).Value;
        }

        Html inner = Html.Join("", element.Nodes().Select(Lettering));
        bool isBadge = element.Attribute("class")?.Value.StartsWith("badge", StringComparison.Ordinal) == true;
        return element.Name.LocalName switch
        {
            "i" => Html.Of($"<tspan font-style=\"italic\">{inner}</tspan>"),
            "sup" => Script(inner, -ScriptShift),
            "sub" => Script(inner, ScriptShift),
            _ => isBadge ? Html.Of($"({inner})") : inner,
        };
    }

    // Not every viewer knows baseline-shift. A space of no width carries the shift back.
    private static Html Script(Html text, int shift) =>
        Html.Of($"<tspan dy=\"{shift}\" font-size=\"10\">{text}</tspan><tspan dy=\"{-shift}\">\u200B</tspan>");
}
