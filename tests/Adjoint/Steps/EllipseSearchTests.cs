using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Tests.Steps;

public class EllipseSearchTests
{
    // The best ellipse for x' = x lies several octaves out, where the stride has grown long.
    [Theory]
    [InlineData(11)]
    [InlineData(12)]
    [InlineData(16)]
    [InlineData(20)]
    public void ALongStrideDoesNotPassTheBestEllipse(int degree)
    {
        var options = new SolveOptions
        {
            To = 1,
            Step = 1,
            Degree = degree,
            Precision = 90,
        };
        Ball x = Certifier.Solve(Problem.Parse("x'=x\ninit x=1"), options).Final["x"];
        Ball error = Ball.Exp(Ball.One.WithPrecision(400)) - Ball.Exact(x.Midpoint, 400);

        Assert.InRange((x.Radius / error.LowerMagnitude).ToDouble(), 1, 400);
    }
}
