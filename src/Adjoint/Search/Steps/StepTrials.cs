using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Solves and bounds single steps of a given length and degree, with as many guard bits as they turn out to need.</summary>
internal sealed class StepTrials(CompiledSystem system, StepPlanner planner, ProductWorkspace workspace)
{
    // A stiff step magnifies the rounding of its start as it does its own, so it keeps all its working bits but these.
    private const int StiffDroppedBits = 4;

    // More guard bits are tried if the residual comes within so many bits of the error, and for as long as they gain so many.
    private const int NoticeableBits = 4;

    // Cancellation that costs more than twice the goal's bits and these is not mended by precision.
    private const int MostSpareGuardBits = 128;

    private readonly Curvature curvature = new(system);
    private readonly SolverCache solvers = new(system, workspace);

    /// <summary>The step, or null if it cannot be solved or bounded.</summary>
    public Trial? Run(
        StepTask task,
        Rational length,
        Method method,
        StepHints hints,
        bool allowNewton,
        CancellationToken token
    )
    {
        StepGoal goal = task.Goal;
        StepSpan span = task.SpanOf(length);
        bool damps = hints.IsStiff && goal.Degree is null && goal.Length is null;
        int mostGuardBits = Math.Min(2 * goal.Bits + MostSpareGuardBits, StepHints.MostGuardBits);
        int guardBits = Math.Min(hints.GuardBits, mostGuardBits);
        Trial? best = null;
        while (Solve(task, span, method, guardBits, damps, allowNewton, token) is { } trial)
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
        StepSolver solver = solvers.For(recipe.Method, recipe.Bits + recipe.GuardBits);
        if (!solver.Rough.TrySolve(state, span, allowNewton: true, recipe.Scale))
        {
            return null;
        }

        solver.Rough.EvaluateJacobian();
        Step? step = solver.Lift(state, span, recipe.Scale, recipe.Bits, recipe.GuardBits, next, token);
        return step is null ? null : planner.Bound(step, recipe);
    }

    private Trial? Solve(
        StepTask task,
        StepSpan span,
        Method method,
        int guardBits,
        bool damps,
        bool allowNewton,
        CancellationToken token
    )
    {
        (MarchState from, _, StepGoal goal, _) = task;
        int bits = damps ? goal.Bits + guardBits : goal.Bits;
        int droppedBits = damps ? StiffDroppedBits : guardBits;
        StepSolver solver = solvers.For(method, bits + droppedBits);
        long[] floors = Array.ConvertAll(goal.Floors, floor => floor.IsZero ? ScaledLanes.Vanishing : floor.Exponent);
        if (!solver.Rough.TrySolve(from.State, span, allowNewton, floors))
        {
            return null;
        }

        solver.Rough.EvaluateJacobian();

        var recipe = new StepRecipe(
            method,
            bits,
            droppedBits,
            Scaling.Choose(system, solver.Rough, floors, from.Scale)
        );
        if (solver.Lift(from.State, span, recipe.Scale, bits, droppedBits, null, token) is not { } step)
        {
            return null;
        }

        if (planner.Bound(damps ? solver.Damp(step, bits, goal.Bits, goal.Floors) : step, recipe) is not { } bounded)
        {
            return null;
        }

        StepAccuracy accuracy = StepAccuracy.Of(bounded, solver.Rough, curvature, goal);
        return new Trial(bounded, accuracy, guardBits, solver.Rough.IsStiff || !bounded.Local.IsOfFullOrder);
    }
}
