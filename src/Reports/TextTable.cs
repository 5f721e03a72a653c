namespace Certode.Reports;

/// <summary>Aligned columns of plain text, for a terminal or a log.</summary>
internal static class TextTable
{
    /// <summary>Writes the rows, of which the first is usually the headings.</summary>
    public static void Write(TextWriter output, IReadOnlyList<string[]> rows)
    {
        var widths = new List<int>();
        foreach (string[] row in rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                if (i == widths.Count)
                {
                    widths.Add(0);
                }

                widths[i] = Math.Max(widths[i], row[i].Length);
            }
        }

        foreach (string[] row in rows)
        {
            string[] cells = new string[row.Length];
            for (int i = 0; i < row.Length; i++)
            {
                cells[i] = row[i].PadRight(widths[i]);
            }

            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }
}
