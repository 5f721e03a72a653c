using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>Reads another solver's table of times and values (docs/guide/audit.md).</summary>
internal sealed class TableReader
{
    private readonly List<TableLine> lines;
    private readonly Separator separator;
    private readonly LayoutFinder finder;
    private readonly Problem problem;
    private readonly string? file;
    private readonly List<string> warnings = [];

    public TableReader(string text, string? file, Problem problem)
    {
        (this.problem, this.file) = (problem, file);
        lines = TableLine.Split(text);
        separator = Separator.Detect(lines);
        finder = new(lines, separator, problem, file);
    }

    public SolverOutput Read(IReadOnlyList<string>? columns)
    {
        TableLayout layout = finder.Find(columns);
        var numbers = new NumberReader(separator);
        List<TableLine> body = Body(layout, numbers);
        var rows = new OutputRow[body.Count];
        for (int index = 0; index < rows.Length; index++)
        {
            rows[index] = ReadRow(body[index], layout, numbers);
        }

        if (layout.IsPositional)
        {
            CheckPositions(body, rows, layout);
        }

        return new(rows, layout.Names, file, warnings);
    }

    private static bool HasNumbers(IEnumerable<Cell> cells) => cells.Any(cell => NumberReader.LooksNumeric(cell.Text));

    private void Warn(TableLine line, string text) =>
        warnings.Add($"{(file is null ? "" : file + ": ")}row {line.Number}: {text}");

    // A row that is badly broken must not pass for a title or a footer.
    private bool IsMeantAsRow(TableLine line, TableLayout layout, bool mayBeShort)
    {
        List<Cell> cells = line.IsComment ? [] : separator.Split(line.Text);
        bool IsNumber(int column) => column < cells.Count && NumberReader.LooksNumeric(cells[column].Text);
        bool lostItsTime = layout.Columns[0] < cells.Count && NumberReader.IsFailure(cells[layout.Columns[0]].Text);
        return (mayBeShort && IsNumber(layout.Columns[0]))
            || (lostItsTime && cells.Count == layout.Width)
            || (cells.Count == layout.Width && (IsNumber(layout.Columns[0]) || layout.Columns.Skip(1).All(IsNumber)));
    }

    // A solver that fails prints its last rows with words in place of numbers, in more spellings than can be listed.
    // So after the last good row, only what has neither the shape nor the contents of a row is a footer.
    private bool IsFailedRow(TableLine line, TableLayout layout)
    {
        if (line.IsComment || line.Text == layout.Header?.Text)
        {
            return false;
        }

        string[] cells = [.. separator.Split(line.Text).Select(cell => cell.Text)];
        string[] values = [.. layout.Columns.Where(column => column < cells.Length).Select(column => cells[column])];
        string[] filled = Array.FindAll(cells, cell => cell.Length > 0);
        bool holdsOnlyValues =
            filled.Length > 0 && filled.All(cell => NumberReader.LooksNumeric(cell) || NumberReader.IsFailure(cell));
        bool isFull = values.Length == layout.Columns.Length && values.All(value => value.Length > 0);

        // Between blanks any sentence may have as many words as a row has cells.
        bool hasShape =
            isFull && (separator.IsBlank ? values[0] == values[1] : !values.Any(value => value.Contains(' ')));
        bool namesFailure = values.Any(NumberReader.IsFailure) && (!separator.IsBlank || cells.Length == layout.Width);
        return holdsOnlyValues || namesFailure || (hasShape && !IsRule(line));
    }

    private static bool IsRule(TableLine line) => line.Text.Contains("---") || line.Text.Contains("===");

