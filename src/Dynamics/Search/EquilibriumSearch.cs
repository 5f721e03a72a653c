using Certode.Dynamics.Proof;

namespace Certode.Dynamics.Search;

/// <summary>From a problem's guess to a proved equilibrium.</summary>
internal sealed class EquilibriumSearch(Model model, Runner runner, DigitGoal goal)
{
    private const int MaxRounds = 24;
    private const int StepsOfRound = 200;

    private readonly Rest subject = new(model);
    private readonly BallVector guess = model.Guess;

    /// <exception cref="NoProofException">None is proved.</exception>
    public Outcome<Equilibrium> Prove()
    {
        bool hasConverged = false;
        foreach (BallVector start in Starts())
        {
            runner.Token.ThrowIfCancellationRequested();
            if (RootFinder.Approach(subject, start, model.AllDeviations.Midpoint) is not { } point)
            {
                continue;
            }

            var search = new InvariantSearch(subject, ZeroSearch.ScaleOf(point, guess), goal);
            if (search.Prove(point) is { } finding)
            {
                return Outcome.Of(model.Problem, Equilibrium.Of(finding), search.Shortfall);
            }

            if (hasConverged)
            {
                break;
            }

            hasConverged = true;
        }

        throw hasConverged ? RootFinder.Degenerate("an equilibrium") : RootFinder.TooFar("equilibrium");
    }

    // The guess; then points that the flow leads to, and their mean, which lies inside a cycle.
    private IEnumerable<BallVector> Starts()
    {
        yield return guess;
        var flow = new RoughFlow(model, runner);
        double[] state = RoughFlow.ToDoubles(guess);
        double duration = 1;
        for (int round = 0; round < MaxRounds && state.All(double.IsFinite); round++)
        {
            Track track = flow.Trace(state, duration, StepsOfRound);
            if (track.Mesh.Count < 2)
            {
                yield break;
            }

            state = track.States[^1];
            duration = 4 * track.Duration;
            yield return BallVector.FromDoubles(state);
            yield return BallVector.FromDoubles(state.Select((_, c) => track.States.Average(point => point[c])));
        }
    }
}
