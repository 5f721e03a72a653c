using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Search.Plain;

/// <summary>Equal steps of cG(q) or dG(q) in plain doubles, with their real round-off. Unproved.</summary>
internal sealed class PlainSolver(CompiledSystem system, Method method, Rational from, Rational to)
{
    private const int InitialBits = 128;
    private const int StepsBetweenChecks = 64;

    private readonly PlainBundle bundle = new(system, method);
    private readonly double[] initial = [.. system.InitialCentres(InitialBits).Select(centre => centre.ToDouble())];

    /// <inheritdoc cref="PlainBundle.Work"/>
    public long Work => bundle.Work;

    /// <summary>Makes one run for each of up to <see cref="PlainBundle.Width"/> step counts, in ascending order.</summary>
    /// <returns>Each run's final state, NaN where a step could not be solved; or null if <see cref="Work"/> passed the limit or the token was cancelled.</returns>
    public double[][]? Solve(
        IReadOnlyList<long> stepCounts,
        long workLimit = long.MaxValue,
        CancellationToken token = default
    )
    {
        bundle.Begin(from.ToDouble(), initial, [.. stepCounts.Select(count => ((to - from) / count).ToDouble())]);
        var finals = new double[stepCounts.Count][];
        for (int lane = 0; lane < finals.Length; lane++)
        {
            while (bundle.StepsTaken < stepCounts[lane] && bundle.AnyLive)
            {
                if (bundle.Work > workLimit || token.IsCancellationRequested)
                {
                    return null;
                }

                for (long left = Math.Min(StepsBetweenChecks, stepCounts[lane] - bundle.StepsTaken); left > 0; left--)
                {
                    bundle.Step();
                }
            }

            finals[lane] = [.. Enumerable.Range(0, system.Dimension).Select(variable => bundle[lane, variable])];
            bundle.Retire(lane);
        }

        return finals;
    }
}
