using System.Text.Json;
using Certode.Runs.Format;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>Writes a study as JSON, CSV, a page or a summary.</summary>
internal static class StudyWriter
{
    /// <summary>Writes every figure, as a string, with the names of those that are proved.</summary>
    public static void WriteJson(Study study, TextWriter output)
    {
        var view = StudyView.Of(study);
        StudyTable[] tables =
        [
            .. view
                .Summaries.Append(view.Data)
                .Append(view.Details)
                .OfType<StudyTable>()
                .DistinctBy(table => table.Key),
        ];
        StudyFormats.WriteJson(output, json =>
        {
            json.WriteString("study", view.Name);
            json.WriteString("problem", study.Problem.Name);
            json.WriteString("status", study.Reason is null ? "complete" : "partial");
            json.WriteString("from", study.From.ToString());
            json.WriteString("reached", study.Reached.ToString());
            if (study.Reason is not null)
            {
                json.WriteString("reason", study.Reason);
            }

            json.WriteString("finding", view.Finding);
            WriteProvedKeys(json, view, tables);
            foreach ((StudyColumn column, string? value) in view.Facts)
            {
                json.WriteString(column.Key, value);
            }

            Array.ForEach(tables, table => table.WriteTo(json));
        });
    }

    /// <summary>Writes the study's main table.</summary>
    public static void WriteCsv(Study study, TextWriter output) => StudyView.Of(study).Data.WriteCsv(output);

    /// <summary>One self-contained page.</summary>
    /// <param name="study">The study.</param>
    /// <param name="command">
    /// The command to show as that which reproduces it; by default one made from the study's options.
    /// </param>
    public static Page BuildPage(Study study, string? command = null)
    {
        var view = StudyView.Of(study);
        Page page = new Page($"{study.Problem.Name}: {view.Name} study").Claim(
            Notation.ToHtml(view.Finding),
            view.IsProved && study.Reason is null
        );
        if (study.Reason is not null)
        {
            page.Paragraph($"The study is incomplete: {study.Reason}");
        }

        page.Section("The problem")
            .Equations(
                study.Problem,
                study.From,
                study.Options.To ?? study.From + study.Problem.RunLength ?? study.Reached
            )
            .Section("Findings")
            .Table(
                ["quantity", "value"],
                view.Facts.Where(fact => fact.Value is not null)
                    .Select(fact =>
                        new[] { Notation.ToHtml(fact.Column.Title), StudyFormats.Cell(fact.Column, fact.Value) }
                    )
            );
        foreach (StudyTable table in view.Summaries.Where(table => table.Rows.Count > 0))
        {
            table.AddTo(page);
        }

        if (view.Plots.Where(plot => !plot.IsEmpty).ToList() is { Count: > 0 } plots)
        {
            page.Section("Plots").Figures(plots);
        }

        return page.Provenance(command ?? StudyCommandLine.Of(view));
    }

    /// <summary>Writes a short summary for a terminal.</summary>
    public static void WriteText(Study study, TextWriter output)
    {
        var view = StudyView.Of(study);
        output.WriteLine(view.Finding);
        if (study.Reason is not null)
        {
            output.WriteLine(Html.Printable($"Incomplete: {study.Reason}"));
        }

        output.WriteLine();
        TextTable.Write(
            output,
            [
                .. view
                    .Facts.Where(fact => fact.Value is not null)
                    .Select(fact => new[] { fact.Column.Title, fact.Value! }),
            ]
        );
        foreach (StudyTable table in view.Summaries.Where(table => table.Rows.Count > 0))
        {
            output.WriteLine();
            table.WriteText(output);
        }

        string[] proved =
        [
            .. view
                .Summaries.SelectMany(table => table.Columns)
                .Where(column => column.Evidence == Evidence.Proved)
                .Select(column => column.Title),
        ];
        output.WriteLine();
        output.WriteLine(
            proved.Length > 0
                ? $"The {string.Join(" and ", proved)} is proved; the other figures are estimates."
                : "These figures are unproved, but rest on a certified solution."
        );
    }

    private static void WriteProvedKeys(Utf8JsonWriter json, StudyView view, StudyTable[] tables) =>
        StudyFormats.WriteList(
            json,
            "proved",
            [
                .. view.Facts.Where(fact => fact.Column.Evidence == Evidence.Proved).Select(fact => fact.Column.Key),
                .. tables.SelectMany(table =>
                    table
                        .Columns.Where(column => column.Evidence == Evidence.Proved)
                        .Select(column => $"{table.Key}[].{column.Key}")
                ),
            ]
        );
}
