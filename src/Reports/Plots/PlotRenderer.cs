using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Certode.Reports;

/// <summary>
/// Draws a <see cref="Plot"/> as SVG. Nothing else touches OxyPlot, which therefore loads only for a page.
/// </summary>
internal static partial class PlotRenderer
{
    // Small enough that the lettering stays legible when the picture is scaled to a phone.
    public const int Width = 440;
    public const int Height = 310;

    private const int MarkersOnLine = 8;
    private const double LineWidth = 2;

    // These two bound the size of a plot, whatever the length of the run: 12 bytes a point, 110 a marker.
    private const int LinePointsPerPlot = 24_000;
    private const int MarkersPerPlot = 2_000;

    /// <param name="plot">A plot that is not empty.</param>
    /// <param name="id">Unique in the page, which all its pictures share as one space of names.</param>
    /// <param name="isNested">Whether it goes into another SVG, which then fixes its size.</param>
    public static string ToSvg(Plot plot, string id, bool isNested = false)
    {
        using var stream = new MemoryStream();
        var measurer = new Measurer();
        using var context = new SvgRenderContext(
            stream,
            Width,
            Height,
            isDocument: false,
            measurer,
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true
        );
        IPlotModel model = Model(plot);
        model.Update(updateData: true);
        model.Render(context, new OxyRect(0, 0, Width, Height));
        context.Complete();
        context.Flush();
        if (model is PlotModel drawn && drawn.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A plot could not be drawn: " + failure.Message, failure);
        }

        XElement svg = XElement.Parse(Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\uFEFF'));
        if (isNested)
        {
            svg.SetAttributeValue("width", Width);
            svg.SetAttributeValue("height", Height);
        }

        return ForPage(svg, plot, id);
    }

    private static PlotModel Model(Plot plot)
    {
        (double X, double Y)[] drawn = [.. plot.Curves.SelectMany(curve => curve.Points).Where(Curve.IsDrawable)];
        var horizontal = new AxisScale(plot.Horizontal, drawn.Select(point => point.X), padding: 0.03);
        var vertical = new AxisScale(plot.Vertical, drawn.Select(point => point.Y), padding: 0.04);
        var model = new PlotModel
        {
            DefaultFont = "Arial",
            DefaultFontSize = 14,
            Padding = new OxyThickness(6, 8, 14, 4),
            PlotAreaBorderColor = OxyColor.FromRgb(0x53, 0x5b, 0x65),
            Axes = { Axis(horizontal, AxisPosition.Bottom), Axis(vertical, AxisPosition.Left) },
        };
        foreach (Curve curve in plot.Curves)
        {
            // A line through one point would not show.
            bool joined = curve.IsJoined && curve.Points.Where(Curve.IsDrawable).Distinct().Skip(1).Any();
            int share =
                (joined ? LinePointsPerPlot : MarkersPerPlot)
                / Math.Max(1, plot.Curves.Count(other => other.IsJoined == joined));
            LineSeries series = Series(curve, joined);
            series.Points.AddRange(
                curve
                    .Thinned(Math.Max(16, share))
                    .Select(point =>
                        Curve.IsDrawable(point)
                            ? new DataPoint(Position(horizontal, point.X), Position(vertical, point.Y))
                            : DataPoint.Undefined
                    )
            );
            model.Series.Add(series);
            if (joined && curve.IsMarkedLine)
            {
                LineSeries markers = Series(curve, joined: false);
                int stride = Math.Max(1, series.Points.Count / MarkersOnLine);
                markers.Points.AddRange(series.Points.Where((_, index) => index % stride == stride / 2));
                model.Series.Add(markers);
            }
        }

        return model;
    }

    // Browsers drop a line with an end millions of pixels away.
    private static double Position(AxisScale scale, double coordinate)
    {
        double reach = 1000 * (scale.Maximum - scale.Minimum);
        return Math.Clamp(scale.Map(coordinate), scale.Minimum - reach, scale.Maximum + reach);
    }

    private static LinearAxis Axis(AxisScale scale, AxisPosition position) =>
        new()
        {
            Position = position,
            Title = SvgScripts.Hide(scale.Title),
            ClipTitle = false,
            AxisTitleDistance = position == AxisPosition.Left ? 20 : 10,
            Minimum = scale.Minimum,
            Maximum = scale.Maximum,
            MajorStep = scale.Step,
            MinorStep = scale.Step,
            MajorTickSize = 4,
            MinorTickSize = 0,
            LabelFormatter = tick => SvgScripts.Hide(scale.Label(tick)),
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.FromRgb(0xe6, 0xe8, 0xeb),
        };

    private static LineSeries Series(Curve curve, bool joined)
    {
        OxyColor colour = OxyColor.Parse(curve.Colour);
        bool proved = curve.Evidence == Evidence.Proved;
        ScreenPoint[]? outline = curve.Pattern.Outline?.Select(corner => new ScreenPoint(corner.X, corner.Y)).ToArray();
        return new LineSeries
        {
            Color = colour,
            StrokeThickness =
                !joined ? 0
                : curve.IsThin ? 0.8
                : LineWidth,
            Dashes = proved || curve.IsThin ? null : [.. curve.Pattern.Dashes.Select(length => length / LineWidth)],
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.7,
            MarkerType =
                joined ? MarkerType.None
                : outline is null ? MarkerType.Circle
                : MarkerType.Custom,
            MarkerOutline = outline,
            MarkerSize = Pattern.MarkerSize,
            MarkerStroke = colour,
            MarkerFill = proved ? colour : OxyColors.White,
        };
    }

    private static string ForPage(XElement svg, Plot plot, string id)
    {
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", SvgScripts.Plain($"{plot.Vertical.Title} against {plot.Horizontal.Title}"));
        svg.SetAttributeValue("font-family", "Arial, Helvetica, sans-serif");
        svg.Descendants().Attributes("font-family").Remove();
        foreach (XAttribute name in svg.Descendants().Attributes("id"))
        {
            name.Value = id + name.Value;
        }

        foreach (XAttribute use in svg.Descendants().Attributes("clip-path"))
        {
            use.Value = use.Value.Replace("#", "#" + id, StringComparison.Ordinal);
        }

        foreach (
            XAttribute place in svg.Descendants()
                .Attributes()
                .Where(attribute => attribute.Name.LocalName is "points" or "cx" or "cy" or "transform")
        )
        {
            place.Value = SurplusDecimals().Replace(place.Value, "");
        }

        return SvgScripts.Show(
            svg.ToString(SaveOptions.DisableFormatting).Replace("><", ">\n<", StringComparison.Ordinal)
        );
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SurplusDecimals();

    // OxyPlot knows the widths of Latin letters alone, and would give a minus sign none.
    private sealed class Measurer() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(
                string.Concat(SvgScripts.Visible(text).Select(letter => char.IsAscii(letter) ? letter : '+')),
                fontFamily,
                fontSize,
                fontWeight
            );
    }
}