    // The lines that are rows, each checked for its length.
    private List<TableLine> Body(TableLayout layout, NumberReader numbers)
    {
        int start = lines.FindIndex(0, layout.Start, line =>
            !(line.Number <= layout.Header?.Number) && IsMeantAsRow(line, layout, mayBeShort: layout.Header is not null)
        );
        int end = Math.Max(
            layout.Start,
            lines.FindLastIndex(line => IsMeantAsRow(line, layout, mayBeShort: true) || IsFailedRow(line, layout))
        );
        if (lines.Skip(end + 1).FirstOrDefault(line => !line.IsComment) is { } footer)
        {
            Warn(footer, "this row and those after it have no time, and are skipped");
        }

        List<Cell> firstRow = separator.Split(lines[layout.Start].Text);
        List<TableLine> body = [];
        for (int index = start < 0 ? layout.Start : start; index <= end; index++)
        {
            TableLine line = lines[index];
            if (line.IsComment || line.Text == layout.Header?.Text)
            {
                continue;
            }

            // A cell too many or too few may have shifted the others, unless it is a note at the end or its separator
            // is there.
            List<Cell> cells = separator.Split(line.Text);
            bool isShort =
                cells.Count < layout.Width
                && HasNumbers(firstRow.Skip(cells.Count))
                && (separator.IsBlank || line.Text.AsSpan().Count(separator.Mark) < layout.Width - 1);
            if (isShort || (cells.Count > layout.Width && HasNumbers(cells.Skip(layout.Width))))
            {
                throw finder.Refuse(
                    line,
                    cells.Exists(cell => NumberReader.IsFailure(cell.Text)) && isShort
                            ? "it is cut short by a value that is not a finite number; remove the rows from where the solver failed"
                        : !HasNumbers(cells) ? "text stands among the rows; begin a comment with #"
                        : $"it has {cells.Count} cell{(cells.Count == 1 ? "" : "s")}, but {(layout.Header is null ? $"row {lines[layout.Start].Number}" : "the header")} has {layout.Width}"
                            + (
                                separator.Mark == ',' && !isShort
                                    ? "; numbers with decimal commas need semicolons or tabs between them"
                                    : ""
                            )
                );
            }

            foreach (int column in layout.Columns)
            {
                numbers.See(column < cells.Count ? cells[column].Text : "");
            }

            body.Add(line);
        }

        return body;
    }

    private OutputRow ReadRow(TableLine line, TableLayout layout, NumberReader numbers)
    {
        List<Cell> cells = separator.Split(line.Text);
        var values = new Rational[layout.Columns.Length];
        for (int index = 0; index < values.Length; index++)
        {
            Cell cell =
                layout.Columns[index] < cells.Count ? cells[layout.Columns[index]] : new("", line.Text.Length + 1);
            if (numbers.Read(cell.Text, out values[index]) is { } cause)
            {
                throw finder.Refuse(line, cause, cell.Place, index == 0 ? "t" : layout.Names[index - 1]);
            }
        }

        return new(line.Number, values[0], values[1..]);
    }

    // Without names, only the numbers can show that the columns are not the time and then the variables.
    private void CheckPositions(List<TableLine> body, OutputRow[] rows, TableLayout layout)
    {
        int direction = 0;
        for (int index = 1; index < rows.Length; index++)
        {
            int sign = Math.Sign(rows[index].Time.CompareTo(rows[index - 1].Time));
            direction =
                sign * direction >= 0
                    ? (direction == 0 ? sign : direction)
                    : throw finder.RefuseOrder(
                        body[index],
                        "the first column turns back here, so it may not be the time"
                    );
        }

        int start = rows[0].Time != problem.StartTime && rows[^1].Time == problem.StartTime ? rows.Length - 1 : 0;
        Ball[] initial = problem.Frame().InitialValues(64)[..problem.Variables.Count];
        bool startsRight = Matches(rows[start].Values, initial),
            hasExtras = layout.Width > layout.Columns.Length;
        if (hasExtras && layout.Width != layout.Columns.Length + problem.Auxiliaries.Count && !startsRight)
        {
            throw finder.RefuseOrder(
                body[0],
                $"it has {layout.Width} columns and no header, where the time and the variables need {layout.Columns.Length}, and it does not begin with the initial values"
            );
        }

        Rational[] all = [rows[start].Time, .. rows[start].Values];
        if (
            !startsRight
            && Matches(
                [.. all.Order()],
                [.. initial.Append(Ball.FromRational(problem.StartTime, 64)).OrderBy(ball => ball.Midpoint)]
            )
        )
        {
            throw finder.RefuseOrder(
                body[start],
                "it holds the initial values, but not in the order of the time and then the equations"
            );
        }
    }

    // As closely as a solver that prints few digits would show them.
    private static bool Matches(Rational[] values, Ball[] expected) =>
        values
            .Zip(expected)
            .All(pair => pair.Second.Widen(pair.Second.UpperMagnitude.ScaleByPowerOfTwo(-12)).Contains(pair.First));
}
