using Certode.Equations;
using Certode.Studies;
using FsCheck;

namespace Certode.Testing.Tests;

public class SolverPropertyTests
{
    private static readonly Arbitrary<TestProblem> Known = TestProblems.WithKnownSolutions();

    [Fact]
    public void AnEstimateIsJudgedToOnePartInAMillion()
    {
        SolverProperties.EstimateBoundsError(problem => new(OffBy(problem, -1e-3), 1.000001e-3), Known).Passes();
        Assert.Contains(
            "The estimate for x is 0.000999999",
            SolverProperties.EstimateBoundsError(problem => new(OffBy(problem, -1e-3), 0.999999e-3), Known).Failure()
        );
    }

    [Fact]
    public void EachVariableIsHeldToItsOwnEstimate()
    {
        string failure = SolverProperties
            .EstimateBoundsError(
                problem => new(OffBy(problem, 1e-3), problem.Solution.Select((_, index) => index == 1 ? 1e-4 : -1.0)),
                Known
            )
            .Failure();

        Assert.Contains("The estimate for y", failure);
        Assert.Equal(2, Problem.Parse(failure.Split("Shrunk:")[1]).Variables.Count);
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(0, double.NaN)]
    [InlineData(0, double.PositiveInfinity)]
    public void WhatIsNotFiniteFails(double error, double estimate)
    {
        Assert.Contains(
            "not finite",
            SolverProperties.EstimateBoundsError(problem => new(OffBy(problem, error), estimate), Known).Failure()
        );
        Assert.Contains(
            "not finite",
            SolverProperties.EffectivityIsWithin(problem => new(OffBy(problem, error), estimate), 0, 9, Known).Failure()
        );
    }

    [Fact]
    public void EffectivityIsCheckedAtBothEnds()
    {
        static Property Within(double least, double most) =>
            SolverProperties.EffectivityIsWithin(problem => new(OffBy(problem, 1e-6), 3e-6), least, most, Known);

        Within(2.99, 3.01).Passes();
        Within(1, double.PositiveInfinity).Passes();
        Assert.Contains("The effectivity is 3, outside", Within(3.01, 4).Failure());
        Assert.Contains("The effectivity is 3, outside", Within(1, 2.99).Failure());
    }

    [Fact]
    public void APropertyThatCanJudgeNothingDoesNotPass()
    {
        Assert.Contains(
            "exhausted",
            SolverProperties.EffectivityIsWithin(problem => new(OffBy(problem, 0), 1), 1, 2, Known).Failure()
        );
        Assert.Contains(
            "exhausted",
            SolverProperties.ConvergesAtOrder((problem, _) => OffBy(problem, 0), 4, Known).Failure()
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2.5)]
    [InlineData(8)]
    public void OnlyTheTrueOrderPasses(double order)
    {
        Property Claim(double claimed) =>
            SolverProperties.ConvergesAtOrder(
                (problem, steps) => OffBy(problem, Math.Pow(steps, -order)),
                claimed,
                Known
            );

        Claim(order).Passes();
        Assert.Contains("is below", Claim(order + 0.5).Failure());
        Assert.Contains("is above", Claim(order - 0.5).Failure());
    }

