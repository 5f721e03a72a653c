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
/// Solves a step again with twice the degree, so that its polynomial is as accurate between the nodes as the step was
/// at its end (docs/internals/dense-and-signed.md, E2). It owns scratch, so it serves one thread.
/// </summary>
internal sealed class StepRefiner(CompiledSystem system) : IDisposable
{
    // A transform takes nodes² × limbs words. Beyond these sizes, more pieces or partial steps are cheaper.
    private const int MaxNodes = 208;
    private const int MaxPieces = 64;
    private const long MaxTransformWords = 1 << 22;

    // The nodes fill whole vector registers, with one register to spare.
    private const int NodeStride = 8;

    // The pieces keep so many bits more than the step, so that their roundings together stay below its own.
    private const int ExtraBits = 8;

    // A piece's radius may be so many bits above the bound at a mesh point. Uncertain inputs leave no digits to spare.
    private const int ExactSlackBits = 12;
    private const int UncertainSlackBits = 1;

    // A transform is costly, and neighbouring steps differ little in degree.
    private const int KeptTransforms = 3;

    private readonly ProductWorkspace workspace = new(1);
    private readonly StepPlanner planner = new(system);
    private readonly List<GaussTransform> transforms = [];

    // Each call writes over the pieces of the last.
    private readonly Dictionary<(int Piece, int Nodes), DensePiece> reused = [];

    private readonly int slack = system.HasUncertainty ? UncertainSlackBits : ExactSlackBits;

    // Neighbouring steps tend to need as many pieces.
    private int lastCount = 1;

    private StepTrials Trials => field ??= new(system, planner, workspace);

    public void Dispose() => workspace.Dispose();

    /// <summary>
    /// Equal pieces that cover the step, or null if so many do not reach its accuracy. They serve until the next call.
    /// </summary>
    public DensePiece[]? Refine(MeshStep step, int mostPieces, CancellationToken token)
    {
        StepRecipe recipe = Finer(step.Recipe);
        mostPieces = IsAffordable(recipe) ? Math.Min(mostPieces, MaxPieces) : 0;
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

    private static StepRecipe Finer(StepRecipe recipe)
    {
        int registers = (2 * recipe.Method.NodeCount + NodeStride - 1) / NodeStride + 1;
        int nodes = Math.Min(registers * NodeStride, MaxNodes);
        return recipe with { Method = new(MethodFamily.ContinuousGauss, nodes), Bits = recipe.Bits + ExtraBits };
    }

    private static bool IsAffordable(StepRecipe recipe)
    {
        long nodes = recipe.Method.NodeCount;
        return nodes * nodes * StepSolver.LimbsFor(recipe.Bits + recipe.GuardBits) <= MaxTransformWords;
    }

    private DensePiece[]? Cover(MeshStep step, int count, StepRecipe recipe, CancellationToken token)
    {
        var path = new ProvedPath(step.Start, step.Stretch, QrFrames.Guide);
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

    private bool IsTight(ProvedPath path, MeshStep step)
    {
        for (int c = 0; c < path.Radius.Length; c++)
        {
            if (path.Radius[c] > Yardstick(path, step, c).ScaleByPowerOfTwo(slack))
            {
                return false;
            }
        }

        return true;
    }

    // What a component's bound would be at a mesh point here.
    private Magnitude Yardstick(ProvedPath path, MeshStep step, int c)
    {
        Magnitude first = step.Start.Balls[c].Radius;
        Magnitude last = step.End.Balls[c].Radius;
        Magnitude here = Magnitude.Min(path.Bound[c], Magnitude.Max(first, last));
        Magnitude least = first.IsZero || system.HasUncertainty ? last : Magnitude.Min(first, last);
        Magnitude yardstick = Magnitude.Max(here, least);

        // A step may happen to be exact, which its refinement need not be.
        return yardstick.IsZero ? step.LastBit(c) : yardstick;
    }

    private GaussTransform TransformFor(MethodTables tables)
    {
        int nodes = tables.Method.NodeCount;
        if (transforms.Find(known => known.Nodes == nodes && known.Limbs == tables.Limbs) is { } found)
        {
            return found;
        }

        if (transforms.Count == KeptTransforms)
        {
            transforms.RemoveAt(0);
        }

        transforms.Add(new(nodes, tables.Limbs));
        return transforms[^1];
    }
}
