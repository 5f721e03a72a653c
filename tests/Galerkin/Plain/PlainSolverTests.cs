using Certode.Equations;
using Certode.Galerkin.Search.Plain;

namespace Certode.Galerkin.Tests.Plain;

public class PlainSolverTests
{
    // The solution is exp(sin t).
    private const string Forced = "x' = x*cos(t)\ninit x=1";

    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 1)]
    [InlineData(MethodFamily.ContinuousGauss, 3)]
    [InlineData(MethodFamily.ContinuousLobatto, 1)]
    [InlineData(MethodFamily.ContinuousLobatto, 3)]
    [InlineData(MethodFamily.Discontinuous, 0)]
    [InlineData(MethodFamily.Discontinuous, 2)]
    public void HalvingTheStepShowsTheOrder(MethodFamily family, int degree)
    {
        var method = new Method(family, degree);
        double[] errors =
        [
            .. Solve(Forced, method, 2, 20, 40).Select(final => Math.Abs(final[0] - Math.Exp(Math.Sin(2)))),
        ];
        Assert.Equal(method.Order, Math.Log2(errors[0] / errors[1]), 0.15);
    }

    [Fact]
    public void RunsBackward() =>
        Assert.Equal(Math.Exp(Math.Sin(-2)), Solve(Forced, new(MethodFamily.ContinuousGauss, 8), -2, 10)[0][0], 1e-14);

    [Fact]
    public void AStiffStepIsSolved()
    {
        // dG(0) is the implicit Euler method, which divides by 1 + 1000 h at each step.
        double final = Solve("x' = -1000*x\ninit x=1", new(MethodFamily.Discontinuous, 0), 1, 2)[0][0];
        Assert.Equal(1, final * 501 * 501, 1e-9);
    }

    [Fact]
    public void AStepWithoutASolutionFailsItsOwnRunOnly()
    {
        // One step of the midpoint rule asks for K = (0.6 + K/2)², which has no real root.
        double[][] finals = Solve("x' = x^2\ninit x=0.6", new(MethodFamily.ContinuousGauss, 1), 1, 1, 1000);
        Assert.True(double.IsNaN(finals[0][0]));
        Assert.Equal(1.5, finals[1][0], 1e-5);
    }

    [Fact]
    public void GivesUpAtTheWorkLimit() =>
        Assert.Null(
            new PlainSolver(Problem.Parse(Forced).Compile(), new(MethodFamily.ContinuousGauss, 2), 0, 1).Solve(
                [1_000_000_000],
                workLimit: 10_000
            )
        );

    [Fact]
    public void StepsAllocateNothing()
    {
        var bundle = new PlainBundle(Problem.Example("lorenz").Compile(), new(MethodFamily.ContinuousGauss, 3));
        bundle.Begin(0, [1, 0, 0], [0.01, 0.02]);
        long allocated = Allocation.WhenWarm(() =>
        {
            for (int step = 0; step < 500; step++)
            {
                bundle.Step();
            }
        });

        Assert.Equal(0, allocated);
        Assert.True(double.IsFinite(bundle[1, 0]));
    }

    private static double[][] Solve(string text, Method method, int to, params long[] counts) =>
        new PlainSolver(Problem.Parse(text).Compile(), method, 0, to).Solve(counts)!;
}
