using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Adjoint.Tests.Steps;

public class StepControlTests
{
    [Theory]
    [InlineData(200)]
    [InlineData(300)]
    public void StepsGrowOutOfAnExtremeTransient(int depth)
    {
        Certificate result = Certifier.Solve(Problem.Parse($"x'=exp(-x)\ninit x=-{depth}"), new() { To = 2 });

        Assert.True(result.IsCertified, result.Reason);
        Assert.True(result.Points[^1].State[0].Contains(Ball.Log(2 + Ball.Exp(Ball.FromRational(-depth, 256)))));
    }

    [Theory]
    [InlineData("a'=-0.04*a+1e4*b*c\nb'=0.04*a-1e4*b*c-3e7*b^2\nc'=3e7*b^2\ninit a=1", 40, 10)]
    [InlineData("x'=-1e6*(x-cos(t))", 10, 30)]
    public void StiffStepsFollowTheSlowTimeScale(string text, int end, int digits)
    {
        Certificate result = Certifier.Solve(Problem.Parse(text), new() { To = end, Digits = digits });

        Assert.True(result.IsCertified, result.Reason);
        Assert.InRange(result.Statistics.Steps, 1, 200);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(15)]
    [InlineData(25)]
    [InlineData(40)]
    [InlineData(60)]
    [InlineData(150)]
    public void ALongDecayKeepsItsDigits(int digits)
    {
        Certificate result = Certifier.Solve(Problem.Parse("y'=-y\ninit y=1"), new() { To = 2000, Digits = digits });

        Ball value = result.Final["y"];
        Assert.True(value.Contains(Ball.Exp(Ball.FromRational(-2000, 2048))));
        Assert.True(
            value.Radius * Magnitude.FromDouble(10).Pow(digits) < value.LowerMagnitude,
            $"{value} has too few digits"
        );
    }

    [Fact]
    public void AShortRunBuildsSmallerTablesThanItsPrecisionSuggests()
    {
        Certificate result = Certifier.Solve(Problem.Parse("x'=-x+sin(t)"), new() { To = 3, Precision = 400 });

        Ball three = Ball.FromRational(3, 1600);
        Assert.True(result.Points[^1].State[0].Contains((Ball.Sin(three) - Ball.Cos(three) + Ball.Exp(-three)) / 2));
        Assert.InRange(result.Statistics.MaxDegree, 1, 128);
    }
}
