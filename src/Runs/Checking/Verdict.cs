using Certode.Adjoint;

namespace Certode.Runs.Checking;

/// <summary>The outcome of a verification that found no fault.</summary>
/// <param name="Certificate">What was derived. Each of its balls lies within the claimed one.</param>
/// <param name="Steps">The steps that were proved again.</param>
/// <param name="NeededSharperRun">
/// Whether the saved mesh gave too wide a bound, so that the problem was solved again.
/// </param>
internal sealed record Verdict(Certificate Certificate, long Steps, bool NeededSharperRun)
{
    /// <summary>
    /// The steps that a merge proved itself, because the shards' proofs of them were not this user's.
    /// </summary>
    public long ForeignSteps { get; init; }
}
