using Certode.Arbitrary;
using Certode.Studies;

namespace Certode.Reports;

internal sealed class StabilityView(StabilityStudy study) : StudyView(study)
{
    private static readonly StudyColumn[] FactorColumns =
    [
        Estimate("SD", "S_D"),
        Estimate("SG", "S_G"),
        Estimate("SC", "S_C"),
        Estimate("SC2", "S_C2"),
    ];

    public override string Name => "stability";

    public override string Finding =>
        study.Points.Count == 0 ? "No step could be proved, so there are no stability factors."
        : study.IsExponential
            ? $"Errors grow by about {Figures.Of(study.Growth!.Slope)} digits per unit of time {Span}, where the a priori bound allows {Figures.Of(APrioriRate)}."
        : $"Errors show no marked exponential growth {Span}: S_C ends at {Figures.Of(study.Points[^1].Largest.Roundoff)}, where the a priori bound allows {Figures.FromLog10(APrioriRate * study.Elapsed(study.Reached), 1)}.";

    public override IEnumerable<(StudyColumn Column, string? Value)> Facts =>
        [
            (Estimate("growthRate", "Growth of S_C, in digits per unit of time"), Figure(study.Growth?.Slope)),
            (Words("growth", "Kind of growth"), study.IsExponential ? "exponential" : "slower than exponential"),
            (Estimate("lipschitz", "Lipschitz constant L along the solution"), Figure(study.Lipschitz, 4)),
            (Estimate("aPrioriHorizon", "Time in which the a priori bound loses 16 digits"), Figure(16 / APrioriRate)),
        ];

    public override IEnumerable<StudyTable> Summaries =>
        [
            new StudyTable(
                "final",
                $"Stability factors at T = {study.Reached}",
                [Words("zT", "z_T"), .. FactorColumns],
                [.. study.Points.TakeLast(1).SelectMany(Rows).Select(row => row[1..])]
            )
            {
                Note =
                    "The dual z starts from each variable's unit vector in turn. S_D = ‖z(0)‖ amplifies errors in the data, S_G = ∫‖z′‖ those of discretisation, "
                    + "S_C = ∫‖z‖ round-off at its worst, and S_C2 = √∫‖z‖² random round-off.",
            },
        ];

    public override StudyTable Data =>
        new("points", "", [new("T", "T"), Words("zT", "z_T"), .. FactorColumns], [.. study.Points.SelectMany(Rows)]);

    public override IEnumerable<Plot> Plots =>
        [
            Factors(
                study.Points,
                "The stability factors against the end time, each the largest over the unit vectors."
            ),
            Growth(),
        ];

    private double APrioriRate => study.Lipschitz / Math.Log(10);

    public static Plot Factors(IEnumerable<StabilityPoint> points, Html caption)
    {
        return new Plot(caption, PlotAxis.Linear("end time T"), PlotAxis.Log10("stability factor"))
            .Line(Notation.ToHtml("S_D"), Curve(factors => factors.Data), Evidence.Estimate)
            .Line(Notation.ToHtml("S_G"), Curve(factors => factors.Discretisation), Evidence.Estimate)
            .Line(Notation.ToHtml("S_C"), Curve(factors => factors.Roundoff), Evidence.Estimate)
            .Line(Notation.ToHtml("S_C2"), Curve(factors => factors.RandomRoundoff), Evidence.Estimate);

        IEnumerable<(double, double)> Curve(Func<FactorSet, Magnitude> pick) =>
            points.Select(point => (point.Time.ToDouble(), pick(point.Largest).Log10()));
    }

    public Plot Growth()
    {
        double top = study
            .Points.Select(point => point.Largest.Roundoff.Log10())
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        double ceiling = Math.Max(top * 1.2, top + 2),
            span = study.Elapsed(study.Reached),
            steep = Math.Min(span, Math.Max(0, ceiling) / APrioriRate);
        LineFit? fit = study.IsExponential ? study.Growth : null;
        return new Plot(
            Notation.ToHtml("S_C beside the a priori factor, which assumes the fastest growth at all times."),
            PlotAxis.Linear("end time T"),
            PlotAxis.Log10("amplification")
        )
            .Line(
                Notation.ToHtml("S_C"),
                study.Points.Select(point => (point.Time.ToDouble(), point.Largest.Roundoff.Log10())),
                Evidence.Estimate
            )
            .Line(
                "fitted rate",
                fit is null ? [] : [At(span / 4, fit.At(span / 4)), At(span, fit.At(span))],
                Evidence.Estimate
            )
            .Line(Html.Of($"e<sup>LT</sup>"), [At(0, 0), At(steep, steep * APrioriRate)], Evidence.Estimate);

        (double, double) At(double length, double value) => (TimeAfter(length)!.Value, value);
    }

    private IEnumerable<string?[]> Rows(StabilityPoint point) =>
        point.Factors.Select(
            (factors, k) =>
                new[]
                {
                    point.Time.ToString(),
                    study.Problem.Variables[k],
                    Figures.Of(factors.Data),
                    Figures.Of(factors.Discretisation),
                    Figures.Of(factors.Roundoff),
                    Figures.Of(factors.RandomRoundoff),
                }
        );
}
