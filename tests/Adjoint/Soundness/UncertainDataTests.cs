using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>Boxes whose worst corner is known, and for which a nonlinear term is most of the truth.</summary>
public class UncertainDataTests
{
    private const int Bits = 200;

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void TheNeighboursOfARestPointAreEnclosed(int end)
    {
        Ball x = Final("x'=x^2\ninit x=0+/-0.0625", end);
        Assert.True(x.Contains(new Rational(end, 15)) && x.Contains(new Rational(-end, 17)));
        Assert.InRange(x.Radius.ToDouble(), 0, 0.07);
    }

    // The second derivative vanishes along the computed solution.
    [Fact]
    public void ACubicTermIsEnclosed() =>
        Assert.True(Final("x'=x^3\ninit x=0+/-0.1").Contains(1 / Ball.Sqrt(Number(98))));

    [Fact]
    public void AProductOfTwoInputsIsEnclosed()
    {
        Ball x = Final("par a=1+/-0.02,b=1+/-0.02\nx'=a*b\ninit x=0");
        Assert.True(x.Contains(1.0404m) && x.Contains(0.9604m));
    }

    [Fact]
    public void AnErrorThatGrowsWithinTheStepFeedsTheNonlinearTerm()
    {
        // Here x = y(0)² (exp(6t) − 1)/6 + x(0).
        Assert.True(Final("x'=y^2\ny'=3*y\ninit x=0+/-1,y=0+/-0.01").Contains(1 + (Ball.Exp(Number(6)) - 1) / 60_000));
    }

    [Fact]
    public void AFunctionalHoldsForEveryWeightInItsBall()
    {
        Certificate certificate = Certifier.Solve(Problem.Parse("x'=0\ninit x=0+/-1"), new() { To = 1, Threads = 1 });
        Assert.True(certificate.Bound(Ball.Parse("1+/-0.5")).Contains(1.5m));
    }

    private static Ball Number(int value) => Ball.FromRational(value, Bits);

    private static Ball Final(string text, int end = 1)
    {
        Certificate certificate = Certifier.Solve(
            Problem.Parse(text),
            new()
            {
                To = end,
                Step = 1,
                Degree = 6,
                Precision = 20,
                Threads = 1,
            }
        );
        Assert.True(certificate.IsCertified);
        return certificate.Final["x"];
    }
}
