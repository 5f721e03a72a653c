using Certode.Arbitrary;
using Certode.Runs.Format;
using Certode.Studies.Sweeps;

namespace Certode.Reports;

/// <summary>A sweep as a table for people, as JSON and as CSV (docs/guide/long-runs.md).</summary>
internal static class SweepText
{
    private const int MaxTableDigits = 20;

    /// <summary>A row for each value, at the time that it reached.</summary>
    public static void WriteTable(SweepResult sweep, TextWriter output)
    {
        output.WriteLine(Html.Printable($"{sweep.Problem.Name}: {SweepWording.Summary(sweep)}"));
        output.WriteLine();
        string[] Cells(SweepRow row) =>
            row.Points is [.., var last]
                ? [Reached(sweep, row), .. last.All.Select(value => Shown(value, MaxTableDigits))]
                : [.. Enumerable.Repeat("", sweep.Quantities.Length + 1)];
        TextTable.Write(
            output,
            [
                [sweep.Name, "status", "t", .. sweep.Quantities, sweep.IsCertified ? "" : "why"],
                .. sweep.Rows.Select(
                    string[] (row) =>
                        [
                            row.Value.ToString(),
                            SweepWording.Word(row.Status),
                            .. Cells(row),
                            Html.Printable(row.Reason ?? ""),
                        ]
                ),
            ]
        );
        output.WriteLine();
        output.WriteLine(
            $"Only proved digits are shown, at most {MaxTableDigits}; --json and --csv give every ball in full."
        );
    }

    public static void WriteJson(SweepResult sweep, TextWriter output) => JsonText.Write(output, json =>
        {
            json.WriteString("status", sweep.IsCertified ? "certified" : "partial");
            json.WriteString("problem", sweep.Problem.Name);
            json.WriteString("vary", sweep.Name);
            json.WriteString("from", sweep.From.ToString());
            json.WriteString("to", sweep.To.ToString());
            json.WriteList("rows", sweep.Rows, row =>
            {
                json.WriteStartObject();
                json.WriteString("value", row.Value.ToString());
                json.WriteString("status", SweepWording.Word(row.Status));
                foreach (
                    (string key, string? text) in new[]
                    {
                        ("reached", row.Points.LastOrDefault()?.Time.ToString()),
                        ("reason", row.Reason),
                        ("advice", row.Advice),
                    }
                )
                {
                    if (text is not null)
                    {
                        json.WriteString(key, text);
                    }
                }

                RunClaim.WritePoints(json, row.Points);
                json.WriteEndObject();
            });
        });

    /// <summary>A line for each value and reported time, and one with no numbers for a value that had no run.</summary>
    public static void WriteCsv(SweepResult sweep, TextWriter output)
    {
        IEnumerable<string[]> Lines(SweepRow row) =>
            row
                .Points.Select(
                    string[] (point) =>
                        [point.Time.ToString(), .. point.All.SelectMany(value => new[] { value.Mid, value.Rad })]
                )
                .DefaultIfEmpty([.. Enumerable.Repeat("", 2 * sweep.Quantities.Length + 1)])
                .Select(
                    string[] (cells) =>
                        [row.Value.ToString(), SweepWording.Word(row.Status), .. cells, CsvTable.Text(row.Reason ?? "")]
                );
        CsvTable.Write(output, Headings(sweep), sweep.Rows.SelectMany(Lines));
    }

    /// <summary>The proved digits, or the ends of a wide ball.</summary>
    public static string Shown(RunClaim.Value value, int maxDigits)
    {
        Ball ball = value.ToBall();
        return !ball.IsFinite ? "undefined"
            : NumberText.IsWide(ball) && NumberText.Ends(ball) is var (lower, upper) ? $"[{lower}, {upper}]"
            : ball.ToProvedDigits(maxDigits);
    }

    /// <summary>The last time of a row. That of a run that fell short is cut short.</summary>
    public static string Reached(SweepResult sweep, SweepRow row)
    {
        RunClaim.Point last = row.Points[^1];
        return last.Exactly ?? (last.Time == sweep.To ? last.Time.ToString() : TimeText.Short(last.Time, sweep.From));
    }

    // The model's own names come first; any other heading that one of them has taken gets an underscore.
    private static List<string> Headings(SweepResult sweep)
    {
        var taken = new HashSet<string>(sweep.Quantities, StringComparer.OrdinalIgnoreCase);
        string Free(string heading) => taken.Add(heading) ? heading : Free(heading + "_");
        string varied = Free(sweep.Problem.Variables.Contains(sweep.Name) ? sweep.Name + "_0" : sweep.Name);
        return
        [
            varied,
            Free("status"),
            "t",
            .. sweep.Quantities.SelectMany(name => new[] { name, Free(name + "_rad") }),
            Free("reason"),
        ];
    }
}
