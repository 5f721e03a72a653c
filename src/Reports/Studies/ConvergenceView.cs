using Certode.Studies;

namespace Certode.Reports;

internal sealed class ConvergenceView(ConvergenceStudy study) : StudyView(study)
{
    public override string Name => "convergence";

    public override bool IsProved => Furthest.Horizon.Time != study.From;

    public override string Finding =>
        IsProved
            ? $"With step {study.Step} and {study.Precision} digits, {Furthest.Method} is proved to stay within {Tolerance} of the solution from t = {study.From} to {Figures.Time(Furthest.Horizon.Time, study.From)}."
            : $"With step {study.Step} and {study.Precision} digits, no degree could be proved to stay within {Tolerance} of the solution for a single step.";

    public override IEnumerable<(StudyColumn Column, string? Value)> Facts =>
        [
            (new("step", "Step"), study.Step.ToString()),
            (new("precision", "Digits kept"), $"{study.Precision}"),
            (new("tolerance", "Tolerance"), Tolerance),
        ];

    public override IEnumerable<StudyTable> Summaries => [Data];

    public override StudyTable Data =>
        new(
            "degrees",
            "Agreement and proof",
            [
                new("degree", "degree"),
                new("next", "next"),
                Estimate("agreesUntil", "agree until"),
                Words("parted", "parted"),
                new("horizon", "certified horizon", Evidence.Proved),
                Words("limit", "limited by"),
            ],
            [
                .. study.Degrees.Select(
                    (result, k) =>
                        new[]
                        {
                            $"{result.Method.Degree}",
                            result.AgreesUntil is null ? null : $"{study.Degrees[k + 1].Method.Degree}",
                            result.AgreesUntil is { } time ? Figures.Time(time, study.From) : null,
                            result.AgreesUntil is null ? null
                            : result.HasParted ? "yes"
                            : "no",
                            Figures.Time(result.Horizon.Time, study.From),
                            result.Horizon.Limit ?? "the end time",
                        }
                ),
            ]
        )
        {
            Note =
                "Two degrees agree while they are within the tolerance at every mesh point; that is evidence, not proof, since both may be wrong alike. "
                + "Up to its certified horizon a run is proved to be within the tolerance at every time, also between mesh points, where its order is lower.",
        };

    public override IEnumerable<Plot> Plots => [Differences(), Horizons(), Values()];

    private DegreeResult Furthest => study.Degrees.Reverse().MaxBy(result => study.Elapsed(result.Horizon.Time))!;

    private string Tolerance => Figures.Exact(study.Tolerance);

    public Plot Differences()
    {
        double tolerance = RoundNumbers.Log10(study.Tolerance);
        var plot = new Plot(
            "The distance of each degree from the next, and the proved bound on the error of the highest, at mesh points.",
            PlotAxis.Linear("t"),
            PlotAxis.Log10("maximum norm")
        );
        foreach ((DegreeResult result, DegreeResult next) in study.Degrees.Zip(study.Degrees.Skip(1)))
        {
            plot.Line(
                $"{result.Method.Degree} from {next.Method.Degree}",
                result
                    .Samples.Select(sample => (sample.Time.ToDouble(), sample.Difference?.Log10() ?? double.NaN))
                    .TakeWhile(point => !(point.Item2 > tolerance + 1)),
                Evidence.Estimate
            );
        }

        return plot.Line(
            $"error of {study.Degrees[^1].Method}",
            study.Degrees[^1].Samples.Select(sample => (sample.Time.ToDouble(), sample.Bound.Log10())),
            Evidence.Proved
        );
    }

    public Plot Values()
    {
        string name = study.Problem.Variables[0];
        var plot = new Plot(
            $"{name} by each degree, for as long as that degree was run.",
            PlotAxis.Linear("t"),
            PlotAxis.Linear(name)
        );
        foreach ((int k, DegreeResult result) in study.Degrees.Index().Reverse())
        {
            plot.Line(
                result.Method.ToString(),
                result.Samples.Select(sample => (sample.Time.ToDouble(), sample.Value)),
                Evidence.Estimate,
                k
            );
        }

        return plot;
    }

    public Plot Horizons() =>
        new Plot($"How long each degree stays within {Tolerance}.", PlotAxis.Linear("degree q"), PlotAxis.Linear("t"))
            .Horizons(
                "of the next degree",
                study.Degrees.Select(result =>
                    ((double)result.Method.Degree, result.AgreesUntil?.ToDouble() ?? double.NaN, !result.HasParted)
                ),
                Evidence.Estimate
            )
            .Horizons(
                "of the exact solution",
                study.Degrees.Select(result =>
                    ((double)result.Method.Degree, result.Horizon.Time.ToDouble(), result.Horizon.Limit is null)
                ),
                Evidence.Proved
            );
}
