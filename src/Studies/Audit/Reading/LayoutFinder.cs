using Certode.Equations;
using Certode.Equations.Proof.Reader;

namespace Certode.Studies;

/// <summary>Finds a table's layout, or says why it is ambiguous (docs/guide/audit.md).</summary>
internal sealed class LayoutFinder(List<TableLine> lines, Separator separator, Problem problem, string? file)
{
    private const int MaxHeaderLines = 200;

    private string Remedy =>
        "name the columns with --columns, such as --columns "
        + string.Join(
            ',',
            problem.Variables.Count <= 6 ? ["t", .. problem.Variables] : ["t", .. problem.Variables.Take(3), "..."]
        )
        + ", with - for one to skip";

    public TableLayout Find(IReadOnlyList<string>? columns)
    {
        int start = FirstRow();
        int width = separator.Split(lines[start].Text).Count;
        if (columns is not null)
        {
            return Given(columns, start, width);
        }

        if (BestHeader(start, width) is not { } header)
        {
            return width > problem.Variables.Count
                ? new(
                    start,
                    width,
                    [.. Enumerable.Range(0, problem.Variables.Count + 1)],
                    [.. problem.Variables],
                    null,
                    IsPositional: true
                )
                : throw Refuse(
                    lines[start],
                    $"it has {width} columns and no header, but the time and the variables need {problem.Variables.Count + 1}; {Remedy}"
                );
        }

        int[] found = header.Columns(out string? cause)
            ?? throw Refuse(header.Line, $"{cause}; rename it, or {Remedy}");

        // R names no column for its row names, and quotes them.
        int shift =
            width == header.Cells.Length + 1
            && (lines[start].Text.TrimStart() is ['"', ..])
            && lines[start].Text.AsSpan().Count('"') == 2
                ? 1
                : 0;
        return new(
            start,
            header.Cells.Length + shift,
            Array.ConvertAll(found, column => column + shift),
            [.. problem.Variables],
            header.Line,
            IsPositional: false
        );
    }

    public ProblemException Refuse(TableLine line, string cause, int place = 1, string? column = null) =>
        new(
            $"row {line.Number}{(column is null ? "" : ", column " + column)}: {cause}",
            file,
            line.Number,
            place,
            line.IsComment ? null : line.Text
        );

    public ProblemException RefuseOrder(TableLine line, string cause) =>
        Refuse(line, $"{cause}; add a header, or {Remedy}");

    private static int Numbers(List<Cell> cells) => cells.Count(cell => NumberReader.LooksNumeric(cell.Text));

    // The first line that is mostly numbers, unless a header follows it: then it was part of the title.
    private int FirstRow()
    {
        int first = -1;
        for (int index = 0; index < lines.Count && (first < 0 || index < first + MaxHeaderLines / 10); index++)
        {
            List<Cell> cells = lines[index].IsComment ? [] : separator.Split(lines[index].Text);
            int numbers = Numbers(cells);
            bool isRow =
                numbers >= 2
                && (2 * numbers > cells.Count || numbers > problem.Variables.Count)
                && (NumberReader.LooksNumeric(cells[0].Text) || !separator.IsBlank || numbers >= cells.Count - 1)
                && !IsCounting(cells, index);
            if (
                first >= 0
                && !isRow
                && cells.Count > 0
                && Numbers(separator.Split(lines[first].Text)) <= problem.Variables.Count
                && new Header(problem, lines[index], separator).Columns(out _) is not null
            )
            {
                first = -1;
            }

            first = first < 0 && isRow ? index : first;
        }

        if (first >= 0)
        {
            return first;
        }

        throw lines.FindLast(line => !line.IsComment) is { } last && last.Text.AsSpan().ContainsAnyInRange('0', '9')
            ? Refuse(
                last,
                "neither this row nor any before it holds a time and values, parted by commas, semicolons, tabs or blanks"
            )
            : new ProblemException(lines.Count == 0 ? "the file is empty" : "the file has no rows of numbers", file);
    }

    // pandas heads unnamed columns 0, 1, 2, …, which would pass for a row at t = 0 if the next row were not at that
    // time too.
    private bool IsCounting(List<Cell> cells, int index)
    {
        int skipped = cells[0].Text.Length == 0 ? 1 : 0;
        return cells.Skip(skipped).Index().All(cell => cell.Item.Text == cell.Index.ToString(provider: null))
            && index + 1 < lines.Count
            && separator.Split(lines[index + 1].Text) is [var next, ..]
            && next.Text.AsSpan().Trim("0.,e+").IsEmpty;
    }

    private Header? BestHeader(int start, int width)
    {
        Header? doubtful = null;
        for (int index = start - 1; index >= Math.Max(0, start - MaxHeaderLines); index--)
        {
            TableLine line = lines[index];
            foreach (Separator tried in (Separator[])[separator, .. Separator.All.Where(other => other != separator)])
            {
                var header = new Header(problem, line, tried);
                bool isOwn = tried == separator && !line.IsComment,
                    fits = header.Cells.Length == width;

                // Words parted by blanks are more often a sentence than a header.
                bool isTabular = isOwn && !separator.IsBlank && header.Cells.Length > 1;
                if (
                    header.Columns(out _) is not null
                    && (fits || isTabular || (isOwn && header.Cells.Length == width - 1))
                )
                {
                    return header;
                }

                bool isPlausible = fits
                    ? header.Matches > 0 || (isTabular && index == start - 1)
                    : isOwn && header.Matches > (isTabular ? 0 : 1) && 2 * header.Matches >= header.Cells.Length;
                doubtful = isPlausible && !(doubtful?.Matches >= header.Matches) ? header : doubtful;
            }
        }

        return doubtful;
    }

    private TableLayout Given(IReadOnlyList<string> columns, int start, int width)
    {
        string[] names = [.. columns.Select(name => name.Trim())];
        int Place(string name) =>
            Array.FindIndex(names, given => given.Equals(name, StringComparison.OrdinalIgnoreCase));
        string[] variables = [.. problem.Variables.Where(name => Place(name) >= 0)];
        int[] found = [Place("t"), .. variables.Select(Place)];
        if (
            names.Where((name, column) => name is not ("" or "-") && !found.Contains(column)).FirstOrDefault() is
            { } stray
        )
        {
            throw new ArgumentException(
                found.Contains(Place(stray))
                    ? $"The columns name {stray} twice."
                    : $"The columns name '{stray}', which is neither t nor a variable of {problem.Name}; write - for a column to skip."
            );
        }

        return found[0] < 0 || variables.Length == 0
                ? throw new ArgumentException("The columns must name t and at least one variable.")
            : found.Max() >= width
                ? throw Refuse(lines[start], $"it has {width} columns, but {found.Max() + 1} are named")
            : new(
                start,
                width,
                found,
                variables,
                lines.Take(start).LastOrDefault(line => !line.IsComment),
                IsPositional: false
            );
    }
}
