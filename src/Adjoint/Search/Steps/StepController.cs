using System.Diagnostics.CodeAnalysis;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Steps;

/// <summary>
/// Takes proved steps, choosing their length and degree. A step depends on the arguments alone, not on earlier calls
/// or the number of threads. It owns scratch, so it serves one caller at a time.
/// </summary>
internal sealed partial class StepController : IDisposable
{
    // A first step is tried at this many octaves beyond the time scale of its start.
    private const double FirstReach = 2;

    // Before a step has shown the reach, hope for a run this many octaves shorter: tables that turn out too small cost little.
    private const double HopedOctaves = 8;

    // The degree of a step of fixed length rises to at most this multiple of the natural one.
    private const int MostDegreeRise = 4;

    private const string Cancelled = "the run was cancelled";

    private readonly CompiledSystem system;
    private readonly MethodFamily family;
    private readonly CancellationToken token;
    private readonly ProductWorkspace workspace;
    private readonly StepPlanner planner;
    private readonly StepTrials trials;

    /// <summary>Once the token is cancelled every step fails, since a cancelled run still has a result.</summary>
    public StepController(CompiledSystem system, MethodFamily family, int threads, CancellationToken token)
        : this(system, family, new ProductWorkspace(threads) { Cancellation = token }, token) { }

    private StepController(
        CompiledSystem system,
        MethodFamily family,
        ProductWorkspace workspace,
        CancellationToken token
    )
    {
        this.system = system;
        this.family = family;
        this.token = token;
        this.workspace = workspace;
        planner = new StepPlanner(system);
        trials = new StepTrials(system, planner, workspace);
    }

    public bool IsCancelled => token.IsCancellationRequested;

    /// <summary>How many steps another thread had opened in time.</summary>
    public int StepsOpenedAhead => trials.Ahead.Hits;

    public void Dispose() => workspace.Dispose();

    /// <summary>Takes one step toward the stop, and never past it; or gives a clause on why none can be proved.</summary>
    public bool TryAdvance(
        MarchState from,
        Rational stop,
        StepGoal goal,
        [NotNullWhen(true)] out ProvedStep? step,
        [NotNullWhen(true)] out MarchState? next,
        [NotNullWhen(false)] out string? reason
    )
    {
        try
        {
            return TryStep(from, stop, goal, out step, out next, out reason);
        }
        catch (OperationCanceledException) when (IsCancelled)
        {
            (step, next, reason) = (null, null, Cancelled);
            return false;
        }
    }

    private bool TryStep(
        MarchState from,
        Rational stop,
        StepGoal goal,
        [NotNullWhen(true)] out ProvedStep? step,
        [NotNullWhen(true)] out MarchState? next,
        [NotNullWhen(false)] out string? reason
    )
    {
        if (IsCancelled)
        {
            (step, next, reason) = (null, null, Cancelled);
            return false;
        }

        var task = new StepTask(from, stop, goal, StepHints.Read(from.Hints) is null);
        StepHints hints = StepHints.Read(from.Hints) ?? FirstHints(from);
        Method natural = NaturalMethod(task, ref hints);
        step = goal.Length is { } length
            ? AdvanceBy(Rational.Min(length, task.Remaining), task, natural, ref hints, out reason)
            : AdvanceFreely(task, natural, ref hints, out reason);
        next = step is null ? null : MarchState.After(step, hints.Write());
        return step is not null;
    }

    /// <summary>Proves a step by a known recipe, with the jump to <paramref name="next"/> if that is given; null if it cannot.</summary>
    public ProvedStep? Prove(StepRecipe recipe, Rational start, Rational end, BigFloat[] state, BigFloat[]? next) =>
        trials.Repeat(recipe, state, new StepSpan(start, end), next, token) is { } local
            ? planner.Complete(local)
            : null;

    private StepHints FirstHints(MarchState from)
    {
        double reach = new StartPoint(system, from).TimeScale(planner.Shared.Couplings) + FirstReach;
        return new StepHints(reach, StepHints.NoCap, Bias: 0, StepHints.LeastGuardBits, IsStiff: false);
    }

