namespace Certode.Reports;

/// <summary>The legend of a plot. It is HTML under the picture, so that it wraps on a phone and hides no data.</summary>
internal static class PlotLegend
{
    public static Html ToHtml(Plot plot)
    {
        Html[] entries = [.. plot.Curves.Where(curve => curve.Name.ToString().Length > 0).Select(Entry)];
        return entries.Length == 0 ? "" : Html.Of($"<ul class=\"legend\">{Html.Join("", entries)}</ul>\n");
    }

    private static Html Entry(Curve curve)
    {
        bool proved = curve.Evidence == Evidence.Proved;
        Html sample = curve.IsJoined
            ? Html.Of($"<path d=\"M0 5H24\" stroke-width=\"2\" stroke-dasharray=\"{(proved ? "none" : "6 3")}\"/>")
            : Html.Of($"<circle cx=\"12\" cy=\"5\" r=\"3\" fill=\"{(proved ? curve.Colour : "none")}\"/>");
        return Html.Of(
            $"<li><svg width=\"24\" height=\"10\" stroke=\"{curve.Colour}\" aria-hidden=\"true\">{sample}</svg>{curve.Name}</li>"
        );
    }
}
