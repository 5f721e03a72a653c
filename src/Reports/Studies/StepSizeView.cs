using Certode.Arbitrary;
using Certode.Studies;

namespace Certode.Reports;

internal sealed class StepSizeView(StepSizeStudy study) : StudyView(study)
{
    public override string Name => "stepsize";

    public override string Finding =>
        study.Curves.Where(curve => curve.Best is not null).MinBy(curve => curve.Best!.Error) switch
        {
            null => "No run in plain doubles could be measured.",
            { Best: { } best } when best.Error > 0.1 * study.Stability!.Size =>
                $"No step that was tried gives a correct digit at t = {study.Reached} in plain doubles; try an earlier end time, a higher degree or more effort.",
            var curve =>
                $"In plain doubles, unproved, the least error at t = {study.Reached} is about {Figures.Of(curve.Best!.Error, 2)}, by {curve.Method} with a step near {Figures.Of(curve.Best.Step, 2)}.",
        };

    public override IEnumerable<(StudyColumn Column, string? Value)> Facts =>
        [
            (
                new("referenceError", "Error of the certified reference, at most", Evidence.Proved),
                study.Reference.Count > 0 ? Figures.PowerAbove(study.Reference.Max(value => value.Radius)) : null
            ),
            (Estimate("SC", "S_C at the end time"), Power(study.Stability?.Largest.Roundoff.Log10())),
            (Estimate("SC2", "S_C2 at the end time"), Power(study.Stability?.Largest.RandomRoundoff.Log10())),
            (
                Estimate("rounding", "One rounding ε of the largest value"),
                Figure(study.Stability?.Size * StepSizeSampler.UnitRoundoff)
            ),
        ];

    public override IEnumerable<StudyTable> Summaries =>
        [
            new StudyTable(
                "fits",
                "Fitted slopes",
                [
                    Words("method", "method"),
                    new("order", "order"),
                    Estimate("alpha", "α"),
                    Estimate("alphaError", "±"),
                    Estimate("beta", "β"),
                    Estimate("betaError", "±"),
                    Estimate("bestStep", "best step"),
                    Estimate("leastError", "least error"),
                ],
                [
                    .. study.Curves.Select(curve =>
                        new[]
                        {
                            curve.Method.ToString(),
                            $"{curve.Method.Order}",
                            Decimals(curve.Discretisation?.Slope),
                            Decimals(curve.Discretisation?.SlopeError),
                            Decimals(curve.Roundoff?.Slope),
                            Decimals(curve.Roundoff?.SlopeError),
                            Figure(curve.Best?.Step, 2),
                            Figure(curve.Best?.Error, 2),
                        }
                    ),
                ]
            )
            {
                Note =
                    "The error goes like the step to the power α where discretisation dominates, and β where round-off does; theory expects the order and −0.5. "
                    + "± is a standard error. A slope is missing where fewer than three points lie in its regime; more effort reaches shorter steps.",
            },
        ];

    public override StudyTable Data =>
        new(
            "points",
            "",
            [
                new("degree", ""),
                new("step", ""),
                new("runs", ""),
                Estimate("error", ""),
                Estimate("randomEstimate", ""),
                Estimate("worstCase", ""),
                Words("regime", ""),
            ],
            [
                .. study.Curves.SelectMany(curve =>
                    curve.Points.Select(point =>
                        new[]
                        {
                            $"{curve.Method.Degree}",
                            Figure(point.Step, 5),
                            $"{point.Runs}",
                            Figure(point.Error),
                            Figures.Of(point.RandomEstimate),
                            Figures.Of(point.WorstCase),
                            point.Regime.ToString().ToLowerInvariant(),
                        }
                    )
                ),
            ]
        );

    public override IEnumerable<Plot> Plots => [Errors(), Roundoff()];

    public Plot Errors()
    {
        var plot = new Plot(
            $"The error at t = {study.Reached} in plain doubles, with the fitted lines. A point is the root mean square of up to 32 runs with nearly equal steps.",
            PlotAxis.Log10("step h"),
            PlotAxis.Log10("error")
        );
        foreach ((int k, StepSizeCurve curve) in study.Curves.Index())
        {
            // Beyond a step that cannot be solved, a run that ends has found some other root.
            IEnumerable<StepSizePoint> solved = curve
                .Points.SkipWhile(point => double.IsNaN(point.Error))
                .TakeWhile(point => !double.IsNaN(point.Error));
            plot.Markers(
                    curve.Method.ToString(),
                    solved.Select(point => (Math.Log10(point.Step), Math.Log10(point.Error))),
                    Evidence.Estimate,
                    k
                )
                .Line("", Fitted(curve, ErrorRegime.Discretisation, curve.Discretisation), Evidence.Estimate, k)
                .Line("", Fitted(curve, ErrorRegime.Roundoff, curve.Roundoff), Evidence.Estimate, k);
        }

        return plot;
    }

    public Plot Roundoff()
    {
        var plot = new Plot(
            "Real round-off beside its two estimates, with their constants set to 1: roundings of random sign, and all of one sign (Theorems 2 and 1 of Kehlet and Logg).",
            PlotAxis.Log10("step h"),
            PlotAxis.Log10("error")
        );
        foreach ((int k, StepSizeCurve curve) in study.Curves.Index())
        {
            plot.Markers(
                curve.Method.ToString(),
                In(curve, ErrorRegime.Roundoff).Select(point => (Math.Log10(point.Step), Math.Log10(point.Error))),
                Evidence.Estimate,
                k
            );
        }

        StepSizePoint[] points =
        [
            .. study.Curves.SelectMany(curve => In(curve, ErrorRegime.Roundoff)).OrderBy(point => point.Step),
        ];
        return plot.Line(
                Notation.ToHtml("random, S_C2 ε/√h"),
                Model(point => point.RandomEstimate),
                Evidence.Estimate,
                study.Curves.Count
            )
            .Line(
                Notation.ToHtml("worst case, S_C ε/h"),
                Model(point => point.WorstCase),
                Evidence.Estimate,
                study.Curves.Count + 1
            );

        IEnumerable<(double, double)> Model(Func<StepSizePoint, Magnitude> pick) =>
            points.Select(point => (Math.Log10(point.Step), pick(point).Log10()));
    }

    private static string? Decimals(double? value) => value is double known ? Figures.Fixed(known, 2) : null;

    private static IEnumerable<StepSizePoint> In(StepSizeCurve curve, ErrorRegime regime) =>
        curve.Points.Where(point => point.Regime == regime);

    private static IEnumerable<(double, double)> Fitted(StepSizeCurve curve, ErrorRegime regime, LineFit? fit) =>
        fit is null ? [] : In(curve, regime).Select(point => (Math.Log10(point.Step), fit.At(Math.Log10(point.Step))));
}
