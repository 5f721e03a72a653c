using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies;

/// <summary>The rows to audit, checked against the problem and put in the order in which a run passes them.</summary>
internal sealed class AuditRows
{
    private const int SampledRows = 200;

    /// <exception cref="ArgumentException">The rows do not fit the problem. The message is fit for users.</exception>
    public AuditRows(Problem problem, SolverOutput output, AuditOptions options)
    {
        Rational from = options.Reference.From ?? problem.StartTime;
        Rational? to = options.Reference.To;
        List<string> variables = [.. problem.Variables];
        Names = output.Names ?? [.. variables];
        Components = Array.ConvertAll(Names, name =>
            variables.IndexOf(name) is >= 0 and int index
                ? index
                : throw new ArgumentException(
                    $"The output was read for another problem: {problem.Name} has no variable {name}."
                )
        );
        Tolerances = Tolerance.ForEach(Names, problem, options);
        Warnings = output.Warnings;
        string place = output.File is null ? "Row" : output.File + ": row";
        if (Array.Find(output.Rows, row => row.Values.Length != Names.Length) is { } odd)
        {
            throw new ArgumentException(
                $"{place} {odd.Number} has {odd.Values.Length} values, but the problem's variables are {string.Join(", ", Names)}."
            );
        }

        OutputRow[] rows = to is { } end
            ? Array.FindAll(output.Rows, row =>
                row.Time >= Rational.Min(from, end) && row.Time <= Rational.Max(from, end)
            )
            : output.Rows;
        if (rows.Length == 0)
        {
            throw new ArgumentException(
                to is null ? "There are no rows to audit." : $"No row lies between t = {from} and t = {to}."
            );
        }

        (OutputRow? before, OutputRow? after) = (
            Array.Find(rows, row => row.Time < from),
            Array.Find(rows, row => row.Time > from)
        );
        if (before is not null && after is not null)
        {
            throw new ArgumentException(
                $"{place} {before.Number} has t = {before.Time}, before the initial values at t = {from}, and row {after.Number} lies after them. Give the start with --from, or choose one side with --to."
            );
        }

        LeftOut = output.Rows.Length - rows.Length;
        Rows = before is null ? [.. rows.OrderBy(row => row.Time)] : [.. rows.OrderByDescending(row => row.Time)];
    }

    public OutputRow[] Rows { get; }

    /// <summary>The variable of each value in a row.</summary>
    public string[] Names { get; }

    /// <summary>The place of each of those among the problem's variables.</summary>
    public int[] Components { get; }

    /// <summary>The tolerance of each of those.</summary>
    public Tolerance[] Tolerances { get; }

    /// <summary>How many rows lie outside the times that were asked for.</summary>
    public int LeftOut { get; }

    /// <summary>What the reader skipped or doubts.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>About the most significant digits that the values carry, and at least those of a double.</summary>
    public int Digits()
    {
        int most = 17;
        for (int index = 0; index < Rows.Length; index += Math.Max(1, Rows.Length / SampledRows))
        {
            foreach (Rational value in Rows[index].Values)
            {
                most = Math.Max(most, DigitsOf(value));
            }
        }

        return most;
    }

    // A binary fraction is as long as its bits, and a decimal as long as its digits without trailing zeros.
    private static int DigitsOf(Rational value)
    {
        if (value.IsZero)
        {
            return 0;
        }

        BigInteger digits = BigInteger.Abs(value.Numerator);
        digits >>= (int)BigInteger.TrailingZeroCount(digits);
        return (int)Math.Ceiling(BigInteger.Log10(digits)) + 1;
    }
}
