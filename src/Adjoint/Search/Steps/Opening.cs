using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>
/// The first part of solving a step: the rough solution, and about half of its lifting. It depends on the leading bits of the start
/// alone, which the step before knows when it is half done, so that another thread can do it early (docs/internals/solver.md).
/// </summary>
internal sealed class Opening
{
    // Lifting to this share of the bits is about half of the solving, and so many more bits weigh as much as the bounds.
    private const double LiftedShare = 0.4;
    private const double LiftedForBounds = 45;

    // The start keeps so many bits beyond those lifted. One more round gives the end some twenty beyond that, to round by.
    private const int SpareStartBits = 16;

    // A stiff step magnifies the rounding of its start as it does its own, so it keeps all its working bits but these.
    private const int StiffDroppedBits = 4;

    // A floor matters to the rough solution only where a component starts so many bits below it.
    private const int BitsBelowFloor = 16;

    private readonly BigFloat[] start;
    private readonly long[] roughFloors;
    private readonly bool allowsNewton = true;
    private readonly Func<CompiledSystem, RoughSolver, long[]> chooseScale;

    /// <summary>The opening of a new step.</summary>
    public Opening(StepTask task, StepProposal proposal, int guardBits)
    {
        StepGoal goal = task.Goal;
        bool damps = proposal.Hints.IsStiff && goal.Degree is null && goal.Length is null;
        Span = task.SpanOf(proposal.Length);
        Method = proposal.Method;
        Bits = damps ? goal.Bits + guardBits : goal.Bits;
        DroppedBits = damps ? StiffDroppedBits : guardBits;
        allowsNewton = proposal.AllowsNewton;
        start = Rounded(task.From.State);
        long[] floors = Array.ConvertAll(goal.Floors, floor => floor.IsZero ? ScaledLanes.Vanishing : floor.Exponent);
        chooseScale = (system, rough) => Scaling.Choose(system, rough, floors, task.From.Scale);
        roughFloors = new long[floors.Length];
        for (int c = 0; c < floors.Length; c++)
        {
            bool isAbove = !start[c].IsZero && start[c].Top > floors[c] - BitsBelowFloor;
            roughFloors[c] = isAbove ? ScaledLanes.Vanishing : floors[c];
        }
    }

    /// <summary>The opening of a step that is taken again. Verifying is quickest if that gives the same step to the last bit.</summary>
    public Opening(StepRecipe recipe, BigFloat[] state, StepSpan span)
    {
        Span = span;
        Method = recipe.Method;
        Bits = recipe.Bits;
        DroppedBits = recipe.GuardBits;
        start = Rounded(state);
        chooseScale = (_, _) => recipe.Scale;
        roughFloors = recipe.Scale;
    }

    public StepSpan Span { get; }

    public Method Method { get; }

    /// <summary>The bits kept of the next state.</summary>
    public int Bits { get; }

    /// <summary>The further bits that the step works with.</summary>
    public int DroppedBits { get; }

    /// <summary>Whether the step is to damp its fast modes. It would magnify any rounding of its start, and so takes all of it.</summary>
    public bool Damps => DroppedBits == StiffDroppedBits;

    /// <summary>The bits of the start that any other step is opened with.</summary>
    public int StartBits => Level + SpareStartBits;

    private int Level => StepSolver.LevelNear(LiftedShare * (Bits + StepHints.LeastGuardBits) + LiftedForBounds);

    /// <summary>Does the work with one of these solvers; null if it fails.</summary>
    public OpenedStep? Run(CompiledSystem system, SolverCache solvers, CancellationToken token)
    {
        StepSolver solver = solvers.For(Method, Bits + DroppedBits);
        if (!solver.Rough.TrySolve(start, Span, allowsNewton, roughFloors))
        {
            return null;
        }

        solver.Rough.EvaluateJacobian();
        long[] scale = chooseScale(system, solver.Rough);
        bool isLifted =
            solver.TryBegin(start, Span, scale, Bits, DroppedBits) && (Damps || solver.TryLiftTo(Level, token));
        return isLifted ? new OpenedStep(this, solver, new StepRecipe(Method, Bits, DroppedBits, scale)) : null;
    }

    /// <summary>Whether <see cref="Run"/> would give exactly what another opening has given.</summary>
    public bool WouldGive(OpenedStep result, CompiledSystem system)
    {
        Opening other = result.Opening;
        return (Span.Start, Span.End, Method) == (other.Span.Start, other.Span.End, other.Method)
            && (Bits, DroppedBits, allowsNewton) == (other.Bits, other.DroppedBits, other.allowsNewton)
            && start.AsSpan().SequenceEqual(other.start)
            && roughFloors.AsSpan().SequenceEqual(other.roughFloors)
            && chooseScale(system, result.Solver.Rough).AsSpan().SequenceEqual(result.Recipe.Scale);
    }

    private BigFloat[] Rounded(BigFloat[] state) =>
        Damps ? state : Array.ConvertAll(state, value => value.Round(StartBits, out _));
}
