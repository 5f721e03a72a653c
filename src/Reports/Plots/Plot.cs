namespace Certode.Reports;

/// <summary>Curves over two axes.</summary>
internal sealed class Plot(Html caption, PlotAxis horizontal, PlotAxis vertical)
{
    private readonly List<Curve> curves = [];

    public Html Caption => caption;

    public PlotAxis Horizontal => horizontal;

    public PlotAxis Vertical => vertical;

    public IReadOnlyList<Curve> Curves => curves;

    public bool IsEmpty => curves.Count == 0;

    /// <summary>Adds a line: solid where proved, dashed otherwise. A point that is not finite leaves a gap.</summary>
    /// <param name="name">Its entry in the legend; empty for none.</param>
    /// <param name="points">Any number of them. On a logarithmic axis a coordinate is log10 of the value.</param>
    /// <param name="evidence">What the points rest on.</param>
    /// <param name="colour">Curves with the same number share a colour. By default each takes the next.</param>
    public Plot Line(Html name, IEnumerable<(double X, double Y)> points, Evidence evidence, int? colour = null) =>
        Add(new Curve(name, [.. points], evidence, IsJoined: true, colour ?? curves.Count));

    /// <summary>As <see cref="Line"/>, with markers alone: filled where proved, hollow otherwise.</summary>
    public Plot Markers(Html name, IEnumerable<(double X, double Y)> points, Evidence evidence, int? colour = null) =>
        Add(new Curve(name, [.. points], evidence, IsJoined: false, colour ?? curves.Count));

    /// <summary>
    /// As <see cref="Markers"/>, for times at which something ended. Those that only the end of the run cut off are set
    /// apart.
    /// </summary>
    public Plot Horizons(string name, IEnumerable<(double X, double Time, bool IsCutOff)> horizons, Evidence evidence)
    {
        int colour = curves.Count;
        ILookup<bool, (double, double)> points = horizons.ToLookup(each => each.IsCutOff, each => (each.X, each.Time));
        return Markers(name, points[false], evidence, colour)
            .Markers(name + ", at least: the run ended here", points[true], evidence, colour);
    }

    /// <summary>
    /// Adds a thin line with no entry in the legend: a picture of a trajectory, which dashes would make unreadable.
    /// </summary>
    public Plot Sketch(IEnumerable<(double X, double Y)> points) =>
        Add(new Curve("", [.. points], Evidence.Estimate, IsJoined: true, curves.Count) { IsThin = true });

    private Plot Add(Curve curve)
    {
        if (curve.Points.Any(Curve.IsDrawable))
        {
            int alike = curves.Count(other =>
                other.IsNamed && other.IsJoined == curve.IsJoined && other.Evidence == curve.Evidence
            );
            curves.Add(curve with { Pattern = new(curve.IsNamed ? alike : 0) });
        }

        return this;
    }
}
