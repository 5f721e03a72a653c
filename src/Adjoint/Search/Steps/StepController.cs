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
    /// <summary>A chosen step errs by at most this many bits more than its goal.</summary>
    private const double Slack = 2;
    private const int MaxTrials = 80;
    private const int LeastProbedNodes = 20;
    private const string Cancelled = "the run was cancelled";

    private readonly CompiledSystem system;
    private readonly MethodFamily family;
    private readonly CancellationToken token;
    private readonly ProductWorkspace workspace;
    private readonly StepPlanner planner;
    private readonly StepTrials trials;
    private ReachProbe? probe;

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

        Method natural = goal.Degree is { } degree
            ? new Method(family, degree)
            : DegreeLadder.Natural(family, goal.Bits);
        StepHints? known = StepHints.Read(from.Hints);
        StepHints hints = known
            ?? new StepHints(
                new StartPoint(system, from).TimeScale(planner.Shared.Couplings) + 2,
                StepHints.NoCap,
                0,
                StepHints.LeastGuardBits,
                false
            );
        if (goal is { Degree: null, Length: null, RunLength: { } run } && natural.NodeCount > DegreeLadder.CheapNodes)
        {
            // Before a step has shown the reach, hope for a short run: tables that turn out too small cost little.
            double octaves = StepLength.Log2(run) - hints.Reach - (known is null ? 8 : 0);
            natural = DegreeLadder.Affordable(natural, hints.AffordableNodes, goal.Bits, system.Dimension, octaves);
            hints = hints with { AffordableNodes = Math.Max(hints.AffordableNodes, natural.NodeCount) };
        }

        step = goal.Length is { } length
            ? AdvanceBy(
                Rational.Min(length, Rational.Abs(stop - from.Time)),
                from,
                stop,
                goal,
                natural,
                ref hints,
                out reason
            )
            : AdvanceFreely(from, stop, goal, natural, ref hints, isFirst: known is null, out reason);
        next = step is null ? null : MarchState.After(step, hints.Write());
        return step is not null;
    }

    /// <summary>Proves a step by a known recipe, with the jump to <paramref name="next"/> if that is given; null if it cannot.</summary>
    public ProvedStep? Prove(StepRecipe recipe, Rational start, Rational end, BigFloat[] state, BigFloat[]? next) =>
        trials.Repeat(recipe, state, new StepSpan(start, end), next, token) is { } local
            ? planner.Complete(local)
            : null;

    private static StepSpan Toward(MarchState from, Rational stop, Rational length) =>
        new(from.Time, stop > from.Time ? from.Time + length : from.Time - length);

    /// <summary>The bits by which a step aims below its goal, so that few are rejected.</summary>
    private static double Margin(int bits, Method method) => Math.Min(method.Order / 4.0, 4) + bits / 160.0;

    private static double Below(int bits, Method method) => (bits + Margin(bits, method)) / (method.Order + 1);

    /// <summary>The length that would just have met the goal, from a trial's error.</summary>
    private static double IdealLength(StepTrials.Trial trial, double logLength, int bits)
    {
        Method method = trial.Bounds.Recipe.Method;
        double excess = Math.Max(
            trial.Accuracy.Excess,
            trial.Accuracy.Unsolved > Slack ? trial.Accuracy.Unsolved : double.MinValue
        );
        int order = trial.Bounds.Local.IsOfFullOrder ? method.Order : method.NodeCount;
        return logLength - (excess + Margin(bits, method)) / (order + 1);
    }

    private static StepHints AfterAcceptance(StepHints hints, StepTrials.Trial trial) =>
        hints with
        {
            GuardBits = Math.Max(
                StepHints.LeastGuardBits,
                trial.Bounds.Recipe.GuardBits - (trial.Accuracy.Unsolved < -30 ? 1 : 0)
            ),
            IsStiff = trial.IsStiff,
        };

    private ProvedStep? AdvanceFreely(
        MarchState from,
        Rational stop,
        StepGoal goal,
        Method natural,
        ref StepHints hints,
        bool isFirst,
        out string? reason
    )
    {
        Rational remaining = Rational.Abs(stop - from.Time);
        double below = Below(goal.Bits, natural),
            wanted = hints.Reach - below;
        double limit = Math.Min(
            hints.Cap,
            StepLength.Log2(goal.MaxLength is { } longest ? Rational.Min(longest, remaining) : remaining)
        );
        double? probed = null;
        if (natural.NodeCount >= LeastProbedNodes && !hints.IsStiff && wanted < limit + 1)
        {
            double margin = Margin(goal.Bits, natural),
                aim = -goal.Bits - margin - hints.Bias * natural.Order;
            probed = (probe ??= new ReachProbe(planner.Shared, planner.Search)).Find(
                from,
                (stop - from.Time).Sign,
                natural,
                wanted,
                aim,
                margin
            );
            wanted = probed ?? wanted;
        }

        // G multiplies the nonlinear term, and costs guard bits even where there is none.
        double growthLimit = system.HessianEntries.Length == 0 ? 40 : Math.Clamp(goal.Bits / 10.0, 4, 24);
        bool wasBounded = false;
        Rational length = remaining;
        for (int tries = 0, failures = 0; tries < MaxTrials && !token.IsCancellationRequested; tries++)
        {
            length = StepLength.Fit(Math.Min(wanted, hints.Cap), remaining, goal);
            double logLength = StepLength.Log2(length);
            Method method = goal.Degree is null
                ? DegreeLadder.Sufficient(natural, goal.Bits, wanted + below - logLength)
                : natural;
            StepTrials.Trial? trial = trials.Run(
                from,
                Toward(from, stop, length),
                method,
                goal,
                hints,
                !isFirst || tries > 8,
                token
            );
            wasBounded = trial is not null;
            if (trial is not null)
            {
                double ideal = IdealLength(trial, logLength, goal.Bits) + Below(goal.Bits, method) - below;
                double cap = logLength + Math.Log2(growthLimit / Math.Max(trial.Accuracy.Growth, 1e-3));
                bool isAccurate = Math.Max(trial.Accuracy.Excess, trial.Accuracy.Unsolved) <= Slack,
                    isShort = logLength < wanted - 1;
                if (probed is { } predicted && Math.Abs(predicted - logLength) < 0.05)
                {
                    hints = hints with
                    {
                        Bias = Math.Clamp(hints.Bias + (isFirst ? 1 : 0.6) * (predicted - ideal), -2, 2),
                    };
                }

                bool isShortest = length <= goal.MinLength;
                if (
                    isAccurate
                    && (trial.Accuracy.Growth <= 1.5 * growthLimit || isShortest)
                    && planner.Complete(trial.Bounds) is { } step
                )
                {
                    // A short step's bound is mostly rounding, and says little about a longer one.
                    ideal = isShort
                        ? Math.Max(wanted, Math.Min(ideal, Math.Min(wanted + 1, logLength + goal.Bits / 8.0)))
                        : Math.Min(ideal, wanted + 2);
                    hints = AfterAcceptance(hints, trial) with { Reach = ideal + below, Cap = cap };
                    reason = null;
                    return step;
                }

                wanted = isAccurate
                    ? wanted
                    : Math.Min(Math.Max(ideal, logLength - 4 - goal.Bits / natural.Order), wanted)
                        - 0.02 * (1 << Math.Min(tries, 6));
                wanted = method == natural && !isAccurate ? Math.Min(wanted, logLength - 0.01) : wanted;
                hints = hints with
                {
                    Cap = isAccurate ? Math.Clamp(cap, logLength - 3, logLength - 0.5) : Math.Max(cap, logLength - 3),
                };
            }
            else if (failures++ == 0 && new StartPoint(system, from).Obstacle is not null)
            {
                break;
            }
            else
            {
                wanted = Math.Min(wanted, logLength) - failures;
            }

            if (length <= goal.MinLength && (method == natural || trial is null))
            {
                break;
            }

            probed = null;
        }

        reason = token.IsCancellationRequested ? Cancelled : new StartPoint(system, from).Explain(length, wasBounded);
        return null;
    }

    /// <summary>With the length fixed, only the degree can answer a step that errs too much; the best one is kept.</summary>
    private ProvedStep? AdvanceBy(
        Rational length,
        MarchState from,
        Rational stop,
        StepGoal goal,
        Method natural,
        ref StepHints hints,
        out string? reason
    )
    {
        double logLength = StepLength.Log2(length);
        StepSpan span = Toward(from, stop, length);
        Method? method = goal.Degree is null
            ? DegreeLadder.Sufficient(natural, goal.Bits, hints.Reach - logLength)
            : natural;
        StepTrials.Trial? best = null;
        while (method is { } tried && tried.NodeCount <= 4 * natural.NodeCount)
        {
            StepTrials.Trial? trial = trials.Run(from, span, tried, goal, hints, allowNewton: true, token);
            if (best is not null && !(trial?.Accuracy.Excess < best.Accuracy.Excess))
            {
                break;
            }

            best = trial;
            method =
                goal.Degree is not null || trial?.Accuracy.Excess <= Slack || token.IsCancellationRequested
                    ? null
                    : DegreeLadder.Above(tried, goal.Bits);
        }

        if (!token.IsCancellationRequested && best is not null && planner.Complete(best.Bounds) is { } step)
        {
            hints = AfterAcceptance(hints, best) with
            {
                Reach = IdealLength(best, logLength, goal.Bits) + Below(goal.Bits, step.Recipe.Method),
            };
            reason = null;
            return step;
        }

        reason = token.IsCancellationRequested
            ? Cancelled
            : new StartPoint(system, from).Obstacle
                ?? "its equations have no solution nearby, or its error has no finite bound";
        return null;
    }
}
