using Certode.Arbitrary;
using Certode.Studies;

namespace Certode.Reports;

internal sealed class ComputabilityView(ComputabilityStudy study) : StudyView(study)
{
    private const int DoubleDigits = 16;

    public override string Name => "computability";

    public override bool IsProved => Furthest is { } check && check.Certified.Time != study.From;

    public override string Finding =>
        !IsProved
            ? $"No precision that was tried could be proved to stay within {Tolerance} of the solution."
            : $"With {Furthest!.Digits} digits the solution is proved computable to within {Tolerance} from t = {study.From} to {Figures.Time(Furthest.Certified.Time, study.From)}"
                + (
                    study.CertifiedLine is { Slope: > 0 } line
                        ? $"; by a fit, each digit buys about {Figures.Of(line.Slope, 2)} units of time."
                        : "."
                );

    public override IEnumerable<(StudyColumn Column, string? Value)> Facts =>
        [
            (new("tolerance", "Tolerance"), Tolerance),
            (Estimate("growthRate", "Digits γ lost per unit of time"), Figure(study.Rate)),
            (
                Estimate("predictedTimePerDigit", "Time that a digit buys, by the model"),
                Figure(study.Rate > 0 ? 1 / study.Rate : null)
            ),
            (
                Estimate("certifiedTimePerDigit", "Time that a digit buys, by the certified horizons"),
                Figure(study.CertifiedLine?.Slope)
            ),
            (new("wantedHorizon", "Horizon wanted"), Wanted.ToString()),
            (Estimate("predictedDigits", "Digits for it, by the model"), Whole(study.DigitsFor(study.Elapsed(Wanted)))),
            (
                Estimate("digitsToCertify", "Digits to certify it, by the certified horizons"),
                Whole(
                    study.CertifiedLine is { Slope: > 0 } line
                        ? (study.Elapsed(Wanted) - line.Intercept) / line.Slope
                        : null
                )
            ),
            (Estimate("C1", "Constant C1 of errors in the data"), Power(study.LogData)),
            (Estimate("C", "Constant C of the least error"), Power(study.LogBestError)),
        ];

    public override IEnumerable<StudyTable> Summaries =>
        [
            Data,
            new StudyTable(
                "model",
                "The fitted model",
                [
                    Words("method", "method"),
                    Estimate("C2", "C2"),
                    Estimate("C3", "C3"),
                    Estimate("optimalStep", $"optimal step at {DoubleDigits} digits"),
                    Estimate("bestStep", "best step in doubles"),
                ],
                [
                    .. study.Models.Zip(study.StepSize.Curves, (model, curve) =>
                        new[]
                        {
                            model.Method.ToString(),
                            Power(model.LogDiscretisation),
                            Power(model.LogRoundoff),
                            Power(model.LogOptimalStep(DoubleDigits)),
                            Figure(curve.Best?.Step),
                        }
                    ),
                ]
            )
            {
                Note =
                    $"With order p, step h and unit round-off ε, the error at time T is modelled as [C1 ‖e(0)‖ + C2 h^p + C3 ε/√h] 10^(γT), fitted in doubles at t = {study.StepSize.Reached}. "
                    + "The optimal step makes the last two terms equal, and a high degree then leaves C ε 10^(γT).",
            },
        ];

    public override StudyTable Data =>
        new(
            "horizons",
            "Horizons",
            [
                new("digits", "digits"),
                Estimate(
                    "optimalStep",
                    study.Models.Count > 0 ? $"optimal step of {study.Models[^1].Method}" : "optimal step"
                ),
                Estimate("predicted", "predicted horizon"),
                new("certified", "certified horizon", Evidence.Proved),
                Words("limit", "limited by"),
            ],
            [
                .. study.Horizons.Select(check =>
                    new[]
                    {
                        $"{check.Digits}",
                        Power(study.Models.Count > 0 ? study.Models[^1].LogOptimalStep(check.Digits) : null),
                        Figure(TimeAfter(check.Predicted), 4),
                        Figures.Time(check.Certified.Time, study.From),
                        check.Certified.Limit ?? "the end time",
                    }
                ),
            ]
        )
        {
            Note =
                "A horizon is the time up to which the maximum-norm error stays within the tolerance. A certified one is proved for a run that keeps so many digits and chooses its own degree and steps; "
                + "it covers the worst case, so the true horizon lies at or beyond it.",
        };

    public override StudyTable Details => new StepSizeView(study.StepSize).Data;

    public override IEnumerable<Plot> Plots =>
        [Horizons(), new StabilityView(study.Stability).Growth(), new StepSizeView(study.StepSize).Errors()];

    private HorizonCheck? Furthest => study.Horizons.MaxBy(check => study.Elapsed(check.Certified.Time));

    private Rational Wanted => study.Options.Horizon ?? study.Reached;

    private string Tolerance => Figures.Exact(study.Tolerance);

    public Plot Horizons() =>
        new Plot(
            $"How far each number of digits keeps the error within {Tolerance}.",
            PlotAxis.Linear("digits"),
            PlotAxis.Linear("horizon")
        )
            .Horizons(
                "certified",
                study.Horizons.Select(check =>
                    ((double)check.Digits, check.Certified.Time.ToDouble(), check.Certified.Limit is null)
                ),
                Evidence.Proved
            )
            .Line(
                "model",
                study.Horizons.Select(check => ((double)check.Digits, TimeAfter(check.Predicted) ?? double.NaN)),
                Evidence.Estimate
            );

    private static string? Whole(double? value) =>
        value is double known ? Figures.Fixed(Math.Max(1, Math.Ceiling(known)), 0) : null;
}
