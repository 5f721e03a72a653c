using Certode.Adjoint.Proof.Dense;
using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Boxes;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Dense;

/// <summary>
/// Solves a step again with twice the degree, so that its polynomial is as accurate between the nodes as the step was at its end
/// (docs/internals/dense-and-signed.md, E2). It owns scratch, so it serves one thread.
/// </summary>
internal sealed class StepRefiner(CompiledSystem system) : IDisposable
{
    private const int MaxNodes = 208,
        MaxPieces = 64;
    private const long MaxTransformWords = 1 << 22;

    // A transform is costly, and neighbouring steps differ little in degree.
    private const int KeptTransforms = 3;

    private readonly ProductWorkspace workspace = new(1);
    private readonly StepPlanner planner = new(system);
    private readonly List<GaussTransform> transforms = [];

    // Each call writes over the pieces of the last.
    private readonly Dictionary<(int Piece, int Nodes), DensePiece> reused = [];

    // A piece's radius may be so many bits above the bound at a mesh point. Uncertain inputs leave no digits to spare.
    private readonly int slack = system.HasUncertainty ? 1 : 12;

    // Neighbouring steps tend to need as many pieces.
    private int lastCount = 1;

    private StepTrials Trials => field ??= new(system, planner, workspace);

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
            if (Cover(step, count, recipe, token) is { } pieces)
            {
                lastCount = count;
                return pieces;
            }
        }

        lastCount = 1;
        return null;
    }

    private DensePiece[]? Cover(MeshStep step, int count, StepRecipe recipe, CancellationToken token)
    {
        var path = new ProvedPath(step.Start, QrFrames.Guide);
        var pieces = new DensePiece[count];
        Rational length = (step.End.Time - step.Start.Time) / count;
        for (int index = 0; index < count; index++)
        {
            var span = new StepSpan(path.Time, path.Time + length);
            if (
                Trials.Repeat(recipe, path.State.ToArray(), span, null, token) is not { } bounded
                || planner.Complete(bounded) is not { } proved
                || !path.TryAdd(proved)
                || !IsTight(path, step)
            )
            {
                return null;
            }

            (int, int) key = (index, recipe.Method.NodeCount);
            pieces[index] = reused.GetValueOrDefault(key) ?? new DensePiece();
            pieces[index].Load(path, TransformFor(bounded.Local.Step.Tables));
            reused[key] = pieces[index];
        }

        return pieces;
    }

    private bool IsTight(ProvedPath tube, MeshStep step)
    {
        for (int c = 0; c < tube.Radius.Length; c++)
        {
            Magnitude first = step.Start.Balls[c].Radius,
                last = step.End.Balls[c].Radius;
            Magnitude yardstick = Magnitude.Max(
                Magnitude.Min(tube.Bound[c], Magnitude.Max(first, last)),
                first.IsZero || system.HasUncertainty ? last : Magnitude.Min(first, last)
            );

            // A step may happen to be exact, which its refinement need not be.
            yardstick = yardstick.IsZero
                ? step.Stretch.Hull[c].UpperMagnitude.ScaleByPowerOfTwo(-step.Recipe.Bits)
                : yardstick;
            if (tube.Radius[c] > yardstick.ScaleByPowerOfTwo(slack))
            {
                return false;
            }
        }

        return true;
    }

    private GaussTransform TransformFor(MethodTables tables)
    {
        if (
            transforms.Find(known => known.Nodes == tables.Method.NodeCount && known.Limbs == tables.Limbs) is { } found
        )
        {
            return found;
        }

        transforms.RemoveRange(0, Math.Max(0, transforms.Count + 1 - KeptTransforms));
        transforms.Add(new(tables.Method.NodeCount, tables.Limbs));
        return transforms[^1];
    }
}
