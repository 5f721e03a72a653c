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
    public bool IsCertified => Count(RowStatus.Certified) == Rows.Length;

    /// <summary>The variables, then the auxiliary quantities.</summary>
    public string[] Quantities => [.. Problem.Variables, .. Problem.Auxiliaries];

    public int Count(RowStatus status) => Rows.Count(row => row.Status == status);
}