    [Fact]
    public void AnErrorThatChangesSignStillReachesItsOrder()
    {
        TestProblem problem = Known.Draw(1)[0];
        for (double crossing = 100.5; crossing < 40_000; crossing *= 1.1)
        {
            Convergence seen = Convergence.Measure(
                (given, steps) => OffBy(given, Math.Pow(steps, -2) * (1 - (crossing / steps))),
                problem,
                2,
                negligible: 0
            );

            // At worst the best of the three orders is 0.31 too low, which the default tolerance of 0.4 has to cover.
            Assert.True(seen.Reaches(1.68), seen.ToString());
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(double.NaN)]
    public void AnErrorThatDoesNotFallHasNoOrder(double error) =>
        Assert.Contains(
            "is below",
            SolverProperties.ConvergesAtOrder((problem, _) => OffBy(problem, error), 1, Known).Failure()
        );

    [Fact]
    public void EulersMethodHasOrderOneEvenIfCoarseRunsOverflow() =>
        SolverProperties
            .ConvergesAtOrder(
                (problem, steps) =>
                {
                    double step = (problem.EndTime - problem.StartTime) / steps;
                    return Enumerable
                        .Range(0, steps)
                        .Aggregate(
                            steps < 8 ? OffBy(problem, double.PositiveInfinity) : problem.InitialValues(),
                            (state, index) =>
                                [
                                    .. state.Zip(
                                        problem.Slopes(problem.StartTime + (index * step), state),
                                        (value, slope) => value + (step * slope)
                                    ),
                                ]
                        );
                },
                1
            )
            .Passes();

    [Fact]
    public void ASolverThatIgnoresTheStartTimeFails()
    {
        foreach (
            Arbitrary<TestProblem> problems in new[]
            {
                Known,
                TestProblems.WithCertifiedSolutions(),
                TestProblems.Mixed(),
            }
        )
        {
            SolverProperties.ConvergesAtOrder(DormandPrince.Fifth, 5, problems).Passes();
            Assert.Contains(
                "is below",
                SolverProperties.ConvergesAtOrder(DormandPrince.FromTimeZero, 5, problems).Failure()
            );
        }
    }

    [Fact]
    public void OrdersThatHaveNotSettledAtTheCutOffAreNoEvidence()
    {
        Property Claim(params double[] orders) =>
            SolverProperties.ConvergesAtOrder(
                (problem, steps) =>
                    OffBy(problem, steps > 32 ? 0 : 3e-8 * Math.Pow(2, -orders[..(int.Log2(steps) - 1)].Sum())),
                5,
                Known
            );
        Assert.Contains("exhausted", Claim(4.48, 3.58, 4.53, 4.8).Failure());
        Assert.Contains("exhausted", Claim(4.2, 4.1, 4.4, 4.7).Failure());
        Assert.Contains("is below", Claim(4.3, 4.1, 4.05, 4).Failure());
        Assert.Contains("is below", SolverProperties.ConvergesAtOrder(DormandPrince.Fourth, 5).Failure());
    }

    [Fact]
    public void AnAdaptiveSolverIsHeldToItsTolerance()
    {
        string Failure(Func<TestProblem, double, double[]> solver) =>
            SolverProperties.ErrorFollowsTolerance(solver, 1000, Known).Failure();
        SolverProperties.ErrorFollowsTolerance(DormandPrince.Adaptive, 1000).Passes();
        Assert.Contains(
            "1000 times is allowed",
            Failure((problem, tolerance) => DormandPrince.Adaptive(problem, Math.Max(tolerance, 1e-5)))
        );
        Assert.Contains("does not fall", Failure((problem, _) => DormandPrince.Adaptive(problem, 1e-11)));
        Assert.Contains(
            "At the tolerance 1E-10 the solver returned",
            Failure((problem, tolerance) => OffBy(problem, tolerance < 2e-10 ? double.NaN : tolerance))
        );
    }

    [Fact]
    public void TheFactorOfAnAdaptiveSolverIsJudgedClosely()
    {
        Arbitrary<TestProblem> decay = TestProblems.Among(TestProblem.From(Problem.Parse("x'=-x\ninit x=1"), 1));
        Property Claim(double factor) =>
            SolverProperties.ErrorFollowsTolerance(
                (problem, tolerance) => OffBy(problem, -7 * tolerance),
                factor,
                decay
            );
        Claim(7.01).Passes();
        Assert.Contains("At the tolerance 0.0001 the true error", Claim(6.99).Failure());
    }

    [Fact]
    public void ClaimsThatMeanNothingAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => SolverProperties.ErrorFollowsTolerance((_, _) => null, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            SolverProperties.ErrorFollowsTolerance((_, _) => null, 1, tightest: 1e-4)
        );

        Assert.Throws<ArgumentOutOfRangeException>(() => SolverProperties.EffectivityIsWithin(_ => null, 2, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            SolverProperties.EffectivityIsWithin(_ => null, 1, double.NaN)
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => SolverProperties.ConvergesAtOrder((_, _) => null, double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            SolverProperties.ConvergesAtOrder((_, _) => null, 2, tolerance: 2)
        );
        Assert.Throws<ArgumentException>(() => new EstimatedSolution([1, 2], [1]));
    }

    private static double[] OffBy(TestProblem problem, double error) =>
        [.. problem.Solution.Select(value => value.ToDouble() + error)];
}
