namespace Certode.Reports;

/// <summary>
/// The legend of a plot. In a page it is HTML under the picture, so that it wraps on a phone and hides no data.
/// </summary>
internal static class PlotLegend
{
    public const int SampleWidth = 40;
    public const int SampleHeight = 12;

    private const int CentreX = SampleWidth / 2;
    private const int CentreY = SampleHeight / 2;

    public static Html ToHtml(Plot plot)
    {
        Html[] entries = [.. plot.Curves.Where(curve => curve.IsNamed).Select(Entry)];
        return entries.Length == 0 ? "" : Html.Of($"<ul class=\"legend\">{Html.Join("", entries)}</ul>\n");
    }

    /// <summary>A short piece of the curve, as SVG.</summary>
    public static Html Sample(Curve curve)
    {
        string dashes = curve.Evidence == Evidence.Proved ? "none" : string.Join(' ', curve.Pattern.Dashes);
        Html line = curve.IsJoined
            ? Html.Of($"<path d=\"M0 {CentreY}H{SampleWidth}\" stroke-width=\"2\" stroke-dasharray=\"{dashes}\"/>")
            : "";
        Html marker = !curve.IsJoined || curve.IsMarkedLine ? Marker(curve) : "";
        return Html.Of($"<g stroke=\"{curve.Colour}\">{line}{marker}</g>");
    }

    private static Html Marker(Curve curve)
    {
        const double Size = Pattern.MarkerSize;
        string fill = curve.Evidence == Evidence.Proved ? curve.Colour : "none";
        if (curve.Pattern.Outline is not { } outline)
        {
            return Html.Of($"<circle cx=\"{CentreX}\" cy=\"{CentreY}\" r=\"{Size}\" fill=\"{fill}\"/>");
        }

        IEnumerable<Html> corners = outline.Select(corner =>
            Html.Of($"{CentreX + (Size * corner.X):0.#},{CentreY + (Size * corner.Y):0.#}")
        );
        return Html.Of($"<polygon points=\"{Html.Join(" ", corners)}\" fill=\"{fill}\"/>");
    }

    private static Html Entry(Curve curve) =>
        Html.Of(
            $"<li><svg width=\"{SampleWidth}\" height=\"{SampleHeight}\" aria-hidden=\"true\">{Sample(curve)}</svg>{curve.Name}</li>"
        );
}
