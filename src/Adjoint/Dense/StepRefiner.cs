using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;

namespace Certode.Adjoint;

/// <summary>
/// Solves a step again with twice the degree, so that its polynomial is as accurate between the nodes as the step was at its end
/// (docs/internals/dense-and-signed.md, E2). It owns scratch, so it serves one thread.
/// </summary>
internal sealed class StepRefiner(CompiledSystem system) : IDisposable
{
    private const int MaxNodes = 208,
        MaxPieces = 64;
    private const long MaxTransformWords = 1 << 22;

    private readonly ProductWorkspace workspace = new(1);
    private readonly StepProver prover = new(system);
    private readonly List<(StepSolver Solver, GaussTransform Transform)> tools = [];

    // Registers are costly to make, so each call writes over those of the last.
    private readonly Dictionary<(int Piece, int Nodes), PackedVector[][]> registers = [];

    // A piece's radius may be so many bits above the bound at a mesh point. Uncertain inputs leave no digits to spare.
    private readonly int slack = system.HasUncertainty ? 1 : 12;

    // Neighbouring steps tend to need as many pieces.
    private int lastCount = 1;

    public void Dispose() => workspace.Dispose();

    /// <summary>Equal pieces that cover the step, or null if so many do not reach its accuracy. They serve until the next call.</summary>
    public DensePiece[]? Refine(MeshStep step, int mostPieces, CancellationToken token)
    {
        int nodes = Math.Min((2 * step.Recipe.Method.NodeCount + 15) / 8 * 8, MaxNodes);
        StepRecipe recipe = step.Recipe with
        {
            Method = new(MethodFamily.ContinuousGauss, nodes),
            Bits = step.Recipe.Bits + 8,
        };
        int limbs = StepSolver.LimbsFor(recipe.Bits + recipe.GuardBits);
        mostPieces = (long)nodes * nodes * limbs > MaxTransformWords ? 0 : Math.Min(mostPieces, MaxPieces);
        for (int count = Math.Max(1, lastCount / 2); count <= mostPieces; count *= 2)
        {
            token.ThrowIfCancellationRequested();
            if (Cover(step, count, recipe, ToolsFor(recipe.Method, limbs), token) is { } pieces)
            {
                lastCount = count;
                return pieces;
            }
        }

        lastCount = 1;
        return null;
    }

    private DensePiece[]? Cover(
        MeshStep step,
        int count,
        StepRecipe recipe,
        (StepSolver Solver, GaussTransform Transform) tool,
        CancellationToken token
    )
    {
        var tube = new Tube(system, step.Start.Balls());
        var pieces = new DensePiece[count];
        BigFloat[] state = step.Start.State;
        Rational length = (step.End.Time - step.Start.Time) / count;
        for (int index = 0; index < count; index++)
        {
            var span = new StepSpan(step.Start.Time + length * index, step.Start.Time + length * (index + 1));
            if (
                Prove(tool.Solver, recipe, state, span, token) is not { } bounds
                || !tube.TryAdvance(bounds)
                || !IsTight(tube, step)
            )
            {
                return null;
            }

            pieces[index] = new(
                span,
                state,
                Coefficients(index, tool.Solver.Slopes, tool.Transform),
                tube.Radius,
                tool.Transform.Limbs
            );
            state = bounds.Next;
        }

        return pieces;
    }

    private StepBounds? Prove(
        StepSolver solver,
        StepRecipe recipe,
        BigFloat[] state,
        StepSpan span,
        CancellationToken token
    )
    {
        if (!solver.Rough.TrySolve(state, span, allowNewton: true))
        {
            return null;
        }

        solver.Rough.EvaluateJacobian();
        return
            solver.Lift(state, span, recipe.Scale, recipe.Bits, recipe.GuardBits, null, token) is { } solved
            && prover.Bound(solved, recipe) is { } local
            ? prover.Complete(local)
            : null;
    }

    private PackedVector[][] Coefficients(int piece, PackedVector[] slopes, GaussTransform transform)
    {
        if (!registers.TryGetValue((piece, transform.Nodes), out PackedVector[][]? coefficients))
        {
            registers[(piece, transform.Nodes)] = coefficients = Array.ConvertAll(slopes, _ =>
                PackedVector.Registers(transform.Nodes + 1, 1)
            );
        }

        for (int c = 0; c < slopes.Length; c++)
        {
            transform.Integrate(slopes[c], coefficients[c]);
        }

        return coefficients;
    }

    private bool IsTight(Tube tube, MeshStep step)
    {
        for (int c = 0; c < tube.Radius.Length; c++)
        {
            Magnitude first = step.Start.Bound[c],
                last = step.End.Bound[c];
            Magnitude yardstick = Magnitude.Max(
                Magnitude.Min(tube.Bound[c], Magnitude.Max(first, last)),
                first.IsZero || system.HasUncertainty ? last : Magnitude.Min(first, last)
            );

            // A step may happen to be exact, which its refinement need not be.
            yardstick = yardstick.IsZero ? step.Hull[c].UpperMagnitude.ScaleByPowerOfTwo(-step.Recipe.Bits) : yardstick;
            if (tube.Radius[c] > yardstick.ScaleByPowerOfTwo(slack))
            {
                return false;
            }
        }

        return true;
    }

    private (StepSolver, GaussTransform) ToolsFor(Method method, int limbs)
    {
        MethodTables tables = MethodTables.For(method, limbs, workspace);
        int found = tools.FindIndex(tool => tool.Solver.Tables == tables);
        if (found >= 0)
        {
            return tools[found];
        }

        tools.RemoveRange(0, Math.Max(0, tools.Count - 2));
        tools.Add((new(system, tables, workspace), new(method.NodeCount, tables.Limbs)));
        return tools[^1];
    }
}
