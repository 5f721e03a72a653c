using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>Proves a step's bounds in two stages, so that a step can be rejected before its matrix is enclosed.</summary>
internal sealed class StepProver
{
    private readonly StepFlow flow;

    public StepProver(CompiledSystem system)
    {
        Field = new StepField(system);
        Search = new EllipseSearch(Field);
        flow = new StepFlow(Field, Search.Segment);
    }

    public StepField Field { get; }

    public EllipseSearch Search { get; }

    /// <summary>The first stage; null if some bound is not finite.</summary>
    public LocalBounds? Bound(Step step, StepRecipe recipe)
    {
        Field.Load(step.Polynomial, step.Span, recipe.Scale);
        var range = new Disc[recipe.Scale.Length];
        Disc time = Field.Range(Search.Segment, range);
        if (Field.Bound(Search.Segment, withJacobian: true) is not { } real)
        {
            return null;
        }

        var norm = new WeightedNorm(Field.Couplings, Spectrum.Weights(Field.Couplings, real.Jacobian));
        if (
            GrowthBounds.From(Field.Jacobian(range, time), norm) is not { } growth
            || Search.Run(recipe.Method) is not { } found
        )
        {
            return null;
        }

        DefectBounds defect = DefectBounds.From(
            step,
            Field,
            growth,
            found.IsWorthwhile ? found.Nested : [],
            Search.Extend(found, recipe.Method)
        );
        for (int c = 0; c < range.Length; c++)
        {
            if (!(defect.Discretisation[c] + defect.Unsolved[c] + defect.Residual[c]).IsFinite)
            {
                return null;
            }
        }

        return new LocalBounds(
            step,
            recipe,
            range,
            time,
            norm,
            norm.OfEntries(real.Jacobian),
            found.Nested,
            growth,
            defect
        );
    }

    /// <summary>The second stage; null if the step matrix cannot be enclosed.</summary>
    public StepBounds? Complete(LocalBounds local)
    {
        Step step = local.Step;
        Field.Load(step.Polynomial, step.Span, local.Recipe.Scale);
        var sampler = new FlowSampler(Field, local.Rate);
        if (flow.Enclose(local.Norm, local.Rate, local.Ellipses, sampler) is not { } matrix)
        {
            return null;
        }

        var roundoff = new Magnitude[step.Jump.Length];
        for (int c = 0; c < roundoff.Length; c++)
        {
            roundoff[c] = local.Defect.Unsolved[c] + step.Jump[c].UpperMagnitude;
        }

        return new StepBounds
        {
            Start = step.Span.Start,
            End = step.Span.End,
            Recipe = local.Recipe,
            Next = step.Next,
            StepMatrix = matrix,
            Growth = local.Growth.Growth,
            GrowthIntegral = local.Growth.Integral,
            Discretisation = local.Defect.Discretisation,
            Roundoff = roundoff,
            Jump = step.Jump,
            Residual = local.Defect.Residual,
            Range = local.Range,
            Time = local.Time,
            Samples = sampler.Samples,
        };
    }
}
