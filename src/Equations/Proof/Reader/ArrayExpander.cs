using System.Globalization;

namespace Certode.Equations.Proof.Reader;

/// <summary>The indices of an array, as in <c>[1..4]</c>.</summary>
internal sealed record IndexRange(int First, int Last);

/// <summary>Writes out array statements. Like XPPAUT, it replaces each bracket by the digits of its value.</summary>
internal static class ArrayExpander
{
    /// <summary>The first range in the line, or null.</summary>
    public static IndexRange? FindRange(Line line)
    {
        for (int open = line.Text.IndexOf('['); open >= 0; open = line.Text.IndexOf('[', open + 1))
        {
            if (ReadRange(line, open, Content(line, open, out _)) is { } range)
            {
                return range;
            }
        }

        return null;
    }

    /// <summary>The line for one index of the range. Without a range only constant indices are allowed.</summary>
    public static Line Substitute(Line line, IndexRange? range, int j)
    {
        if (!line.Text.Contains('['))
        {
            return line;
        }

        Line.Builder builder = new(line.At(0).Source);
        for (int index = 0; index < line.Text.Length; index++)
        {
            if (line.Text[index] != '[')
            {
                builder.Append(line.Text[index], line, index);
                continue;
            }

            string content = Content(line, index, out int close);
            if (range is null && !IsWhole(content, out _))
            {
                throw line.At(index).Error("this index needs a range in its statement, as in x[1..10]'=-x[j]");
            }

            long value =
                ReadRange(line, index, content) is not { } other ? Index(line, index, content, j)
                : other == range ? j
                : throw line.At(index).Error("a statement can run over only one range");
            if (value < 0 && index > 0 && Scanner.IsNamePart(line.Text[index - 1]))
            {
                throw line.At(index).Error($"the index [{content}] is negative for j = {j}");
            }

            foreach (char digit in value.ToString(CultureInfo.InvariantCulture))
            {
                builder.Append(digit, line, index);
            }

            index = close;
        }

        return builder.Take();
    }

    private static string Content(Line line, int open, out int close)
    {
        close = line.Text.IndexOfAny(['[', ']'], open + 1);
        return close >= 0 && line.Text[close] == ']'
            ? line.Text[(open + 1)..close].Replace(" ", "", StringComparison.Ordinal)
            : throw line.At(open).Error("this '[' is not closed");
    }

    private static IndexRange? ReadRange(Line line, int open, string content)
    {
        int dots = content.IndexOf("..", StringComparison.Ordinal);
        if (dots < 0)
        {
            return null;
        }

        if (!IsWhole(content[..dots], out int first) || !IsWhole(content[dots..].TrimStart('.'), out int last))
        {
            throw line.At(open).Error("a range is two whole numbers, as in [1..10]");
        }

        return Math.Abs(last - first) < Limits.Statements
            ? new(first, last)
            : throw line.At(open).Error($"the range has more than {Limits.Text(Limits.Statements)} indices");
    }

    private static long Index(Line line, int open, string content, long j) =>
        content switch
        {
            "j" or "J" => j,
            ['j' or 'J', '+', .. string rest] when IsWhole(rest, out int step) => j + step,
            ['j' or 'J', '-', .. string rest] when IsWhole(rest, out int step) => j - step,
            ['j' or 'J', '*', .. string rest] when IsWhole(rest, out int factor) => j * factor,
            _ => IsWhole(content, out int number)
                ? number
                : throw line.At(open).Error("an index is [j], [j+n], [j-n], [j*n] or [n], with a whole number n"),
        };

    private static bool IsWhole(string text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);
}
