using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Solving;

public class DigitsTests
{
    [Theory]
    [InlineData("y'=cos(t)+0.9", "0", "-10", "sin(-10)-9")]
    [InlineData("y'=0.1", "0", "0.3", "0.03")]
    [InlineData("y'=cos(t)", "1e12", "1000000000003", "sin(1e12+3)-sin(1e12)")]
    [InlineData("y'=-y;init y=1", "0", "2000", "exp(-2000)")]
    [InlineData("y'=y;init y=1", "0", "2000", "exp(2000)")]
    [InlineData("y'=-y;x'=y;init y=1", "0", "900", "exp(-900)")]
    [InlineData("y'=v;v'=-y;init y=1", "0", "1000", "cos(1000)")]
    [InlineData("y'=(y^(-3))^2;init y=-2.25", "0", "5", "-((2.25^7-35)^(1/7))")]
    [InlineData("y'=exp(-1e4*(t-7)^2)", "0", "20", "sqrt(pi)/100")]
    [InlineData("y'=1e-50*cos(t)", "0", "30", "1e-50*sin(30)")]
    [InlineData("y'=y-2*exp(-t);init y=1", "0", "30", "exp(-30)")]
    [InlineData("y'=-1000*(y-cos(t))-sin(t);init y=1", "0", "1", "cos(1)")]
    [InlineData("y'=1e30*y;init y=1e-200", "0", "3e-30", "1e-200*exp(3)")]
    [InlineData("y'=-y^2;init y=1e30", "0", "1", "1/(1+1e-30)")]
    [InlineData("y'=2*y/t;init y=1", "1", "1e-30", "1e-60")]
    [InlineData("y'=y;init y=0.1", "2", "2", "0.1")]
    [InlineData("y'=x*y;x'=1-x;init x=3", "0", "4", "0")]
    [InlineData("y'=pi*cos(pi*t)", "0", "1", "0")]
    [InlineData("y'=sin(x)^2+cos(x)^2-1;x'=1", "0", "3", "0")]
    public void TheDigitsAskedForAreProved(string problem, string from, string to, string truth)
    {
        Certificate certificate = Solve(
            problem,
            new()
            {
                From = Rational.Parse(from),
                To = Rational.Parse(to),
                Digits = 25,
            }
        );
        IsCertified(certificate);
        Assert.Equal(Rational.Parse(to), certificate.Reached);
        Holds(certificate.Final["y"], Value(truth), 25);
    }

    [Fact]
    public void ASpikeCrossesTheRemovableSingularitiesOfItsRates()
    {
        const string Neuron =
            "v'=10-120*m^3*h*(v-50)-36*n^4*(v+77)-.3*(v+54.4);"
            + "m'=.1*(v+40)/(1-exp(-(v+40)/10))*(1-m)-4*exp(-(v+65)/18)*m;"
            + "h'=.07*exp(-(v+65)/20)*(1-h)-h/(1+exp(-(v+35)/10));"
            + "n'=(.01*v+.55)/(1-exp(-5.5-.1*v))*(1-n)-.125*exp(-(v+65)/80)*n;"
            + "init v=-65,m=.05,h=.6,n=.317";
        Certificate certificate = Solve(Neuron, new() { To = 3 });
        IsCertified(certificate);
        Holds(certificate.Final["v"], Ball.Parse("3.429854293800968547845246569335+/-1e-29"), 15);
    }

    [Theory]
    [InlineData(MethodFamily.Discontinuous, 0, 2, 10_000)]
    [InlineData(MethodFamily.ContinuousGauss, 1, 6, 10_000)]
    [InlineData(MethodFamily.ContinuousLobatto, 2, 12, 5_000)]
    public void ALowDegreeTakesFewMoreStepsThanItsDigitsNeed(MethodFamily family, int degree, int digits, int steps)
    {
        Certificate certificate = Solve(
            "y'=y;init y=1",
            new()
            {
                To = 1,
                Family = family,
                Degree = degree,
                Digits = digits,
            }
        );
        IsCertified(certificate);
        Holds(certificate.Final["y"], Value("exp(1)"), digits);
        Assert.InRange(certificate.Statistics.Steps, 1, steps);
    }

