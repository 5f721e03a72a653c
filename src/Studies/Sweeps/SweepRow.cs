using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Runs.Format;

namespace Certode.Studies.Sweeps;

/// <summary>What became of one value of a sweep.</summary>
internal enum RowStatus
{
    Certified,
    Partial,

    /// <summary>The problem is not valid for this value.</summary>
    Failed,

    /// <summary>Its run has not finished.</summary>
    Missing,
}

/// <summary>One value of a sweep, and what its run proved.</summary>
/// <param name="Value">The value.</param>
/// <param name="Status">What became of it.</param>
/// <param name="Reason">Why not all was proved; null if it was.</param>
/// <param name="Points">The reported times, of which the last is the time reached; none if there was no run.</param>
internal sealed record SweepRow(Rational Value, RowStatus Status, string? Reason, RunClaim.Point[] Points)
{
    /// <summary>What to try where the run fell short.</summary>
    public string? Advice { get; init; }

    /// <summary>Whether an earlier call had done the work.</summary>
    public bool WasSaved { get; init; }

    public static SweepRow Of(Rational value, RunClaim claim) =>
        new(value, claim.Stop is null ? RowStatus.Certified : RowStatus.Partial, claim.Stop?.Reason, claim.Points)
        {
            Advice = claim.Stop?.Advice,
        };
}
