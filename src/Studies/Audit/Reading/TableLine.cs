using System.Text.RegularExpressions;

namespace Certode.Studies;

/// <summary>A line of a table that holds more than blanks and separators.</summary>
/// <param name="Number">Its number in the file, from 1.</param>
/// <param name="Text">The line; of a comment, what follows its mark.</param>
/// <param name="IsComment">Whether it begins with a comment's mark.</param>
internal sealed partial record TableLine(int Number, string Text, bool IsComment)
{
    // A quoted cell may hold line breaks, but a stray quote must not swallow the file.
    private const int MaxLinesOfCell = 8;

    public static List<TableLine> Split(string text)
    {
        string[] raw = text.TrimEnd('\0', '\x1A')
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .Split(["\r\r\n", "\r\n", "\n", "\r"], StringSplitOptions.None);
        var lines = new List<TableLine>(raw.Length);
        for (int index = 0; index < raw.Length; index++)
        {
            int number = index + 1;
            ReadOnlySpan<char> start = raw[index].AsSpan().TrimStart();
            if (start is ['#' or '%' or '!', ..] or ['/', '/', ..] && !CellWithHash().IsMatch(start))
            {
                lines.Add(new(number, start.TrimStart("#%!/").ToString(), IsComment: true));
            }
            else if (!start.Trim().Trim(",;|\t \"").IsEmpty)
            {
                int last = LastLineOfRecord(raw, index);
                lines.Add(
                    new(number, last == index ? raw[index] : string.Join(' ', raw[index..(last + 1)]), IsComment: false)
                );
                index = last;
            }
        }

        return lines;
    }

    // A spreadsheet's error value, in any language, or overfull cell, or a column that is headed #.
    [GeneratedRegex(@"^(?:#N/A|#(?:NV|[A-Z]/[A-Z])\b|#[A-Z/0]+[!?]|#{3,}\t[-0-9]|#+[,;]|#[^\s,;#]+[,;\t]#)")]
    private static partial Regex CellWithHash();

    private static int LastLineOfRecord(string[] raw, int first)
    {
        string line = raw[first];
        int open =
            line.AsSpan().Count('"') % 2 == 0
                ? -1
                : line.Replace("\"\"", "  ", StringComparison.Ordinal).LastIndexOf('"');
        if (open < 0 || (open > 0 && line[open - 1] is not (',' or ';' or '\t' or '|')))
        {
            return first;
        }

        for (int next = first + 1; next < Math.Min(raw.Length, first + MaxLinesOfCell); next++)
        {
            if (raw[next].AsSpan().Count('"') % 2 == 1)
            {
                // The closing quote ends a cell. One that opens a cell belongs to another record.
                int close = raw[next].Replace("\"\"", "  ", StringComparison.Ordinal).IndexOf('"');
                return close >= 0 && raw[next].AsSpan(close + 1).Trim(' ') is [] or [',' or ';' or '\t' or '|', ..]
                    ? next
                    : first;
            }
        }

        return first;
    }
}
