using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Tests.Solving;

public class ExampleTests
{
    // Six bounces come before t = 3, and each keeps 0.64 of the energy: 9.81 × 0.64⁶.
    [Fact]
    public void TheBallKeepsItsShareOfTheEnergy()
    {
        Ball energy = Certifier.Solve(Problem.Example("bouncing-ball"), new() { Digits = 20 }).Points[^1]["energy"];
        Assert.True(energy.Contains(Rational.Parse("0.67413806678016")));
        Assert.True(energy.Radius < Magnitude.PowerOfTwo(-60));
    }

    // The reference is the classical Runge-Kutta method in doubles, with the step 0.001.
    [Fact]
    public void TheAxonRecoversFromItsSpikes()
    {
        Certificate run = Certifier.Solve(Problem.Example("hodgkin-huxley"), new() { Digits = 12 });
        Assert.Equal(50, run.Points[^1].Time);
        Assert.True(
            (run.Points[^1]["v"] - Ball.FromDouble(-64.6411778704, 64)).UpperMagnitude < Magnitude.FromDouble(1e-9)
        );
    }
}
