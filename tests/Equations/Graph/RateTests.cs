using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class RateTests
{
    // x / (e^x - 1) = 1 - x/2 + x^2/12 - ...
    [Theory]
    [InlineData("v/(exp(v)-1)", "0", "1 -1/2 1/6")]
    [InlineData("v/(-1+exp(-v))", "0", "-1 -1/2 -1/6")]
    [InlineData("0.1*(v+40)/(1-exp(-(v+40)/10))", "-40", "1 1/20 1/600")]
    [InlineData("(0.1-0.01*v)/(exp(1-0.1*v)-1)", "10", "1/10 1/200 1/6000")]
    [InlineData("(v+1)*v/(3*(exp(2*v)-1))", "0", "1/6 0 -2/9")]
    public void ARateHasItsLimitAndItsDerivatives(string rate, string zero, string expected) =>
        AssertExactly(expected, Derivatives(rate, Rational.Parse(zero)));

    [Theory]
    [InlineData("(v+1)/(exp(v)-1)")]
    [InlineData("(v+t+1)/(exp(v+2*t)-1)")]
    [InlineData("v/(exp(v^2)-1)")]
    [InlineData("v/((exp(v)-1)*(exp(2*v)-1))")]
    public void APoleStaysAPole(string quotient) => Assert.False(Derivatives(quotient, 0)[0].IsFinite);

    [Theory]
    [InlineData("v/(exp(v)+1)")]
    [InlineData("v/(exp(v)-2)")]
    [InlineData("(2*v+3)/(exp(v+1)-1)")]
    [InlineData("(2*v+2)*sin(v)/(v*(1-exp(-(v+1)*pi/(v+5))))")]
    [InlineData("(3-v)/(exp((v-3)/7)-1)")]
    public void ElsewhereTheValueIsThatOfTheQuotient(string quotient)
    {
        int slash = quotient.IndexOf('/', StringComparison.Ordinal);
        foreach (string v in (string[])["1e-20", "-0.3", "2", "-900", "900"])
        {
            Ball[] plain = Derivatives($"{quotient[..slash]}*{quotient[(slash + 1)..]}^(-1)", Rational.Parse(v));
            Assert.All(Derivatives(quotient, Rational.Parse(v)), (ball, order) =>
                Assert.True(ball.IsFinite && plain[order].IsFinite && (ball - plain[order]).ContainsZero)
            );
        }
    }

    [Fact]
    public void DiscsAndBallsHoldTheValuesAtTheirEnds()
    {
        foreach (double centre in (double[])[0, 1e-200, -1e-9, 0.49, -0.5, 0.51, 3, -40, 800])
        {
            foreach (double radius in (double[])[0, 1e-12, 1e-5, 0.5, 3])
            {
                Ball ball = Ball.FromDouble(centre, Bits).Widen(Magnitude.FromDouble(radius));
                foreach ((int order, int side) in ((int, int)[])[(0, -1), (0, 1), (1, -1), (1, 1), (2, -1), (2, 1)])
                {
                    Ball truth = Series(Ball.FromDouble(centre, 2000) + side * Ball.FromDouble(radius, 2000), order);
                    Assert.All([Ball.Exprel(ball, order), Disc.Exprel(Disc.FromBall(ball), order).ToBall()], value =>
                        Assert.True(
                            value.IsFinite && value.Contains(truth.Midpoint.ToRational()),
                            $"E{order}({centre} + {side * radius}) is not in {value}"
                        )
                    );
                }
            }
        }
    }

    // The sum ends where its terms are far below every radius above.
    private static Ball Series(Ball x, int order)
    {
        Ball term = Ball.FromDouble(1, 2000),
            sum = 0;
        for (int k = 0; term.UpperMagnitude > Magnitude.PowerOfTwo(-1000); k++)
        {
            sum += term / (order + k + 1);
            term = term * x / (k + 1);
        }

        return sum;
    }

    private static Ball[] Derivatives(string formula, Rational v)
    {
        CompiledSystem system = Problem.Parse($"v'={formula}").Compile();
        return [system.Slopes.At(0, v)[0], system.Jacobian.At(0, v)[0], system.Hessian.At(0, v)[0]];
    }
}
