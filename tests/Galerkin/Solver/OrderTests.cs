using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Tests.Oracles;
using Xunit.Abstractions;

namespace Certode.Galerkin.Tests.Solver;

/// <summary>
/// The order at mesh points, from the true errors of 32 and 64 steps on a nonlinear system that depends on the time.
/// </summary>
public class OrderTests(ITestOutputHelper output)
{
    private const int Bits = 160;

    // Its solution is x = exp(sin t), y = 1/(1 + t).
    private static readonly CompiledSystem Equations = Problem
        .Parse("x'=x*y*(1+t)*cos(t)\ny'=-y^2+x-exp(sin(t))")
        .Compile();

    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 1, 0)]
    [InlineData(MethodFamily.ContinuousLobatto, 1, 0)]
    [InlineData(MethodFamily.Discontinuous, 0, 1)]
    public void TheMeasuredOrderIsTwiceTheDegreeAndOneMoreForDG(MethodFamily family, int lowest, int extra)
    {
        for (int degree = lowest; degree <= 5; degree++)
        {
            var method = new Method(family, degree);
            double order = (Error(method, 32) / Error(method, 64)).Log2();
            output.WriteLine($"{method}: {order:F3}");
            Assert.InRange(order, 2 * degree + extra - 0.1, 2 * degree + extra + 0.1);
            Assert.Equal(2 * degree + extra, method.Order);
        }
    }

    private static Magnitude Error(Method method, int steps)
    {
        BigFloat[] state = [1, 1];
        for (int step = 0; step < steps; step++)
        {
            state = PackedSteps
                .Solve(Equations, method, new(new(step, steps), new(step + 1, steps)), state, Bits)
                .Next.ToArray();
        }

        Ball one = Ball.FromRational(1, Bits);
        return (Ball.Exact(state[0], Bits) - Ball.Exp(Ball.Sin(one))).UpperMagnitude
            + (Ball.Exact(state[1], Bits) - one / 2).UpperMagnitude;
    }
}
