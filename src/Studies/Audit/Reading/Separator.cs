using Certode.Adjoint;
using Certode.Adjoint.Proof.Runs;
using Certode.Equations.Proof.Reader;

namespace Certode.Studies;

/// <summary>A cell without its quotes and padding, and the place in its line where it begins, from 1.</summary>
internal readonly record struct Cell(string Text, int Place);

/// <summary>What stands between the cells of a line. A space stands for any run of blanks.</summary>
internal readonly record struct Separator(char Mark)
{
    private const int SampledLines = 100;

    /// <summary>All separators. Of two that explain a file equally well, the earlier is taken.</summary>
    public static Separator[] All => [new('\t'), new(';'), new('|'), new(','), new(' ')];

    public bool IsBlank => Mark == ' ';

    /// <summary>
    /// The separator under which the first and the last lines look most like rows of numbers, all of one length.
    /// </summary>
    public static Separator Detect(List<TableLine> lines)
    {
        TableLine[] sample =
        [
            .. lines.Where(
                (line, index) => !line.IsComment && (index < SampledLines || index >= lines.Count - SampledLines)
            ),
        ];
        return All.MaxBy(separator => separator.Score(sample));
    }

    /// <summary>The cells of a line, without a comment after them or empty cells at the end.</summary>
    public List<Cell> Split(string line)
    {
        List<Cell> cells = [];
        for (int at = 0; at <= line.Length; at++)
        {
            while (at < line.Length && char.IsWhiteSpace(line[at]) && (IsBlank || line[at] != Mark))
            {
                at++;
            }

            int start = at,
                close = ClosingQuote(line, at);
            for (at = Math.Max(at, close); at < line.Length && !Ends(line[at]) && !BeginsComment(line, at); )
            {
                at++;
            }

            string text = line[start..at].TrimEnd();
            cells.Add(new(close == start + text.Length - 1 && close > start ? text[1..^1].Trim() : text, start + 1));
            at = at < line.Length && BeginsComment(line, at) ? line.Length : at;
        }

        while (cells is [.., { Text: "" }])
        {
            cells.RemoveAt(cells.Count - 1);
        }

        return cells;
    }

    private static bool BeginsComment(string line, int at) =>
        line[at] == '#' && at > 0 && line[at - 1] == ' ' && (at + 1 == line.Length || line[at + 1] == ' ');

    private static int ClosingQuote(string line, int start)
    {
        for (int at = start + 1; at < line.Length && line[start] is '"' or '\''; at++)
        {
            if (line[at] == line[start] && (++at == line.Length || line[at] != line[start]))
            {
                return at - 1;
            }
        }

        return -1;
    }

    private bool Ends(char letter) => IsBlank ? letter is ' ' or '\t' : letter == Mark;

    private double Score(TableLine[] sample)
    {
        double score = 0;
        int lastCount = 0;
        foreach (TableLine line in sample)
        {
            List<Cell> cells = Split(line.Text);
            int numbers = cells.Count(cell => NumberReader.LooksNumeric(cell.Text));
            if (numbers >= 2)
            {
                // A cell that is no number counts against the separator most where it holds digits and other
                // separators.
                int broken = cells.Count(cell =>
                    cell.Text.AsSpan().ContainsAnyInRange('0', '9')
                    && !cell.Text.Any(char.IsLetter)
                    && cell.Text.AsSpan().ContainsAny(" \t,;|")
                    && !cell.Text.Contains(':')
                    && !NumberReader.LooksNumeric(cell.Text)
                );
                score += (double)numbers / (numbers + 2 * broken) + (cells.Count == lastCount ? 0.01 : 0);
                lastCount = cells.Count;
            }
        }

        return score;
    }
}
