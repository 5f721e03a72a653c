using Certode.Studies;

namespace Certode.Reports;

/// <summary>The page of one audit: the verdict, the errors over time, and their causes.</summary>
internal static class AuditPage
{
    private const int ShownRows = 20,
        MaxSignedPlots = 6;

    public static Page Build(AuditResult audit, string? command)
    {
        var page = new Page("Audit of a solver's output: " + audit.Problem.Name).Claim(
            AuditWording.Verdict(audit),
            audit.IsCertified && audit.ReliableUntil is not null && audit.VariablesLeftOut.Count == 0
        );
        if (!audit.IsCertified)
        {
            page.Paragraph(Html.Of($"<b>Why it falls short.</b> {AuditWording.Shortfall(audit)}"));
        }

        foreach (
            string remark in AuditWording
                .Remarks(audit)
                .Concat(audit.Warnings.Select(warning => $"Warning: {warning}."))
        )
        {
            page.Paragraph(remark);
        }

        page.Section("Equations and data")
            .Paragraph(
                Html.Of(
                    $"The initial values hold at {SolveClaim.Time(audit.Reference.From)}. Every number here and in the {NumberText.Count(audit.RowCount, "audited row")} is exact as written: 0.1 is one tenth."
                )
            )
            .Equations(audit.Problem, audit.Reference.From, audit.Reference.To);
        AddErrors(page, audit);
        AddCauses(page, audit);
        page.Provenance(
            command
                ?? ShellWords.Join([
                    "certode",
                    "audit",
                    "problem.ode",
                    "output.csv",
                    .. AuditWording.Arguments(audit),
                    "--report",
                    "report.html",
                ])
        );
        return page.Paragraph($"The exact solution was enclosed with {SolveWording.Work(audit.Reference)}.");
    }

    private static void AddErrors(Page page, AuditResult audit)
    {
        if (audit.Points.Count == 0)
        {
            return;
        }

        List<string[]> rows = AuditTable.Rows(audit, AuditWording.Selection(audit, ShownRows));
        page.Section("The true error", Evidence.Proved)
            .Paragraph(
                "Each error is the solver's value minus the exact one, to proved digits."
                    + (
                        rows.Count <= audit.Points.Count
                            ? " The table shows some of the rows; the JSON and CSV hold them all."
                            : ""
                    )
            )
            .Figures([
                Sizes(audit),
                .. Enumerable
                    .Range(0, Math.Min(audit.Variables.Count, MaxSignedPlots))
                    .Select(column => Signed(audit, column)),
            ])
            .Table(
                rows[0].Select(heading => (Html)heading),
                rows.Skip(1)
                    .Select(
                        Html[] (row) =>
                            [
                                Html.Number(row[0]),
                                .. row[1..^1].Select(cell => Html.Figure(Html.Number(cell), Evidence.Proved)),
                                row[^1],
                            ]
                    )
            );
    }

    private static Plot Sizes(AuditResult audit)
    {
        bool isAbsolute = audit.HasOneTolerance;
        var plot = new Plot(
            $"The largest error over the audited variables{(isAbsolute ? "" : ", each divided by its tolerance")}, row by row.",
            PlotAxis.Linear("t"),
            PlotAxis.Log10(isAbsolute ? "absolute error" : "error / tolerance")
        );
        (double, double)[] sizes =
        [
            .. audit
                .Points.Where(point =>
                    !point.Error[point.Worst].ContainsZero
                    || point.IsWithinTolerance != true
                    || audit.Reference.HasUncertainInputs
                )
                .Select(point => (point.Time.ToDouble(), (isAbsolute ? point.Largest : point.Standing.Share).Log10())),
        ];
        Draw(plot, Html.Of($"error {Html.Badge(Evidence.Proved)}"), sizes);
        double level = isAbsolute ? Math.Log10(audit.Tolerances[0].Absolute.ToDouble()) : 0;
        return plot.IsEmpty
            ? plot
            : plot.Line(
                "tolerance",
                [(audit.Points[0].Time.ToDouble(), level), (audit.Points[^1].Time.ToDouble(), level)],
                Evidence.Estimate
            );
    }

    // Past the tolerance the error would flatten all that came before.
    private static Plot Signed(AuditResult audit, int column)
    {
        bool isCut =
            audit.FirstUnreliable is not null
            && audit.Points.TakeWhile(point => point != audit.FirstUnreliable).Skip(ShownRows).Any();
        string name = audit.Variables[column];
        var plot = new Plot(
            $"The error of {name}{(isCut ? ", while the run is reliable" : "")}.",
            PlotAxis.Linear("t"),
            PlotAxis.Linear("error of " + name)
        );
        Draw(
            plot,
            "",
            [
                .. audit
                    .Points.TakeWhile(point => !isCut || point != audit.FirstUnreliable)
                    .Select(point => (point.Time.ToDouble(), point.Error[column].ToDouble())),
            ]
        );
        return plot;
    }

    private static void Draw(Plot plot, Html name, (double, double)[] points) =>
        _ =
            points.Length > 2 * ShownRows
                ? plot.Line(name, points, Evidence.Proved)
                : plot.Markers(name, points, Evidence.Proved);

    private static void AddCauses(Page page, AuditResult audit)
    {
        if (audit.Causes is not { Stretches.Count: > 1 } causes)
        {
            return;
        }

        Plot plot = new Plot(
            $"The share of each stretch in the error of {causes.Variable}.",
            PlotAxis.Linear("t"),
            PlotAxis.Linear("share, %")
        ).Line(
            "",
            causes.Stretches.SelectMany(stretch =>
                new[] { (stretch.From.ToDouble(), 100 * stretch.Share), (stretch.To.ToDouble(), 100 * stretch.Share) }
            ),
            Evidence.Estimate
        );
        page.Section("Where the error came from", Evidence.Estimate)
            .Paragraph(
                Html.Of(
                    $"""
                    At {SolveClaim.Time(causes.Time)} the error of {causes.Variable} is {Html.Figure(
                        Html.Number(NumberText.Signed(causes.Error)),
                        Evidence.Proved
                    )}, which is still small.
                    The dual problem weighs the errors made in each stretch by how much of them arrives there. A negative share cancels others.
                    Shorter steps or more digits help most where the share is large.
                    """
                )
            )
            .Figures(plot)
            .Table(
                ["stretch", "share"],
                causes.Stretches.Select(
                    Html[] (stretch) =>
                        [
                            AuditWording.Span(stretch),
                            Html.Figure(Html.Number(AuditWording.Percent(stretch.Share)), Evidence.Estimate),
                        ]
                )
            );
    }
}
