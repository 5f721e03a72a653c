using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>Joins the events of runs that cover the initial values (docs/internals/switches.md, K9).</summary>
internal static class EventList
{
    /// <summary>The k-th event of each condition over all runs; null if the runs do not have the same events.</summary>
    public static CertifiedEvent[]? Of(Coverage coverage, IReadOnlyList<ProvedRun> runs)
    {
        coverage.Require([.. runs.Select(run => run.Origin)]);
        CertifiedEvent[] joined = [.. runs[0].Events];
        foreach (ProvedRun run in runs.Skip(1))
        {
            if (
                run.Time != runs[0].Time
                || !run.Events.Select(found => found.Index).SequenceEqual(joined.Select(found => found.Index))
            )
            {
                return null;
            }

            joined = [.. joined.Zip(run.Events, Hull)];
        }

        return joined;
    }

    private static CertifiedEvent Hull(CertifiedEvent left, CertifiedEvent right) =>
        new(
            left.Index,
            left.Condition,
            Ball.Hull(left.Time, right.Time),
            new(left.State.Names, [.. left.State.Zip(right.State, Ball.Hull)])
        );
}
