using Certode.Adjoint;
using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Studies.Sweeps;

namespace Certode.Reports;

/// <summary>The page of a sweep: each quantity against the value, how far each run came, and the rows.</summary>
internal static class SweepPage
{
    // These keep the page small however many values and equations there are.
    private const int MaxPlots = 8;
    private const int MaxColumns = 8;
    private const int MaxRows = 1000;
    private const int MaxDigits = 15;

    public static Page Build(SweepResult sweep, string command)
    {
        int certified = sweep.Count(RowStatus.Certified);
        Html share = sweep.IsCertified
            ? Html.Of($"each of the <b>{NumberText.Count(certified, "value")}</b>")
            : Html.Of($"<b>{certified} of the {NumberText.Count(sweep.Rows.Length, "value")}</b>");
        Page page = new Page($"Sweep of {sweep.Name}: {sweep.Problem.Name}")
            .Claim(
                Html.Of(
                    $"For {share} of {sweep.Name}, the solution is certified as asked from {SolveClaim.Time(sweep.From)} to {SolveClaim.Time(sweep.End)}. Nothing is proved between the values{(sweep.UndefinedRows > 0 ? ", and " + SweepWording.Undefined(sweep) : "")}."
                ),
                sweep.IsCertified
            )
            .Section("Equations and data")
            .Paragraph($"Each run replaces the value of {sweep.Name} below with its own.")
            .Equations(sweep.Problem, sweep.From, sweep.To)
            .Section("Against the value", Evidence.Proved)
            .Figures([
                .. sweep.Quantities.Take(MaxPlots).Select((_, index) => Values(sweep, index)),
                Radii(sweep),
                Horizons(sweep),
            ]);
        AddRows(page, sweep);
        return page.Provenance(command);
    }

    private static IEnumerable<SweepRow> Ended(SweepResult sweep) =>
        sweep.Rows.Where(row => row.Points is [.., var last] && last.Time == sweep.To);

    private static Plot Values(SweepResult sweep, int index)
    {
        string name = sweep.Quantities[index];
        (double Value, Ball Ball)[] balls =
        [
            .. Ended(sweep).Select(row => (row.Value.ToDouble(), row.Points[^1].All[index].ToBall())),
        ];
        IEnumerable<(double, double)> bars = balls
            .Where(pair => NumberText.IsWide(pair.Ball))
            .SelectMany(pair =>
                new[]
                {
                    (pair.Value, pair.Ball.LowerBound(53).ToDouble()),
                    (pair.Value, pair.Ball.UpperBound(53).ToDouble()),
                    (double.NaN, double.NaN),
                }
            );
        return new Plot(
            Html.Of($"{name} at {SolveClaim.Time(sweep.End)}. A bar spans a wide enclosure."),
            PlotAxis.Linear(sweep.Name),
            PlotAxis.Linear(name)
        )
            .Markers("", balls.Select(pair => (pair.Value, pair.Ball.ToDouble())), Evidence.Proved, 0)
            .Line("", bars, Evidence.Proved, 0);
    }

    private static Plot Radii(SweepResult sweep) =>
        new Plot(
            Html.Of($"The largest radius of a variable at {SolveClaim.Time(sweep.End)}."),
            PlotAxis.Linear(sweep.Name),
            PlotAxis.Log10("radius")
        ).Markers(
            "",
            Ended(sweep)
                .Select(row =>
                    (row.Value.ToDouble(), row.Points[^1].State.Max(value => value.ToBall().Radius).Log10())
                ),
            Evidence.Proved
        );

    private static Plot Horizons(SweepResult sweep) =>
        new Plot(
            "The time up to which each solution is proved.",
            PlotAxis.Linear(sweep.Name),
            PlotAxis.Linear("t")
        ).Horizons(
            "proved",
            sweep
                .Rows.Where(row => row.Points.Length > 0 && !sweep.IsCertified)
                .Select(row => (row.Value.ToDouble(), row.Points[^1].Time.ToDouble(), row.Points[^1].Time == sweep.To)),
            Evidence.Proved
        );

    private static void AddRows(Page page, SweepResult sweep)
    {
        string[] names = [.. sweep.Quantities.Take(MaxColumns)];
        bool isCut = sweep.Rows.Length > MaxRows || names.Length < sweep.Quantities.Length;
        page.Section("Values", Evidence.Proved)
            .Paragraph(
                $"At the time that each run reached, with at most {MaxDigits} of the proved digits.{(isCut ? " Only the first rows and columns are shown; the JSON and CSV hold them all." : "")}"
            )
            .Table(
                [sweep.Name, Html.Of($"<i>t</i>"), .. names.Select(Html (name) => name)],
                sweep
                    .Rows.Where(row => row.Points.Length > 0)
                    .Take(MaxRows)
                    .Select(
                        Html[] (row) =>
                            [
                                Html.Number(row.Value.ToString()),
                                SweepText.Reached(sweep, row),
                                .. row.Points[^1]
                                    .All.Take(MaxColumns)
                                    .Select(value =>
                                        Html.Figure(Html.Code(SweepText.Shown(value, MaxDigits)), Evidence.Proved)
                                    ),
                            ]
                    )
            );
        if (!sweep.IsCertified)
        {
            page.Section("Values that fall short")
                .Table(
                    [sweep.Name, "status", "why"],
                    sweep
                        .Rows.Where(row => row.Reason is not null)
                        .Take(MaxRows)
                        .Select(
                            Html[] (row) =>
                                [
                                    Html.Number(row.Value.ToString()),
                                    SweepWording.Word(row.Status),
                                    $"{row.Reason} {row.Advice}",
                                ]
                        )
                );
        }
    }
}
