using Certode.Adjoint.Proof.Steps;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Proposes weights, ellipses and a collocation for solved steps, and has the kernel prove them. It serves one thread.</summary>
internal sealed class StepPlanner
{
    private readonly StepProver prover;

    public StepPlanner(CompiledSystem system)
    {
        Shared = new FieldScratch(system);
        prover = new StepProver(Shared);
    }

    public FieldScratch Shared { get; }

    public EllipseSearch Search { get; } = new();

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

        var plan = new BoundsPlan(
            Spectrum.Weights(field.Couplings, real.Jacobian),
            walk.IsWorthwhile ? walk.Nested.ConvertAll(RingOf) : [],
            Search.Extend(field, walk, recipe.Method).ConvertAll(bounds => bounds.Ellipse)
        );
        return LocalBounds.Prove(field, plan) is { } local ? new BoundedStep(local, recipe, walk.Nested) : null;
    }

    /// <summary>The proved step; null if its matrix cannot be enclosed.</summary>
    public ProvedStep? Complete(BoundedStep step)
    {
        LocalBounds local = step.Local;
        FlowPlan? plan = FlowPlanner.Choose(local.Norm, local.Rate, step.Ellipses);
        return prover.Complete(local, plan, step.Recipe, new FlowSampler(local.Field, local.Rate));
    }

    private Ring RingOf(EllipseBounds bounds) => new(bounds.Ellipse, Spectrum.Rate(Shared.Couplings, bounds.Jacobian));
}

/// <summary>A step that lacks only its matrix.</summary>
/// <param name="Local">Its bounds.</param>
/// <param name="Recipe">How it was taken.</param>
/// <param name="Ellipses">Ellipses with their Jacobians, from which to plan the matrix.</param>
internal sealed record BoundedStep(LocalBounds Local, StepRecipe Recipe, List<EllipseBounds> Ellipses);