    /// <summary>The method for steps of full length: the best for the precision, unless the run is too short for its tables.</summary>
    private Method NaturalMethod(StepTask task, ref StepHints hints)
    {
        StepGoal goal = task.Goal;
        if (goal.Degree is { } degree)
        {
            return new Method(family, degree);
        }

        Method natural = DegreeLadder.Natural(family, goal.Bits);
        if (goal is { Length: null, RunLength: { } run } && natural.NodeCount > DegreeLadder.CheapNodes)
        {
            double octaves = StepLength.Log2(run) - hints.Reach - (task.IsFirst ? HopedOctaves : 0);
            natural = DegreeLadder.Affordable(natural, hints.AffordableNodes, goal.Bits, system.Dimension, octaves);
            hints = hints with { AffordableNodes = Math.Max(hints.AffordableNodes, natural.NodeCount) };
        }

        return natural;
    }

    private ProvedStep? AdvanceFreely(StepTask task, Method natural, ref StepHints hints, out string? reason)
    {
        LengthSearch search = SearchFor(task, natural, hints);
        search.Probe(trials.Ahead.Probe);
        Action<MarchState>? foresee =
            search.IsProbed && trials.Ahead.WantsForecast()
                ? end =>
                    OpenAhead(new StepTask(end, task.Stop, task.Goal, IsFirst: false), natural, search.ExpectedHints)
                : null;
        Trial? trial = null;
        while (!IsCancelled && search.TryPropose())
        {
            trial = trials.Run(task, search.Proposal, search.IsFirstTry, foresee);
            if (trial is null)
            {
                if (search.Failures == 0 && new StartPoint(system, task.From).Obstacle is not null)
                {
                    break;
                }

                search.Fail();
            }
            else if (search.Approves(trial) && planner.Complete(trial.Bounds) is { } step)
            {
                hints = search.Accept(trial);
                reason = null;
                return step;
            }
            else
            {
                search.Reject(trial);
            }
        }

        reason = IsCancelled ? Cancelled : new StartPoint(system, task.From).Explain(search.Length, trial is not null);
        return null;
    }

    private LengthSearch SearchFor(StepTask task, Method natural, StepHints hints) =>
        new(task, natural, hints, StepAccuracy.GrowthLimit(system, task.Goal.Bits));

    private void OpenAhead(StepTask next, Method natural, StepHints hints) =>
        trials.Ahead.Begin(probe =>
        {
            LengthSearch search = SearchFor(next, natural, hints);
            search.Probe(probe);
            return search.IsProbed && search.TryPropose() ? StepTrials.OpeningOf(next, search.Proposal) : null;
        });

    // With the length and the degree fixed, the next step is taken like this one.
    private void OpenAhead(StepTask next, StepProposal proposal) =>
        trials.Ahead.Begin(_ =>
            StepTrials.OpeningOf(next, proposal with { Length = Rational.Min(proposal.Length, next.Remaining) })
        );

    private ProvedStep? AdvanceBy(
        Rational length,
        StepTask task,
        Method natural,
        ref StepHints hints,
        out string? reason
    )
    {
        Trial? best = BestDegree(length, task, natural, hints);
        if (!IsCancelled && best is not null && planner.Complete(best.Bounds) is { } step)
        {
            hints = hints.After(best) with { Reach = best.Reach(StepLength.Log2(length), task.Goal.Bits) };
            reason = null;
            return step;
        }

        reason = IsCancelled
            ? Cancelled
            : new StartPoint(system, task.From).Obstacle
                ?? "its equations have no solution nearby, or its error has no finite bound";
        return null;
    }

    /// <summary>With the length fixed, only the degree can answer a step that errs too much. It rises while that helps.</summary>
    private Trial? BestDegree(Rational length, StepTask task, Method natural, StepHints hints)
    {
        StepGoal goal = task.Goal;
        Method? method = goal.Degree is null
            ? DegreeLadder.Sufficient(natural, goal.Bits, hints.Reach - StepLength.Log2(length))
            : natural;
        Trial? best = null;
        while (method is { } tried && tried.NodeCount <= MostDegreeRise * natural.NodeCount)
        {
            var proposal = new StepProposal(length, tried, hints, AllowsNewton: true);
            Action<MarchState>? foresee =
                goal.Degree is not null && trials.Ahead.WantsForecast()
                    ? end => OpenAhead(new StepTask(end, task.Stop, goal, IsFirst: false), proposal)
                    : null;
            Trial? trial = trials.Run(task, proposal, isFirstTry: best is null, foresee);
            if (best is not null && !(trial?.Accuracy.Excess < best.Accuracy.Excess))
            {
                break;
            }

            best = trial;
            bool isSettled = goal.Degree is not null || trial?.Accuracy.Excess <= StepAccuracy.Slack || IsCancelled;
            method = isSettled ? null : DegreeLadder.Above(tried, goal.Bits);
        }

        return best;
    }
}
