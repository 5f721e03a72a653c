using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>Drives the product's packed step without any step control.</summary>
internal static class PackedSteps
{
    public static Step Solve(CompiledSystem system, Method method, StepSpan span, BigFloat[] state, int bits)
    {
        const int GuardBits = 24;
        using var workspace = new ProductWorkspace(1);
        var solver = new StepSolver(
            system,
            MethodTables.For(method, StepSolver.LimbsFor(bits + GuardBits), workspace),
            workspace
        );
        if (!solver.Rough.TrySolve(state, span, allowNewton: true))
        {
            return null;
        }

        solver.Rough.EvaluateJacobian();
        return solver.TryBegin(state, span, new long[state.Length], bits, GuardBits)
            ? solver.Finish(bits, null, CancellationToken.None)
            : null;
    }

    /// <summary>
    /// The step with given slopes, right or wrong. They are replaced by the exact numbers that were used.
    /// </summary>
    public static Step WithSlopes(
        CompiledSystem system,
        Method method,
        StepSpan span,
        BigFloat[] state,
        Ball[][] slopes,
        int limbs,
        int bits
    )
    {
        using var workspace = new ProductWorkspace(1);
        var stages = new Stages(system, MethodTables.For(method, limbs, workspace), workspace);
        PackedVector[] terms = PackedVector.Registers(state.Length, method.NodeCount);
        for (int c = 0; c < terms.Length; c++)
        {
            terms[c].Set(slopes[c], limbs);
            terms[c].DropRadius();
            slopes[c] = [.. slopes[c].Select((_, node) => terms[c].Lane(node, (limbs + 4) * PackedVector.LimbBits))];
        }

        stages.Begin(state, span, limbs);
        stages.Add(terms, limbs);
        return stages.Finish(bits, null);
    }

    public static BigFloat[] StartOf(Model model, int bits) =>
        [.. model.Initial.Select(value => Ball.FromRational(value, bits).Midpoint)];
}
