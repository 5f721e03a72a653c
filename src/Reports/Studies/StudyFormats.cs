using System.Text.Json;
using Certode.Studies;

namespace Certode.Reports;

/// <summary>A <see cref="StudyTable"/> in each format.</summary>
internal static class StudyFormats
{
    /// <summary>Writes one object, with the format and version before the given members.</summary>
    public static void WriteJson(TextWriter output, Action<Utf8JsonWriter> writeMembers)
    {
        JsonText.Write(output, json =>
        {
            json.WriteString("version", Product.Version);
            writeMembers(json);
        });
    }

    public static void WriteList(Utf8JsonWriter json, string key, IEnumerable<string> items)
    {
        json.WriteStartArray(key);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    public static void WriteTo(this StudyTable table, Utf8JsonWriter json)
    {
        json.WriteStartArray(table.Key);
        foreach (string?[] row in table.Rows)
        {
            json.WriteStartObject();
            foreach ((StudyColumn column, string? cell) in table.Columns.Zip(row))
            {
                json.WriteString(column.Key, cell);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteCsv(this StudyTable table, TextWriter output) =>
        CsvTable.Write(
            output,
            table.Columns.Select(column => column.Key),
            table.Rows.Select(row =>
                table
                    .Columns.Zip(row, (column, cell) => column.IsText ? CsvTable.Text(cell ?? "") : cell ?? "")
                    .ToArray()
            )
        );

    public static void WriteText(this StudyTable table, TextWriter output)
    {
        output.WriteLine(table.Title);
        TextTable.Write(
            output,
            [
                [.. table.Columns.Select(column => column.Title)],
                .. table.Rows.Select(row => row.Select(cell => cell ?? "-").ToArray()),
            ]
        );
    }

    public static void AddTo(this StudyTable table, Page page)
    {
        page.Section(table.Title)
            .Table(
                table.Columns.Select(column => Notation.ToHtml(column.Title)),
                table.Rows.Select(row => table.Columns.Zip(row, Cell).ToArray())
            );
        if (table.Note is not null)
        {
            page.Paragraph(Notation.ToHtml(table.Note));
        }
    }

    public static Html Cell(StudyColumn column, string? cell) =>
        cell is null ? "–"
        : column.IsText ? cell
        : column.Evidence is Evidence evidence ? Html.Figure(Html.Number(cell), evidence)
        : Html.Number(cell);
}
