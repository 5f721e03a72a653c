using Certode.Adjoint.Proof.Steps;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Proposes weights, ellipses and a collocation for solved steps, and has the kernel prove them. It serves one thread.</summary>
internal sealed class StepPlanner
{
    // A step whose growth passes this share of its limit is worth a sharper bound.
    private const double TightenedShare = 0.5;

    // A basis costs the cube of the dimension many times over.
    private const int MostBasisSize = 128;

    // A basis may cost so many bits by its conditioning, which a shorter step would not win back.
    private const double ConditionBits = 6;

    // Up to so many pieces, explicit collocation encloses the step matrix at less cost than an implicit guess.
    private const int MostExplicitPieces = 2;

    // From so many variables on, a sparse system's guess beats all explicit collocation but that on the fewest nodes.
    private const int LeastGuessedSize = 12;
    private const int FewestNodes = 8;

    // Explicit collocation holds a full matrix for each node, which beyond this size leaves the cache.
    private const int MostExplicitSize = 128;

    private readonly StepProver prover;
    private readonly Lazy<DualGuess?> dual;

    public StepPlanner(CompiledSystem system)
    {
        Shared = new FieldScratch(system);
        prover = new StepProver(Shared);
        dual = new(() => DualGuess.For(Shared.Couplings), LazyThreadSafetyMode.None);
    }

    public FieldScratch Shared { get; }

    private EllipseSearch Search { get; } = new();

    /// <summary>All bounds of a step but its matrix; null if one is not finite.</summary>
    public BoundedStep? Bound(Step step, StepRecipe recipe)
    {
        var field = new StepField(Shared, step, recipe.Scale);
        if (
            field.Bound(field.Segment, withJacobian: true) is not { } real
            || Search.Run(field, recipe.Method) is not { } walk
        )
        {
            return null;
        }

        (List<EllipseBounds> all, Ellipse best) = Search.Extend(field, walk, recipe.Method);
        var growth = new StepGrowth(field, Spectrum.Weights(field.Couplings, real.Jacobian));
        double bits = Tighten(growth, best, TightenedShare * StepAccuracy.GrowthLimit(Shared.System, recipe.Bits));
        var plan = new BoundsPlan(
            walk.IsWorthwhile ? walk.Nested.ConvertAll(RingOf) : [],
            all.ConvertAll(bounds => bounds.Ellipse)
        );
        return LocalBounds.Prove(growth, plan) is { } local
            ? new BoundedStep(local, recipe, walk.Nested, best, bits)
            : null;
    }

    /// <summary>The proved step; null if its matrix cannot be enclosed.</summary>
    public ProvedStep? Complete(BoundedStep step)
    {
        LocalBounds local = step.Local;
        FlowPlan? plan = FlowPlanner.Choose(local.Norm, local.Rate, step.Ellipses);
        ProvedStep? guessed = plan is not null && IsCheaper(plan) ? null : CompleteByGuess(step);
        return guessed ?? prover.Complete(local, plan, step.Recipe, new FlowSampler(local.Field, local.Rate));
    }

    /// <summary>Tries ever costlier bounds while the growth, in bits, is more than is harmless. Returns the growth that is left.</summary>
    private static double Tighten(StepGrowth growth, Ellipse ellipse, double harmless)
    {
        int size = growth.Field.Couplings.Size;
        if (growth.Bits <= harmless || growth.TightenBySeries(ellipse) is not { } mean)
        {
            return growth.Bits;
        }

        if (growth.Bits > harmless && size <= MostBasisSize && Eigenbasis.Of(size, mean) is { } basis)
        {
            growth.TightenIn(basis);
        }

        return Math.Min(growth.Bits, Math.Max(growth.BitsInBasis, growth.Bits - ConditionBits));
    }

    private bool IsCheaper(FlowPlan plan)
    {
        int size = Shared.Couplings.Size;
        bool isSmall = size < LeastGuessedSize || (plan.Pieces * plan.Nodes <= FewestNodes && size <= MostExplicitSize);
        bool isGuessCheap = !isSmall && dual.Value is { IsSparse: true };
        return plan.Pieces <= MostExplicitPieces && !isGuessCheap;
    }

    private ProvedStep? CompleteByGuess(BoundedStep step)
    {
        if (dual.Value is not { } guess)
        {
            return null;
        }

        LocalBounds local = step.Local;
        List<EllipseBounds> ellipses = [.. step.Ellipses];
        if (local.Field.Bound(step.Widest, withJacobian: true) is { } widest)
        {
            ellipses.Add(widest);
        }

        var sampler = new FlowSampler(local.Field, local.Rate);
        return guess.TryCover(local, new PieceEllipses(local.Norm, local.Rate, ellipses), sampler)
            ? StepProver.Complete(local, guess.Check, step.Recipe, sampler.Samples)
            : null;
    }

    private Ring RingOf(EllipseBounds bounds) => new(bounds.Ellipse, Spectrum.Rate(Shared.Couplings, bounds.Jacobian));
}

/// <summary>A step that lacks only its matrix.</summary>
/// <param name="Local">Its bounds.</param>
/// <param name="Recipe">How it was taken.</param>
/// <param name="Ellipses">Ellipses with their Jacobians, from which to plan the matrix.</param>
/// <param name="Widest">The best ellipse for interpolation, which may be larger than those.</param>
/// <param name="Growth">About log2 of how far G lets an error grow.</param>
internal sealed record BoundedStep(
    LocalBounds Local,
    StepRecipe Recipe,
    List<EllipseBounds> Ellipses,
    Ellipse Widest,
    double Growth
);
