using Certode.Studies;

namespace Certode.Reports;

/// <summary>An audit for people: the verdict, a few rows, and the main causes.</summary>
internal static class AuditTable
{
    private const int MaxColumns = 6,
        ShownCauses = 3;

    public static void Write(AuditResult audit, TextWriter output)
    {
        output.WriteLine($"{Html.Printable(audit.Problem.Name)}: audit of {NumberText.Count(audit.RowCount, "row")}");
        output.WriteLine(AuditWording.Verdict(audit));
        foreach (string remark in AuditWording.Remarks(audit))
        {
            output.WriteLine(remark);
        }

        if (audit.Points.Count > 0)
        {
            List<string[]> rows = Rows(audit, AuditWording.Selection(audit));
            output.WriteLine();
            TextTable.Write(output, rows);
            output.WriteLine();
            output.WriteLine(
                "Each error is theirs - exact, to proved digits."
                    + (rows.Count <= audit.Points.Count ? " --csv and --json give them all." : "")
            );
        }

        if (audit.Causes is { Stretches.Count: > 1 } causes)
        {
            IEnumerable<Stretch> main = causes
                .Stretches.OrderByDescending(stretch => Math.Abs(stretch.Share))
                .Take(ShownCauses);
            output.WriteLine(
                $"The error of {causes.Variable} at t = {causes.Time} comes mostly from (an estimate): "
                    + string.Join(
                        ", ",
                        main.Select(stretch =>
                            $"{(stretch.From == stretch.To ? "the " : "t = ")}{AuditWording.Span(stretch)} ({AuditWording.Percent(stretch.Share)})"
                        )
                    )
                    + "."
            );
        }

        if (!audit.IsCertified)
        {
            output.WriteLine(Html.Printable(AuditWording.Shortfall(audit)));
        }
    }

    /// <summary>The headings, then the rows. With many variables each row shows its worst alone.</summary>
    public static List<string[]> Rows(AuditResult audit, IEnumerable<AuditedPoint> points) =>
        audit.Variables.Count <= MaxColumns
            ?
            [
                ["t", .. audit.Variables.Select(name => "error of " + name), "within"],
                .. points.Select(
                    string[] (point) =>
                        [point.Time.ToString(), .. point.Error.Select(NumberText.Signed), AuditWording.Within(point)]
                ),
            ]
            :
            [
                ["t", "worst variable", "its error", "within"],
                .. points.Select(
                    string[] (point) =>
                        [
                            point.Time.ToString(),
                            point.Error.Names[point.Standing.Column],
                            NumberText.Signed(point.Error[point.Standing.Column]),
                            AuditWording.Within(point),
                        ]
                ),
            ];
}
