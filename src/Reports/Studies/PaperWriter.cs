using Certode.Runs.Format;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>Writes the paper's values beside ours.</summary>
internal static class PaperWriter
{
    private const string Citation =
        "Kehlet and Logg, “Quantifying the computability of the Lorenz system” (arXiv 1306.2782)";

    private static readonly string[] Places =
    [
        "Section 1",
        "Theorem 2",
        "Figure 1",
        "Section 4.1",
        "Figure 2",
        "Table 1",
        "Figure 3",
        "Figure 4",
        "Table 2",
        "Table 3",
        "Section 5.1",
        "Section 5.2",
        "Section 5.3",
        "Section 6",
    ];

    /// <summary>Writes the claims, and how the run departs from the paper's.</summary>
    public static void WriteJson(Reproduction reproduction, TextWriter output) => StudyFormats.WriteJson(output, json =>
        {
            json.WriteString("scale", reproduction.IsFull ? "full" : "reduced");
            json.WriteString("status", reproduction.IsComplete ? "complete" : "partial");
            json.WriteString("finding", Finding(reproduction));
            StudyFormats.WriteList(json, "departures", reproduction.Departures);
            Table(reproduction).WriteTo(json);
        });

    /// <summary>Writes one row for each claim.</summary>
    public static void WriteCsv(Reproduction reproduction, TextWriter output) => Table(reproduction).WriteCsv(output);

    /// <summary>Writes the claims for a terminal.</summary>
    public static void WriteText(Reproduction reproduction, TextWriter output)
    {
        TextTable.Write(
            output,
            [
                ["where", "verdict", "paper", "what: ours"],
                .. InPaperOrder(reproduction)
                    .Select(claim =>
                        new[]
                        {
                            claim.Source,
                            Word(claim.Verdict),
                            claim.Paper,
                            $"{claim.Subject}: {claim.Ours}{(claim.Basis == Basis.Measured || claim.Verdict == Verdict.NotRun ? "" : $" ({Word(claim.Basis)})")}",
                        }
                    ),
            ]
        );
        WriteSummary(reproduction, output);
    }

    /// <summary>Writes the claims as a Markdown table.</summary>
    public static void WriteMarkdown(Reproduction reproduction, TextWriter output)
    {
        StudyTable table = Table(reproduction);
        IEnumerable<IEnumerable<string?>> lines =
        [
            table.Columns.Select(column => column.Title),
            table.Columns.Select(_ => "---"),
            .. table.Rows,
        ];
        foreach (IEnumerable<string?> cells in lines)
        {
            output.WriteLine($"| {string.Join(" | ", cells)} |");
        }

        WriteSummary(reproduction, output);
    }

    /// <summary>Writes one self-contained page, with the paper's figures drawn again.</summary>
    public static void WriteHtml(Reproduction reproduction, TextWriter output) => output.Write(BuildPage(reproduction));

    public static Page BuildPage(Reproduction reproduction)
    {
        Page page = new Page("The paper, reproduced")
            .Claim(Finding(reproduction), isProved: false)
            .Paragraph(
                $"The paper is {Citation}. Each rule goes with a kind of claim, and nothing is tuned toward the paper."
            );
        foreach (string departure in reproduction.Departures)
        {
            page.Paragraph(departure);
        }

        page.Section("The paper's values and ours")
            .Table(["what", "paper", "ours", "verdict"], InPaperOrder(reproduction).Select(Row));
        foreach ((string heading, Plot[] plots) in PaperFigures.Of(reproduction))
        {
            page.Section(heading).Figures(plots);
        }

        return page.Provenance(reproduction.IsFull ? "certode reproduce --full" : "certode reproduce");
    }

    private static Html[] Row(Claim claim) =>
        [
            Html.Of($"<small>{claim.Source}</small><br>{Notation.ToHtml(claim.Subject)}"),
            Notation.ToHtml(claim.Paper),
            claim.Verdict == Verdict.NotRun
                ? "–"
                : Html.Figure(
                    Notation.ToHtml(claim.Basis == Basis.Extrapolated ? claim.Ours + ", extrapolated" : claim.Ours),
                    claim.Basis == Basis.Proved ? Evidence.Proved : Evidence.Estimate
                ),
            Html.Of($"<b>{Word(claim.Verdict)}</b><br><small>rule: {Notation.ToHtml(claim.Rule)}</small>"),
        ];

    private static void WriteSummary(Reproduction reproduction, TextWriter output)
    {
        output.WriteLine();
        output.WriteLine(Finding(reproduction));
        output.WriteLine();
        foreach (string departure in reproduction.Departures)
        {
            output.WriteLine("- " + departure);
        }
    }

    private static string Finding(Reproduction reproduction)
    {
        int Count(Verdict verdict) => reproduction.Claims.Count(claim => claim.Verdict == verdict);
        return $"{(reproduction.IsComplete ? "A" : "An unfinished")} {(reproduction.IsFull ? "full" : "reduced")} run compares {reproduction.Claims.Count} values with the paper's: "
            + $"{Count(Verdict.Agrees)} in agreement, {Count(Verdict.SameOrder)} only of the same order, {Count(Verdict.Differs)} different{(Count(Verdict.NotRun) > 0 ? $", {Count(Verdict.NotRun)} not run" : "")}.";
    }

    private static IEnumerable<Claim> InPaperOrder(Reproduction reproduction) =>
        reproduction.Claims.OrderBy(claim => Array.IndexOf(Places, claim.Source.Split(',')[0]));

    private static StudyTable Table(Reproduction reproduction) =>
        new(
            "claims",
            "",
            [
                new("source", "where"),
                new("subject", "what"),
                new("paper", "paper"),
                new("ours", "ours"),
                new("basis", "basis"),
                new("verdict", "verdict"),
                new("rule", "rule"),
            ],
            [
                .. InPaperOrder(reproduction)
                    .Select(claim =>
                        new[]
                        {
                            claim.Source,
                            claim.Subject,
                            claim.Paper,
                            claim.Ours,
                            claim.Verdict == Verdict.NotRun ? null : Word(claim.Basis),
                            Word(claim.Verdict),
                            claim.Rule,
                        }
                    ),
            ]
        );

    private static string Word(Basis basis) => basis.ToString().ToLowerInvariant();

    private static string Word(Verdict verdict) =>
        verdict switch
        {
            Verdict.Agrees => "agrees",
            Verdict.SameOrder => "same order",
            Verdict.Differs => "differs",
            _ => "not run",
        };
}
