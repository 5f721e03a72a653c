using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies.Sweeps;

/// <summary>The rows of a sweep, in the order of its values.</summary>
/// <param name="Problem">The problem before any value is set.</param>
/// <param name="Name">What was varied.</param>
/// <param name="From">The start of each run.</param>
/// <param name="To">The end of each run.</param>
/// <param name="Rows">One for each value.</param>
internal sealed record SweepResult(Problem Problem, string Name, Rational From, Rational To, SweepRow[] Rows)
{
    /// <summary>The end as it was asked for: a number or a formula.</summary>
    public string End { get; init; } = To.ToString();

    /// <summary>How many rows have an auxiliary quantity that may be undefined at a reported time.</summary>
    public int UndefinedRows =>
        Rows.Count(row => row.Points.Any(point => point.Auxiliaries.Any(value => value.Rad == "inf")));

    public bool IsCertified => Count(RowStatus.Certified) == Rows.Length;

    /// <summary>The variables, then the auxiliary quantities.</summary>
    public string[] Quantities => [.. Problem.Variables, .. Problem.Auxiliaries];

    public int Count(RowStatus status) => Rows.Count(row => row.Status == status);
}
