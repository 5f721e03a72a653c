using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Xunit.Abstractions;

namespace Certode.Adjoint.Tests;

public class SignedErrorTests(ITestOutputHelper log)
{
    private static readonly Problem Lorenz = Problem.Example("lorenz");

    [Theory]
    [InlineData(1, "0.0005")]
    [InlineData(2, "0.0125")]
    [InlineData(3, "0.04")]
    [InlineData(4, "0.0625")]
    [InlineData(5, "0.1")]
    public void WhereDiscretisationDominatesTheEnclosureIsWithinATenthOfTheTrueError(int degree, string step)
    {
        Certificate truth = Certifier.Solve(Lorenz, new() { To = 2, Digits = 50 });
        Certificate run = Certifier.Solve(
            Lorenz,
            new()
            {
                To = 2,
                Precision = 25,
                Degree = degree,
                Step = Rational.Parse(step),
                TwoSided = true,
            }
        );
        Assert.True(run.IsCertified, run.Reason);
        for (int c = 0; c < 3; c++)
        {
            SignedError error = run.SignedErrors[c];
            Ball actual = new Ball(error.Computed, Magnitude.Zero, 300) - truth.Final.State[c];
            log.WriteLine(
                $"cG({degree}) {step}: {actual:G4}, total {error.Total.Radius / actual.LowerMagnitude}, discretisation {(error.Discretisation - actual).UpperMagnitude / actual.LowerMagnitude}"
            );
            Assert.InRange(actual.UpperMagnitude.ToDouble(), 1e-10, 1e-4);
            Assert.True(error.Total.Contains(actual) && run.Final.State[c].Contains(truth.Final.State[c]));
            Assert.All([error.Total, error.Discretisation], part =>
                Assert.True((part - actual).UpperMagnitude < actual.LowerMagnitude / Magnitude.FromDouble(10))
            );
            Assert.Equal(run.Final.State[c].Midpoint, error.Computed);
        }
    }

    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 1, 3)]
    [InlineData(MethodFamily.ContinuousGauss, 1, -3)]
    [InlineData(MethodFamily.Discontinuous, 0, 3)]
    public void OnALinearProblemEachPartHasItsClosedForm(MethodFamily family, int degree, int end)
    {
        // Each step multiplies by a known factor, which the discretisation part compares with the exact one.
        var options = new SolveOptions
        {
            To = end,
            Precision = 30,
            Family = family,
            Degree = degree,
            Step = new(1, 8),
            TwoSided = true,
        };
        Certificate run = Certifier.Solve(Problem.Parse("x'=-x\ninit x=0.1"), options);
        Rational h = new(Math.Sign(end), 8),
            factor = degree == 0 ? 1 / (1 + h) : (2 - h) / (2 + h),
            tenth = new(1, 10);
        Ball flow = Ball.Exp(Ball.FromRational(-end, 300)),
            start = new(run.Marches[0].Initial[0].Midpoint, Magnitude.Zero, 300);
        Ball method = (Ball.FromRational(Rational.Pow(factor, 24), 300) - flow) * start;

        SignedError error = run.SignedErrors["x"];
        Assert.True(error.Data.Contains((start - Ball.FromRational(tenth, 300)) * flow) && !error.Data.ContainsZero);
        Assert.True(
            error.Discretisation.Contains(method) && error.Discretisation.ProvedDigits >= 4,
            error.Discretisation.ToString()
        );
        Assert.True(error.Nonlinear.IsZero && error.Total.Overlaps(error.Data + error.Discretisation + error.Roundoff));
    }

    [Fact]
    public void WhereRoundOffDominatesItExplainsTheError()
    {
        Certificate run = Certifier.Solve(
            Lorenz,
            new()
            {
                To = 10,
                Precision = 14,
                Degree = 16,
                Step = new(1, 32),
                TwoSided = true,
            }
        );
        Assert.All(run.SignedErrors.Zip(run.Budget), pair =>
        {
            Assert.True(
                (pair.First.Roundoff - pair.First.Total).UpperMagnitude
                    < pair.First.Total.LowerMagnitude.ScaleByPowerOfTwo(-4)
            );
            Assert.True(
                pair.First.Roundoff.LowerMagnitude <= pair.Second.Roundoff
                    && pair.First.Nonlinear.LowerMagnitude <= pair.Second.Nonlinear.ScaleByPowerOfTwo(1)
            );
        });
    }

    [Fact]
    public void ARunGoesOnPastItsTubeAndStillHoldsTheTruthAtEachTime()
    {
        var options = new SolveOptions
        {
            To = 5,
            Every = 1,
            Degree = 3,
            Step = new(1, 20),
        };
        Certificate run = Certifier.Solve(Lorenz, options with { TwoSided = true }),
            truth = Certifier.Solve(
                Lorenz,
                new()
                {
                    To = 5,
                    Every = 1,
                    Digits = 30,
                }
            );
        Assert.True(Certifier.Solve(Lorenz, options).Reached < 5);
        Assert.Equal(truth.Points.Select(point => point.Time), run.Points.Select(point => point.Time));
        Assert.All(run.Points.Zip(truth.Points), pair => Assert.True(pair.First["z"].Contains(pair.Second["z"])));
        Assert.Equal((100, false), (run.Statistics.Steps, run.IsCertified));
        Assert.Contains("Fewer than 15 digits", run.Reason);
    }

    [Fact]
    public void ABlowUpKeepsItsPartialResult()
    {
        Certificate run = Certifier.Solve(
            Problem.Parse("x'=x^2\ninit x=1"),
            new()
            {
                To = 2,
                Precision = 20,
                Degree = 3,
                Step = new(1, 16),
                TwoSided = true,
            }
        );
        Assert.False(run.IsCertified);
        Assert.True(
            run.SignedErrors[0].Total.Contains(run.SignedErrors[0].Computed.ToRational() - 1 / (1 - run.Reached))
        );
    }

    [Fact]
    public void UncertainInputsAreRefusedAndTheOptionIsOffByDefault()
    {
        Assert.Throws<ArgumentException>(() =>
            Certifier.Solve(Lorenz.With("r", "28+/-0.001"), new() { To = 1, TwoSided = true })
        );
        Assert.Null(Certifier.Solve(Lorenz, new() { To = 1 }).SignedErrors);
    }
}
