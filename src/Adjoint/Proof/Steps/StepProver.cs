using Certode.Arbitrary;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Completes the proof of a step with its matrix. It owns scratch, so it serves one thread.</summary>
internal sealed class StepProver(FieldScratch shared)
{
    private readonly StepFlow flow = new(shared.Couplings);

    /// <summary>The proved step; null if its matrix cannot be enclosed.</summary>
    /// <param name="local">Its other bounds.</param>
    /// <param name="plan">How to enclose the matrix; null for a stiff step.</param>
    /// <param name="recipe">How the step was found, to be kept with it.</param>
    /// <param name="watcher">Is shown the unproved flow on the way.</param>
    public ProvedStep? Complete(LocalBounds local, FlowPlan? plan, StepRecipe recipe, IFlowWatcher watcher)
    {
        if (local.Field.Couplings != shared.Couplings)
        {
            throw new ArgumentException("The step belongs to another prover.");
        }

        return flow.Enclose(local, plan, watcher) is { } matrix
            ? Assemble(local, matrix, recipe, watcher.Samples)
            : null;
    }

    /// <summary>The proved step, with the matrix from a checked guess; null if that is incomplete or not finite.</summary>
    public static ProvedStep? Complete(LocalBounds local, DualCheck check, StepRecipe recipe, FlowSample[] samples) =>
        check.Finish(local) is { } matrix ? Assemble(local, matrix, recipe, samples) : null;

    private static ProvedStep Assemble(
        LocalBounds local,
        IntervalMatrix matrix,
        StepRecipe recipe,
        FlowSample[] samples
    )
    {
        Step step = local.Step;
        var roundoff = new Magnitude[step.Jump.Length];
        for (int c = 0; c < roundoff.Length; c++)
        {
            roundoff[c] = local.Unsolved[c] + step.Jump[c].UpperMagnitude;
        }

        var bounds = new StepBounds
        {
            Start = step.Span.Start,
            End = step.Span.End,
            Recipe = recipe,
            Scale = local.Field.Scale.ToArray(),
            Next = step.Next.ToArray(),
            StepMatrix = matrix,
            Growth = local.GrowthBounds.Growth,
            GrowthIntegral = local.GrowthBounds.Integral,
            Discretisation = local.Defect.Discretisation,
            Roundoff = roundoff,
            Jump = step.Jump.ToArray(),
            Residual = local.Defect.Residual,
            Range = local.Range.ToArray(),
            Coefficients = step.Polynomial.Values,
            Time = local.Time,
            Samples = samples,
        };
        return new ProvedStep(step.System, step.State, bounds, step);
    }
}