    [Fact]
    public void AChaoticRunPlansAFallingPrecision()
    {
        Certificate certificate = Solve(
            Lorenz,
            new()
            {
                To = 100,
                Every = 50,
                Digits = 20,
            }
        );
        IsCertified(certificate);
        Holds(certificate.Points[0]["x"], Ball.Parse("16.246275544569391389518571717517515913268638+/-1e-40"), 20);
        Holds(certificate.Final["z"], Ball.Parse("26.597525090160010794840778561631344829729492+/-1e-40"), 20);
        Assert.True(certificate.Statistics.MinPrecision + 20 < certificate.Statistics.MaxPrecision);
        Assert.InRange(certificate.Statistics.Attempts, 1, 2);

        // From a separate integration of the dual by RK4.
        StabilityFactors factors = certificate.Stability["x"];
        Assert.All(
            [
                factors.SD.ToDouble() / 1.298e33,
                factors.SG.ToDouble() / 1.978e35,
                factors.SC.ToDouble() / 1.980e34,
                factors.SC2.ToDouble() / 5.834e33,
            ],
            ratio => Assert.InRange(ratio, 0.98, 1.02)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100_000)]
    public void TheStabilityFactorsOfADecayAreThoseOfItsExponentialDual(int rate)
    {
        StabilityFactors factors = Solve(
            $"y'=-{rate}*(y-cos(t))-sin(t);init y=1",
            new() { To = new(20, rate > 1 ? 100 : 1), Digits = 8 }
        ).Stability["y"];
        Assert.All(
            [factors.SG.ToDouble(), factors.SC.ToDouble() * rate, factors.SC2.ToDouble() * Math.Sqrt(2 * rate)],
            ratio => Assert.InRange(ratio, 0.9, 1.1)
        );
    }

    [Fact]
    public void EveryReportedTimeAndAuxiliaryQuantityHasItsDigits()
    {
        Certificate certificate = Solve(
            "y'=y;aux gap=y-1-t;init y=1",
            new()
            {
                To = -1,
                Every = 0.4m,
                Times = [-1e-12m, -0.4m],
                Digits = 30,
            }
        );
        IsCertified(certificate);
        Assert.Equal([-1e-12m, -0.4m, -0.8m, -1], certificate.Points.Select(point => point.Time));
        Assert.All(certificate.Points, point => Holds(point["gap"], Value($"exp({point.Time})-1-({point.Time})"), 30));
    }

    [Fact]
    public void AnUndefinedAuxiliaryQuantityLeavesTheStateCertified()
    {
        Certificate certificate = Solve("y'=-1;aux bad=ln(y);aux good=y^2", new() { To = 2 });
        IsCertified(certificate);
        Assert.False(certificate.Final["bad"].IsFinite);
        Holds(certificate.Final["good"], 4, 15);
    }

    [Fact]
    public void BadOptionsAreRefusedInPlainWords()
    {
        Problem endless = Problem.Create((_, u) => [u[0]], [1]);
        Assert.Contains("no end time", Assert.Throws<ArgumentException>(() => Certifier.Solve(endless)).Message);

        SolveOptions good = new() { To = 1 };
        Assert.All(
            [
                good with
                {
                    Digits = 0,
                },
                good with
                {
                    Digits = 5,
                    Precision = 5,
                },
                good with
                {
                    Precision = 1_000_000,
                },
                good with
                {
                    Degree = 0,
                },
                good with
                {
                    Step = 0,
                },
                good with
                {
                    Step = 1e-20m,
                },
                good with
                {
                    Every = -1,
                },
                good with
                {
                    Every = 1e-9m,
                },
                good with
                {
                    Times = [2],
                },
                good with
                {
                    Threads = 0,
                },
            ],
            (SolveOptions options) =>
                Assert.EndsWith(".", Assert.Throws<ArgumentException>(() => Solve("y'=y", options)).Message)
        );
    }
}
