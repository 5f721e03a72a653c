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

        if (flow.Enclose(local, plan, watcher) is not { } matrix)
        {
            return null;
        }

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
            Samples = watcher.Samples,
        };
        return new ProvedStep(step.System, step.State, bounds, step);
    }
}
