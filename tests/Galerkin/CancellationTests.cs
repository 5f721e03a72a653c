using Certode.Arbitrary.Packed;
using Certode.Equations;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Evaluation;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Tests;

/// <summary>The parts of a step that take seconds at thousands of digits end when they are told to.</summary>
public class CancellationTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Fact]
    public void ATableThatWasAbandonedIsBuiltWholeLater()
    {
        var method = new Method(MethodFamily.Discontinuous, 23);
        var cache = new TableCache(1 << 24);
        using var stopped = new ProductWorkspace(1) { Cancellation = Cancelled };
        Assert.Throws<OperationCanceledException>(() => cache.Get(method, 8, stopped));
        Assert.Throws<OperationCanceledException>(() => NodeFinder.Legendre(method, method.NodeCount, 8, Cancelled));
        Assert.Equal(2, cache.Get(method, 8, null).WeightValues.Sum(), 1e-13);
    }

    [Fact]
    public void AnEvaluationEnds()
    {
        PackedVector[] state = PackedVector.Registers(2, 8);
        state[0].SetInteger(1);
        var evaluator = new PackedEvaluator(Problem.Parse("x'=sin(x)").Compile().Slopes, 8)
        {
            Cancellation = Cancelled,
        };
        Assert.Throws<OperationCanceledException>(() => evaluator.Evaluate(state, null, 40));
        Assert.Throws<OperationCanceledException>(() =>
            new PackedFunctions(8) { Cancellation = Cancelled }.Exp(state[1], state[0], 40)
        );
    }
}
