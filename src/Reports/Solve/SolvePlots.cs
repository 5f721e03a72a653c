using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;

namespace Certode.Reports;

/// <summary>The plots of one solve: the trajectory, and the bound over time.</summary>
internal static class SolvePlots
{
    private const int MaxTimeSeries = 6;

    // With more, the markers of the reported times would hide the curve.
    private const int MaxMarkedTimes = 50;

    public static void AddTrajectory(Page page, Certificate certificate)
    {
        if (certificate.Reached == certificate.From)
        {
            return;
        }

        int count = certificate.Final.State.Count;
        IReadOnlyList<HistoryPoint> path = TraceInfill.Of(certificate);
        IEnumerable<Plot> portraits = Enumerable
            .Range(1, Math.Min(count - 1, 2))
            .Select(second => PhasePortrait(certificate, path, 0, second));
        page.Section("Trajectory")
            .Paragraph(
                Html.Of(
                    $"The thin lines follow the computed solution in floating point{(certificate.HasUncertainInputs ? " for one choice of the inputs" : "")}: a picture, not an enclosure. The dots are the midpoints of proved values.{(count > MaxTimeSeries ? $" The first {MaxTimeSeries} of the {count} variables are shown." : "")}"
                )
            )
            .Figures(
                portraits.Concat(
                    Enumerable
                        .Range(0, Math.Min(count, MaxTimeSeries))
                        .Select(variable => TimeSeries(certificate, path, variable))
                )
            );
    }

    public static void AddBound(Page page, Certificate certificate)
    {
        (double X, double Y)[] bound =
        [
            .. certificate.History.Select(point => (point.Time, point.Bound.Max().Log10())).Where(Curve.IsDrawable),
        ];
        if (bound.Length == 0 || certificate.Reached == certificate.From)
        {
            return;
        }

        double lipschitz = certificate
            .History.Select(point => point.Lipschitz)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        double end = certificate.Reached.ToDouble();
        (double start, double first) = bound[0];
        double growth = lipschitz * Math.Abs(end - start) / Math.Log(10);
        (double X, double Y)[] radii =
        [
            .. Marked(certificate)
                .Select(point => (point.Time.ToDouble(), point.State.Max(ball => ball.Radius).Log10())),
        ];

        // The a priori bound may leave the picture: it must not flatten the proved one.
        double[] proved = [.. bound.Concat(radii).Where(Curve.IsDrawable).Select(point => point.Y)];
        double ceiling = proved.Max() + Math.Max(4, (proved.Max() - proved.Min()) / 2);
        bool isCut = first + growth > ceiling;

        // For a split box the history follows one piece, and so bounds nothing about the others.
        Evidence tube = certificate.Statistics.Pieces > 1 ? Evidence.Estimate : Evidence.Proved;
        Plot plot = new Plot(
            $"The largest error bound over the variables, each drawn across the step at whose end it holds.{(tube == Evidence.Proved ? "" : " The line follows one piece of the box of inputs; the dots cover all of it.")}{(isCut ? " The a priori bound leaves the plot at the top." : "")}",
            PlotAxis.Linear("t"),
            PlotAxis.Log10("error bound", maximum: isCut ? ceiling : null)
        )
            .Line(Html.Of($"forward bound {Html.Badge(tube)}"), bound, tube)
            .Line(
                Html.Of($"a priori <i>ε</i>e<sup><i>Lt</i></sup> {Html.Badge(Evidence.Estimate)}"),
                APriori(bound[0], (end, first + growth), ceiling),
                Evidence.Estimate
            )
            .Markers(Html.Of($"radius of the ball {Html.Badge(Evidence.Proved)}"), radii, Evidence.Proved);

        page.Section("The bound over time")
            .Paragraph(
                Html.Of(
                    $"""
                    The forward bound is carried from step to step; the ball of a reported value may be tighter, from the dual problem. The table adds the rounding to the digits that it shows.
                    The classical a priori bound lets the first step's error <i>ε</i> grow like e<sup><i>Lt</i></sup>, where the Lipschitz constant is
                    <i>L</i>&nbsp;≈&nbsp;{Estimate(
                        NumberText.Estimate(lipschitz)
                    )} along this trajectory. Over this run that is a factor of about {Html.Figure(
                        PowerOfTen(growth),
                        Evidence.Estimate
                    )}.
                    """
                )
            )
            .Figures(plot);
    }

    private static Html Estimate(string number) => Html.Figure(Html.Number(number), Evidence.Estimate);

    private static Html PowerOfTen(double log10) =>
        log10 < 3 ? Html.Number(NumberText.Estimate(Math.Pow(10, log10)))
        : log10 < 1e5 ? Html.Of($"10<sup>{log10:0}</sup>")
        : Html.Of($"10<sup>{Html.Number(NumberText.Estimate(log10))}</sup>");

    private static (double X, double Y)[] APriori(
        (double X, double Y) start,
        (double X, double Y) end,
        double ceiling
    ) =>
        [
            start,
            end.Y <= ceiling ? end : (start.X + ((end.X - start.X) * (ceiling - start.Y) / (end.Y - start.Y)), ceiling),
        ];

    private static IEnumerable<CertifiedPoint> Marked(Certificate certificate) =>
        certificate.Points.Count <= MaxMarkedTimes ? certificate.Points : [certificate.Final];

    private static Plot PhasePortrait(Certificate certificate, IReadOnlyList<HistoryPoint> path, int first, int second)
    {
        IReadOnlyList<string> names = certificate.Final.State.Names;
        return new Plot(
            $"Phase portrait: {names[second]} against {names[first]}.",
            PlotAxis.Linear(names[first]),
            PlotAxis.Linear(names[second])
        )
            .Sketch(path.Select(point => (point.State[first], point.State[second])))
            .Markers(
                "",
                Marked(certificate).Select(point => (point.State[first].ToDouble(), point.State[second].ToDouble())),
                Evidence.Proved
            )
            .MarkEvents(certificate, found => (found.State[first].ToDouble(), found.State[second].ToDouble()));
    }

    private static Plot TimeSeries(Certificate certificate, IReadOnlyList<HistoryPoint> path, int variable)
    {
        string name = certificate.Final.State.Names[variable];
        return new Plot($"{name} over time.", PlotAxis.Linear("t"), PlotAxis.Linear(name))
            .Sketch(path.Select(point => (point.Time, point.State[variable])))
            .Markers(
                "",
                Marked(certificate).Select(point => (point.Time.ToDouble(), point.State[variable].ToDouble())),
                Evidence.Proved
            )
            .MarkEvents(certificate, found => (found.Time.ToDouble(), found.State[variable].ToDouble()));
    }
}
