using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Solving;

public class StopTests
{
    [Theory]
    [InlineData("y'=y^2;init y=1", 2, "0.999", "1", "blow up")]
    [InlineData("y'=-y^2;init y=1", -2, "-1", "-0.999", "blow up")]
    [InlineData("y'=1+y^2", 2, "1.57", "1.5707963267948966192313", "blow up")]
    [InlineData("y'=-sqrt(y);init y=1", 3, "1.99", "2", "square root")]
    [InlineData("y'=1/(t-1)", 2, "0.999", "1", "divisor")]
    [InlineData("y'=ln(y);init y=-1", 1, "0", "0", "logarithm")]
    public void ASingularityEndsTheRunJustBeforeIt(string problem, int to, string low, string high, string cause)
    {
        Certificate certificate = Solve(problem, new() { To = to, Digits = 10 });
        Assert.False(certificate.IsCertified);
        Assert.InRange(certificate.Reached, Rational.Parse(low), Rational.Parse(high));
        Assert.Contains(cause, certificate.Reason);
        Assert.NotEmpty(certificate.Advice);
    }

    [Fact]
    public void ThePointsBeforeABlowUpHoldTheSolution()
    {
        Certificate certificate = Solve("y'=y^2;init y=1", new() { To = 2, Every = 0.25m });
        Assert.Equal(4, certificate.Points.Count);
        Assert.All(certificate.Points, point => Assert.True(point["y"].Contains(1 / (1 - point.Time))));
        Holds(certificate.Points[2]["y"], 4, 15);
    }

    [Fact]
    public void SixteenDigitsTakeLorenzPastThirty()
    {
        Certificate certificate = Solve(
            Lorenz,
            new()
            {
                To = 100,
                Every = 30,
                Precision = 16,
            }
        );
        Assert.Equal(StopKind.Tube, certificate.StopKind);
        Assert.InRange(certificate.Reached, 35, 60);
        Holds(certificate.Points[0]["x"], Ball.Parse("-3.892637337379485475906419884734561180057483+/-1e-40"));
    }

    [Fact]
    public void AFixedMethodThatCannotGiveTheDigitsSaysSoAtOnce()
    {
        Certificate certificate = Solve(
            "y'=y;init y=1",
            new()
            {
                To = 1,
                Degree = 2,
                Step = 0.125m,
            }
        );
        Assert.Equal(
            (StopKind.Digits, 1, 8L),
            (certificate.StopKind, certificate.Statistics.Attempts, certificate.Statistics.Steps)
        );
        Holds(certificate.Final["y"], Value("exp(1)"), 3);
    }

    [Fact]
    public void ACancelledRunKeepsWhatItHasProved()
    {
        using var source = new CancellationTokenSource();
        Certificate certificate = Certifier.Solve(
            Parse("y'=v;v'=-y;init y=1"),
            new() { To = 1000 },
            new Listener(source),
            source.Token
        );
        Assert.Equal(StopKind.Cancelled, certificate.StopKind);
        Assert.InRange(certificate.Reached, 100, 200);
        Holds(certificate.Final["y"], Value($"cos({certificate.Reached})"), 15);
    }

    [Theory]
    [InlineData(1e-13, 1.0, true)]
    [InlineData(1e-13, 1.0001, false)]
    [InlineData(1e-6, 1.0, false)]
    public void APaceIsHopelessOnlyIfItIsSlowAndSteady(double length, double growth, bool hopeless)
    {
        var pace = new Pace();
        double position = 0;
        for (int step = 0; step < 40_000; step++)
        {
            pace.Add(position += length *= growth);
        }

        Assert.Equal(hopeless, pace.Hopeless is not null);
    }

    private sealed class Listener(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Fraction > 0.1)
            {
                source.Cancel();
            }
        }
    }
}
