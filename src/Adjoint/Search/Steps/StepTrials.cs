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
    // Gauss collocation does not damp a stiff mode, so rounding noise in it would pass for a discretisation error.
    private const int StiffBits = 16;

    private readonly Curvature curvature = new(system);
    private readonly SolverCache solvers = new(system, workspace);

    /// <summary>The step, or null if it cannot be solved or bounded.</summary>
    public Trial? Run(
        MarchState from,
        StepSpan span,
        Method method,
        StepGoal goal,
        StepHints hints,
        bool allowNewton,
        CancellationToken token
    )
    {
        long[] floors = new long[system.Dimension];
        for (int c = 0; c < floors.Length; c++)
        {
            floors[c] = goal.Floors[c].IsZero ? ScaledLanes.Vanishing : goal.Floors[c].Exponent;
        }

        int bits = goal.Bits + (hints.IsStiff && goal.Degree is null && goal.Length is null ? StiffBits : 0);
        int mostGuardBits = Math.Min(2 * bits + 128, StepHints.MostGuardBits);
        Trial? best = null;
        for (int guardBits = Math.Min(hints.GuardBits, mostGuardBits); ; )
        {
            StepSolver solver = solvers.For(method, bits + guardBits);
            if (!solver.Rough.TrySolve(from.State, span, allowNewton))
            {
                return best;
            }

            solver.Rough.EvaluateJacobian();
            var recipe = new StepRecipe(
                method,
                bits,
                guardBits,
                Scaling.Choose(system, solver.Rough, floors, from.Scale)
            );
            if (Bound(solver, recipe, from.State, span, null, token) is not { } local)
            {
                return best;
            }

            var trial = new Trial(
                local,
                StepAccuracy.Of(local.Local, solver.Rough, curvature, goal),
                solver.Rough.IsStiff || !local.Local.IsOfFullOrder
            );
            double shortfall = trial.Accuracy.Unsolved;
            if (
                shortfall < 0
                || shortfall < trial.Accuracy.Excess - 4
                || guardBits == mostGuardBits
                || shortfall > best?.Accuracy.Unsolved - 4
            )
            {
                return trial;
            }

            (best, guardBits) = (trial, (int)Math.Min(mostGuardBits, guardBits + shortfall + PackedVector.LimbBits));
        }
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
        if (!solver.Rough.TrySolve(state, span, allowNewton: true))
        {
            return null;
        }

        solver.Rough.EvaluateJacobian();
        return Bound(solver, recipe, state, span, next, token);
    }

    private BoundedStep? Bound(
        StepSolver solver,
        StepRecipe recipe,
        BigFloat[] state,
        StepSpan span,
        BigFloat[]? next,
        CancellationToken token
    ) =>
        solver.Lift(state, span, recipe.Scale, recipe.Bits, recipe.GuardBits, next, token) is { } step
            ? planner.Bound(step, recipe)
            : null;

    /// <summary>A bounded step, not yet accepted.</summary>
    internal sealed record Trial(BoundedStep Bounds, StepAccuracy Accuracy, bool IsStiff);
}
