using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Tests.Solving;

/// <summary>Times that are formulas: the balls hold at the formula, and at the decimal that stands in for it.</summary>
public class ExactTimeTests
{
    private const int Bits = 4096;

    private static readonly Problem Circle = Problem.Parse("x'=-y\ny'=x\nclock'=1\naux twice=2*t\ninit x=1");

    [Theory]
    [InlineData("2*pi", 1, 15)]
    [InlineData("-2*pi", -1, 15)]
    [InlineData("2*pi", 1, 60)]
    public void EachMultipleHoldsAtItsExactTimeAndAtItsDecimal(string to, int direction, int digits)
    {
        Certificate result = Certifier.Solve(
            Circle,
            new SolveOptions { Digits = digits }.WithTimes(Circle, to, "pi/4")
        );
        Assert.True(result.IsCertified, result.Reason);
        Assert.Equal((8, to), (result.Points.Count, result.Final.Exactly));
        foreach ((int index, CertifiedPoint point) in result.Points.Index())
        {
            Ball exact = Ball.Pi(Bits) * (direction * (index + 1)) / 4;
            Assert.True(new ExactTime(point.Exactly).Enclose(Bits).Overlaps(exact));
            foreach (Ball time in new[] { exact, Ball.FromRational(point.Time, Bits) })
            {
                Ball[] truth = [Ball.Cos(time), Ball.Sin(time), time, 2 * time];
                Assert.All(point.State.Concat(point.Auxiliaries).Zip(truth), pair =>
                    Assert.True(pair.First.Contains(pair.Second))
                );
            }
        }
    }

    // A stand-in this far off shows what the usual one, 40 decimals away, hides below the radius.
    [Theory]
    [InlineData("3.2", true)]
    [InlineData("3.1", false)]
    public void ADistantStandInWidensTheBallOrIsRefused(string end, bool isCovered)
    {
        Problem problem = Problem.Parse("par a=1+/-0.001\nx'=-a*x\ninit x=1");
        var standIn = Rational.Parse(end);
        Certificate result = Certifier.Solve(
            problem,
            new()
            {
                To = standIn,
                ExactTimes = new Dictionary<Rational, string> { [standIn] = "pi" },
            }
        );
        Assert.Equal((isCovered, isCovered), (result.IsCertified, result.Final.Exactly == "pi"));
        Assert.Equal(isCovered, result.Final["x"].Contains(Ball.Exp(-Ball.Pi(Bits) * Ball.Parse("0.999", Bits))));
    }

    [Theory]
    [InlineData("x'=heav(t-1)", -1)]
    [InlineData("x'=1+abs(x)-x", 0)]
    [InlineData("par k=0\nx'=k\nglobal 1 t-2 {k=1}", -2)]
    [InlineData("x'=1\nglobal 1 x-3 {x=0}", -3)]
    public void SwitchesAndEarlierResetsAreNoObstacle(string model, int offset)
    {
        Problem problem = Problem.Parse(model);
        Certificate result = Certifier.Solve(problem, new SolveOptions().WithTimes(problem, "pi+0.5", at: ["pi"]));
        Assert.True(result.IsCertified, result.Reason);
        Assert.True(result.Points[0]["x"].Contains(Ball.Pi(Bits) + offset));
    }

    [Theory]
    [InlineData("global 1 x-3.15 {x=0}")]
    [InlineData("global 1 x^2-10 {x=0}")]
    [InlineData("global 1 t-3.2 {x=0}")]
    public void AResetBetweenAFormulaAndItsStandInIsNotSteppedOver(string reset)
    {
        Certificate result = Certifier.Solve(
            Problem.Parse("x'=1\n" + reset),
            new()
            {
                To = 3.2m,
                Precision = 20,
                ExactTimes = new Dictionary<Rational, string> { [3.2m] = "pi" },
            }
        );
        Assert.Equal(((Rational)3.2m, null, false), (result.Reached, result.Final.Exactly, result.IsCertified));
    }

    // x = a t, so its derivative by a is the time itself.
    [Theory]
    [InlineData("a", true)]
    [InlineData("a*heav(t+1)*heav(4-t)", false)]
    public void ADerivativeHoldsAtTheFormulaOrIsNotGiven(string slope, bool isGiven)
    {
        Problem problem = Problem.Parse("par a=1\nx'=" + slope);
        Certificate result = Certifier.Solve(problem, new SolveOptions { Sensitivity = true }.WithTimes(problem, "pi"));
        Ball derivative = result.Sensitivity["x"]["a"];
        Assert.Equal((isGiven, isGiven), (result.IsCertified, derivative.IsFinite));
        Assert.True(!isGiven || derivative.Contains(Ball.Pi(Bits)));
    }

    [Fact]
    public void DigitsThatTheShiftCostsAreNotClaimed()
    {
        Certificate result = Certifier.Solve(
            Circle,
            new()
            {
                To = 3.1416m,
                ExactTimes = new Dictionary<Rational, string> { [3.1416m] = "pi" },
            }
        );
        Assert.Contains("Fewer than 15 digits", result.Reason);
        Assert.True(result.Final["y"].ContainsZero);
    }

    [Fact]
    public void AFormulaThatIsAFractionNeedsNoStandIn()
    {
        SolveOptions options = new SolveOptions().WithTimes(Circle, "2*0.3", "1/(2+3)", ["2^-1"]);
        Assert.Equal(
            [0.2m, 0.4m, 0.5m, (Rational)0.6m],
            Certifier.Solve(Circle, options).Points.Select(point => point.Time)
        );
        Assert.Empty(options.ExactTimes);
    }

    [Theory]
    [InlineData("t")]
    [InlineData("x")]
    [InlineData("1+/-0.1")]
    [InlineData("ln(-pi)")]
    [InlineData("sin(pi)")]
    [InlineData("pi # proved")]
    [InlineData("exp(1e6)")]
    public void WhatIsNoTimeIsRefused(string text) =>
        Assert.Throws<ArgumentException>(() => new SolveOptions().WithTimes(Circle, text));
}
