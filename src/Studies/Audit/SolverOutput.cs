using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>The times and values that another solver gave, as exact numbers.</summary>
public sealed class SolverOutput
{
    internal SolverOutput(OutputRow[] rows, string[]? names, string? file, IReadOnlyList<string> warnings) =>
        (Rows, Names, File, Warnings) = (rows, names, file, warnings);

    /// <summary>The number of rows.</summary>
    public int Count => Rows.Length;

    /// <summary>What the reader skipped or doubts, each with its place.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal OutputRow[] Rows { get; }

    /// <summary>The variable of each value in a row; null for all of a problem's, in their order.</summary>
    internal string[]? Names { get; }

    internal string? File { get; }

    /// <summary>
    /// Rows of a time and a value for each variable, in the order of the equations. Each double is the exact binary
    /// number that it is.
    /// </summary>
    /// <exception cref="ArgumentException">A number is not finite.</exception>
    public static SolverOutput FromRows(IEnumerable<(double Time, double[] State)> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return FromRows(
            rows.Select(
                (row, index) =>
                    double.IsFinite(row.Time) && Array.TrueForAll(row.State, double.IsFinite)
                        ? (Rational.FromDouble(row.Time), Array.ConvertAll(row.State, Rational.FromDouble))
                        : throw new ArgumentException($"Row {index + 1} holds a number that is not finite.")
            )
        );
    }

    /// <summary>Rows of a time and a value for each variable, in the order of the equations.</summary>
    public static SolverOutput FromRows(IEnumerable<(Rational Time, Rational[] State)> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return new(
            [.. rows.Select((row, index) => new OutputRow(index + 1, row.Time, [.. row.State]))],
            null,
            null,
            []
        );
    }

    /// <summary>Reads a table of text, in any of the forms of docs/guide/audit.md.</summary>
    /// <param name="path">The file.</param>
    /// <param name="problem">The problem whose variables it holds.</param>
    /// <param name="columns">
    /// In place of a header, what each column holds: <c>t</c>, a variable, or <c>-</c> to skip it. Variables may then
    /// be left out.
    /// </param>
    /// <exception cref="ProblemException">
    /// The file cannot be read, or is ambiguous. The message names the row and the cause.
    /// </exception>
    /// <exception cref="ArgumentException">The columns do not fit the problem.</exception>
    public static SolverOutput FromFile(string path, Problem problem, IReadOnlyList<string>? columns = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(problem);
        return new TableReader(TableFile.Read(path), path, problem).Read(columns);
    }

    /// <summary>As <see cref="FromFile"/>, from the text itself.</summary>
    /// <exception cref="ProblemException">The text is ambiguous. The message names the row and the cause.</exception>
    /// <exception cref="ArgumentException">The columns do not fit the problem.</exception>
    public static SolverOutput Parse(string text, Problem problem, IReadOnlyList<string>? columns = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(problem);
        return new TableReader(text, null, problem).Read(columns);
    }
}
