using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Solves and bounds single steps of a given length and degree, with as many guard bits as they turn out to need.</summary>
internal sealed class StepTrials(CompiledSystem system, StepPlanner planner, ProductWorkspace workspace)
{
    // More guard bits are tried if the residual comes within so many bits of the error, and for as long as they gain so many.
    private const int NoticeableBits = 4;

    // Cancellation that costs more than twice the goal's bits and these is not mended by precision.
    private const int MostSpareGuardBits = 128;

    private readonly Curvature curvature = new(system);

    public Lookahead Ahead { get; } = new(system, workspace);

    /// <summary>How the first try at a proposal begins.</summary>
    public static Opening OpeningOf(StepTask task, StepProposal proposal) =>
        new(task, proposal, Math.Min(proposal.Hints.GuardBits, MostGuardBits(task.Goal)));

    /// <summary>The step, or null if it cannot be solved or bounded.</summary>
    /// <param name="task">What is asked.</param>
    /// <param name="proposal">How to take it.</param>
    /// <param name="isFirstTry">Whether no other proposal has been tried for this task.</param>
    /// <param name="foresee">Is shown about where the step will end, as soon as that is known.</param>
    public Trial? Run(StepTask task, StepProposal proposal, bool isFirstTry, Action<MarchState>? foresee)
    {
        int mostGuardBits = MostGuardBits(task.Goal);
        int guardBits = Math.Min(proposal.Hints.GuardBits, mostGuardBits);
        Trial? best = null;
        while (
            Ahead.Open(new Opening(task, proposal, guardBits), mayBeDone: isFirstTry && best is null) is { } opened
            && Finish(task, opened, guardBits, foresee) is { } trial
        )
        {
            double shortfall = trial.Accuracy.Unsolved;
            bool isSolved = shortfall < 0 || shortfall < trial.Accuracy.Excess - NoticeableBits;
            bool isStalled = trial.Accuracy.Unsolved > best?.Accuracy.Unsolved - NoticeableBits;
            if (isSolved || isStalled || guardBits == mostGuardBits)
            {
                return trial;
            }

            best = trial;
            guardBits = (int)Math.Min(mostGuardBits, guardBits + shortfall + PackedVector.LimbBits);
        }

        return best;
    }

    /// <summary>The step by a known recipe.</summary>
    public BoundedStep? Repeat(
        StepRecipe recipe,
        BigFloat[] state,
        StepSpan span,
        BigFloat[]? next,
        CancellationToken token
    )
    {
        if (
            new Opening(recipe, state, span).Run(system, Ahead.Solvers, token) is not { } opened
            || !opened.TryGoOnFrom(state, token)
        )
        {
            return null;
        }

        Step? step = opened.Solver.Finish(recipe.Bits, next, token);
        return step is null ? null : planner.Bound(step, recipe);
    }

    private static int MostGuardBits(StepGoal goal) =>
        Math.Min(2 * goal.Bits + MostSpareGuardBits, StepHints.MostGuardBits);

    private Trial? Finish(StepTask task, OpenedStep opened, int guardBits, Action<MarchState>? foresee)
    {
        (Opening opening, StepSolver solver, StepRecipe recipe) = opened;
        StepGoal goal = task.Goal;
        if (!opened.TryGoOnFrom(task.From.State, workspace.Cancellation))
        {
            return null;
        }

        if (!opening.Damps && !solver.Rough.IsStiff && opening.Span.End != task.Stop)
        {
            foresee?.Invoke(opened.EndSoFar());
        }

        if (solver.Finish(recipe.Bits, null, workspace.Cancellation) is not { } step)
        {
            return null;
        }

        step = opening.Damps ? solver.Damp(step, recipe.Bits, goal.Bits, goal.Floors) : step;
        if (planner.Bound(step, recipe) is not { } bounded)
        {
            return null;
        }

        StepAccuracy accuracy = StepAccuracy.Of(bounded, solver.Rough, curvature, goal);
        return new Trial(bounded, accuracy, guardBits, solver.Rough.IsStiff || !bounded.Local.IsOfFullOrder);
    }
}
