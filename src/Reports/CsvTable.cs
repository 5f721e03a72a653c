using nietras.SeparatedValues;

namespace Certode.Reports;

/// <summary>Writes CSV in which a user's text stays text when a spreadsheet opens it.</summary>
internal static class CsvTable
{
    /// <param name="output">Left open.</param>
    /// <param name="headings">Made safe here, as they hold the user's names.</param>
    /// <param name="rows">Numbers as they are, and anything else through <see cref="Text"/>.</param>
    public static void Write(TextWriter output, IEnumerable<string> headings, IEnumerable<string[]> rows)
    {
        using SepWriter writer = Sep.New(',')
            .Writer(options => options with { WriteHeader = false, Escape = true })
            .To(output, leaveOpen: true);
        foreach (string[] cells in rows.Prepend([.. headings.Select(Text)]))
        {
            using SepWriter.Row row = writer.NewRow();
            for (int i = 0; i < cells.Length; i++)
            {
                row[i].Set(cells[i]);
            }
        }
    }

    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public static string Text(string text) =>
        text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? "'" + text : text;
}
