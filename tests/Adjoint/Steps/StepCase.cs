using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;
using Certode.Galerkin.Tests.Oracles;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>
/// One step whose slopes the test chooses, so that it knows U exactly. The proof holds for any slopes.
/// </summary>
internal sealed record StepCase(Model Model, Method Method, Rational Start, Rational End)
{
    public int Bits { get; init; } = 64;

    /// <summary>Added to the solved slopes at every node.</summary>
    public Rational Offset { get; init; }

    /// <summary>Added to them with alternating signs.</summary>
    public Rational Ripple { get; init; }

    /// <summary>
    /// Whether the matrix must come from explicit collocation or its last resort, and not from a checked guess.
    /// </summary>
    public bool IsExplicit { get; init; }

    public long[] Scale { get; init; } = new long[Model.Size];

    /// <summary>The product's bounds and the truth; null where the product gives up.</summary>
    public CheckedStep Prove()
    {
        CompiledSystem system = Model.ToProblem().Compile();
        BigFloat[] state = PackedSteps.StartOf(Model, Bits);
        var span = new StepSpan(Start, End);
        int limbs = PackedVector.LimbsFor(84);
        var rough = new RoughSolver(system, MethodTables.For(Method, limbs));
        if (!rough.TrySolve(state, span, allowNewton: true))
        {
            return null;
        }

        Ball[][] slopes =
        [
            .. state.Select(
                (_, c) =>
                    Enumerable
                        .Range(0, Method.NodeCount)
                        .Select(node =>
                            Ball.Exact(
                                BigFloat.FromDouble(
                                    rough.Slopes[c][node],
                                    rough.Slopes[c][node] == 0 ? 0 : rough.Slopes.Exponents[c]
                                ),
                                80
                            ) + Ball.FromRational(Offset + (1 - node % 2 * 2) * Ripple, 80)
                        )
                        .ToArray()
            ),
        ];
        var prover = new StepPlanner(system);
        if (
            PackedSteps.WithSlopes(system, Method, span, state, slopes, limbs, Bits) is not { } step
            || prover.Bound(step, new(Method, Bits, 0, Scale)) is not { } local
            || Complete(prover, local) is not { } bounds
        )
        {
            return null;
        }

        var plain = new PlainStep(Model, Method, span, state, Bits);
        return new(bounds.Bounds, local, local.Local.Field, new StepTruth(this, plain, plain.Integrate(slopes)));
    }

    public override string ToString() =>
        $"{Model}{Method} from {Start} to {End}, {Bits} bits, offset {Offset}, ripple {Ripple}, scale {string.Join(' ', Scale)}";

    private ProvedStep Complete(StepPlanner planner, BoundedStep step)
    {
        LocalBounds local = step.Local;
        FlowPlan plan = FlowPlanner.Choose(local.Norm, local.Rate, step.Ellipses);
        return IsExplicit
            ? new StepProver(planner.Shared).Complete(
                local,
                plan,
                step.Recipe,
                new FlowSampler(local.Field, local.Rate)
            )
            : planner.Complete(step);
    }
}

internal sealed record CheckedStep(StepBounds Bounds, BoundedStep Local, StepField Field, StepTruth Truth);
