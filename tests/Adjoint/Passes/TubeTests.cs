using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Intervals;

namespace Certode.Adjoint.Tests.Passes;

/// <summary>One step along a constant U, where Φ = 1 and the exact solutions nearby are known.</summary>
public class TubeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheNonlinearTermHoldsTheNeighboursOfARestPoint(int length)
    {
        // From |y| = 1/16, y' = y² reaches 1/15 in one unit of time.
        Tube tube = Start("y'=y^2", 1.0 / 16);
        Assert.True(tube.TryAdvance(Still(1, length)));
        Assert.InRange(tube.Bound[0].ToDouble(), 1.0 / 15, 1.01 / 15);
        Assert.InRange(tube.Radius[0].ToDouble(), 1.0 / 15, 1.01 / 15);
    }

    [Fact]
    public void AMixedDerivativeCountsTwice()
    {
        Tube tube = Start("x'=0\ny'=0\nz'=x*y", 0.5, 0.25, 0);
        Assert.True(tube.TryAdvance(Still(3, 1)));
        Assert.InRange(tube.Bound[2].ToDouble(), 0.125, 0.126);
    }

    [Fact]
    public void TheResidualCountsInsideTheStep()
    {
        Tube tube = Start("y'=0", 0.0);
        Assert.True(tube.TryAdvance(Still(1, 1, residual: Magnitude.One)));
        Assert.InRange(tube.Radius[0].ToDouble(), 2, 2.001);
    }

    [Fact]
    public void ANeighbourThatBlowsUpFailsTheStepAndChangesNothing()
    {
        Tube tube = Start("y'=y^2", 1.5);
        Assert.False(tube.TryAdvance(Still(1, 1)));
        Assert.Equal(1.5, tube.Bound[0].ToDouble(), 1e-12);
    }

    [Fact]
    public void ASingularityThatNoDerivativeShowsFailsTheStep()
    {
        Tube tube = Start("y'=0*ln(1+y)", 2.0);
        Assert.False(tube.TryAdvance(Still(1, 1)));
        Assert.Contains("logarithm", tube.Obstacle);
    }

    private static Tube Start(string text, params double[] radii) =>
        new(
            Problem.Parse(text).Compile(),
            [.. radii.Select(radius => Ball.Zero.Widen(Magnitude.FromDouble(radius)))],
            QrFrames.Guide
        );

    private static StepBounds Still(int size, int length, Magnitude residual = default) =>
        MadeUpSteps.Create(
            IntervalMatrix.Identity(size),
            new long[size],
            new Magnitude[size],
            new Magnitude[size],
            length,
            residual: [.. Enumerable.Repeat(residual, size)]
        );
}
