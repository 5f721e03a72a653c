using System.Text.RegularExpressions;
using Certode.Equations;
using Certode.Equations.Proof.Reader;

namespace Certode.Studies;

/// <summary>Matches the names in one line to the time and a problem's variables.</summary>
internal sealed partial class Header
{
    private static readonly string[] TimeNames =
    [
        "t",
        "time",
        "times",
        "timestamp",
        "tout",
        "tspan",
        "ts",
        "zeit",
        "temps",
        "tiempo",
        "tempo",
        "tid",
        "tijd",
    ];

    private readonly Problem problem;
    private readonly string[] names;

    public Header(Problem problem, TableLine line, Separator separator)
    {
        (this.problem, Line) = (problem, line);
        List<string> cells = [];
        foreach (Cell cell in separator.Split(line.IsComment ? Label().Replace(line.Text, "") : line.Text))
        {
            // Blanks also part a name from its unit.
            if (!separator.IsBlank || cell.Text is not ['(' or '[', ..] || cells.Count == 0)
            {
                cells.Add(cell.Text);
            }
        }

        Cells = [.. cells];
        names = Array.ConvertAll(Cells, cell => Decoration().Replace(cell, "").Trim());
        Variables = [.. problem.Variables.Select(Find)];
        Time = TimeNames
            .Select(name =>
                Array.FindAll(Find(name), column => !Variables.Any(found => found is [int only] && only == column))
            )
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
    }

    public TableLine Line { get; }

    public string[] Cells { get; }

    /// <summary>For each variable, the columns that bear its name.</summary>
    public int[][] Variables { get; }

    /// <summary>The columns that are named like the time.</summary>
    public int[] Time { get; }

    /// <summary>How many of the time and the variables it names.</summary>
    public int Matches => Variables.Count(found => found.Length > 0) + Math.Min(Time.Length, 1);

    /// <summary>
    /// The columns of the time and of each variable; or null, and a clause on why they are not clear.
    /// </summary>
    public int[]? Columns(out string? cause)
    {
        int[][] variables =
            Array.TrueForAll(Variables, found => found.Length == 0) && Numbered() is { } numbered
                ? numbered
                : Variables;
        int[] rest =
        [
            .. Enumerable
                .Range(0, Cells.Length)
                .Where(column => Cells[column].Length > 0 && !variables.Any(found => found.Contains(column))),
        ];
        int[] time = Time.Length == 0 && rest is [0] && !Counter().IsMatch(names[0]) ? rest : Time;
        int missing = Array.FindIndex(variables, found => found.Length == 0),
            twice = Array.FindIndex(variables, found => found.Length > 1);
        cause =
            missing >= 0 ? $"the header has no column for the variable {problem.Variables[missing]}"
            : twice >= 0
                ? $"the header names {problem.Variables[twice]} twice, in columns {variables[twice][0] + 1} and {variables[twice][1] + 1}"
            : time.Length == 0 ? "the header has no column for the time, such as t"
            : time.Length > 1 ? $"the header names the time twice, in columns {time[0] + 1} and {time[1] + 1}"
            : null;
        return cause is null ? [time[0], .. variables.Select(found => found[0])] : null;
    }

    // A unit or an argument after a name, as in "x (m)", "x [m]" and "x(t)". An index such as [1] is part of the name.
    [GeneratedRegex(
        @"\s*(?:\([^()]*[^()0-9][^()]*\)|\[[^\[\]]*[^\[\]0-9][^\[\]]*\])\s*$|\s+/\s*\S+$|^[#%]\s*|^sol\.|\$"
    )]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^\s*[A-Za-z ]+:\s")]
    private static partial Regex Label();

    [GeneratedRegex(@"^(\D*?)[_ ]?[\[(]?([0-9]{1,6})[\])]?$")]
    private static partial Regex Indexed();

    [GeneratedRegex(
        "^(?:i|k|n|id|no|index|row|step|iter|iteration|unnamed.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Counter();

    // The best kind of match wins: the very name, then any letter case, then x[1] for x1.
    private int[] Find(string name)
    {
        Func<int, bool>[] kinds =
        [
            column => names[column] == name,
            column => names[column].Equals(name, StringComparison.OrdinalIgnoreCase),
            column => Indexed().Replace(names[column], "$1$2").Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        return kinds
            .Select(kind => Enumerable.Range(0, names.Length).Where(kind).ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
    }

    // One stem with a number for each variable, as in y1, y2, y3 or u[0], u[1], u[2]. Without a name for the time, the
    // first number is its.
    private int[][]? Numbered()
    {
        int count = problem.Variables.Count,
            extra = Time.Length == 0 ? 1 : 0;
        var stems = names
            .Select((name, column) => (Match: Indexed().Match(name), Column: column))
            .Where(cell => cell.Match.Success)
            .GroupBy(
                cell => cell.Match.Groups[1].Value,
                cell => (Number: int.Parse(cell.Match.Groups[2].ValueSpan, provider: null), cell.Column),
                StringComparer.OrdinalIgnoreCase
            )
            .Select(stem => stem.Order().ToArray())
            .Where(stem =>
                stem.Length == count + extra
                && stem[0].Number <= 1
                && stem.Index().All(cell => cell.Item.Number == stem[0].Number + cell.Index)
            )
            .ToArray();
        return stems.Length == 1 ? [.. stems[0].Skip(extra).Select(cell => new[] { cell.Column })] : null;
    }
}
