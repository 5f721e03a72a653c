using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;

namespace Certode.Adjoint.Tests;

public class DenseOutputTests
{
    private const int Bits = 420;

    private static readonly Dictionary<string, (string Ode, Func<Ball, Ball[]> Exact)> Known = new()
    {
        ["rotation"] = ("x'=-y\ny'=x\ninit x=1", t => [Ball.Cos(t), Ball.Sin(t)]),
        ["logistic"] = ("x'=x*(1-x)\ninit x=0.1", t => [1 / (1 + 9 * Ball.Exp(-t))]),
        ["forced"] = ("x'=x*cos(t)\ny'=0\ninit x=1", t => [Ball.Exp(Ball.Sin(t)), 0]),
        ["decay"] = ("x'=-100*x\ninit x=1", t => [Ball.Exp(-100 * t)]),
        ["stiff"] = ("x'=-10000*(x-cos(t))-sin(t)\ninit x=1", t => [Ball.Cos(t)]),
        ["cubic"] = ("x'=3*t^2\ninit x=1", t => [1 + t * t * t]),
    };

    [Theory]
    [InlineData("rotation", 20, 15, 700)]
    [InlineData("rotation", -20, 15, 700)]
    [InlineData("rotation", 20, 15, 7)]
    [InlineData("rotation", 5, 100, 300)]
    [InlineData("logistic", 10, 40, 500)]
    [InlineData("logistic", 10, 40, 5)]
    [InlineData("forced", 10, 25, 500)]
    [InlineData("decay", 10, 15, 900)]
    [InlineData("decay", 10, 15, 9)]
    [InlineData("stiff", 2, 15, 300)]
    [InlineData("cubic", 2, 15, 100)]
    public void EveryTimeIsEnclosedToTheDigitsOfTheRun(string name, int end, int digits, int count)
    {
        Certificate run = Certifier.Solve(Problem.Parse(Known[name].Ode), new() { To = end, Digits = digits });
        foreach (CertifiedPoint point in run.At(Times(end, count)))
        {
            foreach ((Ball ball, Ball exact) in point.State.Zip(Known[name].Exact(Ball.FromRational(point.Time, Bits))))
            {
                Assert.True(ball.Overlaps(exact), $"t = {point.Time}: {ball} misses {exact:G30}");
                Assert.True(
                    ball.IsExact || exact.ContainsZero || ball.ProvedDigits >= digits - 2,
                    $"t = {point.Time}: {ball}"
                );
            }
        }
    }

    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 1)]
    [InlineData(MethodFamily.ContinuousLobatto, 2)]
    [InlineData(MethodFamily.Discontinuous, 1)]
    public void ACoarseRunIsEnclosedBetweenItsSteps(MethodFamily family, int degree)
    {
        var options = new SolveOptions
        {
            To = 3,
            Precision = 12,
            Family = family,
            Degree = degree,
            Step = new(1, 50),
        };
        Certificate run = Certifier.Solve(Problem.Parse(Known["logistic"].Ode), options);
        foreach (CertifiedPoint point in run.At(Times(3, 1999)).Concat(run.At(Times(3, 13))))
        {
            Assert.True(point["x"].Contains(Known["logistic"].Exact(Ball.FromRational(point.Time, 100))[0]));
            Assert.True(point["x"].Radius < run.Final["x"].Radius.ScaleByPowerOfTwo(4));
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(400)]
    public void UncertainInputsAreCoveredAndNotMuchMore(int count)
    {
        Certificate run = Certifier.Solve(
            Problem.Parse("par k=1+/-0.001\nx'=-k*x\ninit x=1\naux twice=2*x"),
            new() { To = 2 }
        );
        foreach (CertifiedPoint point in run.At(Times(2, count)).Skip(count / 5))
        {
            Ball time = Ball.FromRational(point.Time, 100);
            (Ball low, Ball high) = (Ball.Exp(time * -1001 / 1000), Ball.Exp(time * -999 / 1000));
            Assert.True(point["x"].Contains(low) && point["x"].Contains(high) && point["twice"].Contains(2 * high));
            Assert.True(
                point["x"].Radius < (high - low).LowerMagnitude.ScaleByPowerOfTwo(2),
                $"t = {point.Time}: {point["x"]}"
            );
        }
    }

    [Fact]
    public void ChaosAgreesWithARunThatStopsAtThoseTimes()
    {
        Certificate run = Certifier.Solve(Problem.Example("lorenz"), new() { To = 40 });
        Certificate stops = Certifier.Solve(
            Problem.Example("lorenz"),
            new()
            {
                To = 40,
                Digits = 40,
                Every = new(7, 10),
            }
        );
        Dictionary<Rational, CertifiedPoint> dense = run.At(Times(40, 4000)).ToDictionary(point => point.Time);
        Assert.All(stops.Points, stop =>
            Assert.All(dense[stop.Time].State.Zip(stop.State), pair =>
                Assert.True(pair.First.Contains(pair.Second) && pair.First.ProvedDigits >= 14)
            )
        );
    }

    [Fact]
    public void TimesKeepTheirOrderAndMustLieInTheCertifiedRun()
    {
        Certificate run = Certifier.Solve(Problem.Parse("x'=x^2\ninit x=1"), new() { To = 2 });
        Rational[] times = [new(3, 4), 0, run.Reached, new(1, 2), new(3, 4)];
        IReadOnlyList<CertifiedPoint> points = run.At(times);
        Assert.Equal(times, points.Select(point => point.Time));
        Assert.All(points, point => Assert.True(point["x"].Contains(1 / (1 - point.Time))));
        Assert.Contains("outside the certified run", Assert.Throws<ArgumentException>(() => run.At(1)).Message);
        Assert.Throws<OperationCanceledException>(() => run.At([new Rational(1, 3)], new CancellationToken(true)));
    }

    private static IEnumerable<Rational> Times(int end, int count) =>
        Enumerable.Range(0, count + 1).Select(index => new Rational(end * index, count));
}
