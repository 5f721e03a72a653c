using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies.Tests;

public class StabilityStudyTests
{
    private static readonly Lazy<StabilityStudy> Lorenz = new(() => StabilityStudy.Run(Problem.Example("lorenz")));

    // The values are from an independent RK4 solution of the dual, good to about three digits.
    [Theory]
    [InlineData(10, 0, 9.335e-1, 1.243e2, 1.237e1, 4.122)]
    [InlineData(10, 2, 3.317, 1.382e2, 1.420e1, 4.796)]
    [InlineData(40, 1, 3.377e10, 5.145e12, 5.149e11, 1.517e11)]
    [InlineData(100, 2, 2.270e33, 3.458e35, 3.461e34, 1.020e34)]
    public void LorenzMatchesAnIndependentDual(
        int time,
        int variable,
        double data,
        double discretisation,
        double roundoff,
        double random
    )
    {
        FactorSet factors = Lorenz.Value.Points.Single(point => point.Time == time).Factors[variable];
        Assert.Equal(1, factors.Data.ToDouble() / data, 0.03);
        Assert.Equal(1, factors.Discretisation.ToDouble() / discretisation, 0.03);
        Assert.Equal(1, factors.Roundoff.ToDouble() / roundoff, 0.03);
        Assert.Equal(1, factors.RandomRoundoff.ToDouble() / random, 0.03);
    }

    [Fact]
    public void LorenzGrowsFarSlowerThanItsLipschitzConstantAllows()
    {
        Assert.Equal(32.99, Lorenz.Value.Lipschitz, 0.3);
        Assert.True(Lorenz.Value.IsExponential);
        Assert.Equal(0.39, Lorenz.Value.Growth!.Slope, 0.04);
    }

    [Theory]
    [InlineData(2, 500)]
    [InlineData(-2, 500)]
    [InlineData(-2, -500)]
    public void ALinearProblemHasItsClosedFormsBeyondTheRangeOfDoubles(int rate, int to)
    {
        StabilityStudy study = StabilityStudy.Run(Problem.Parse($"x' = {rate}*x\ninit x=1"), new() { To = to });
        FactorSet factors = study.Points[^1].Factors[0];
        double decades = rate * to / Math.Log(10),
            integrated = Math.Max(decades, 0);
        Assert.Equal(decades, factors.Data.Log10(), 1e-3);
        Assert.Equal(integrated, factors.Discretisation.Log10(), 0.01);
        Assert.Equal(integrated - Math.Log10(2), factors.Roundoff.Log10(), 0.01);
        Assert.Equal(integrated - Math.Log10(2), factors.RandomRoundoff.Log10(), 0.01);
        Assert.Equal(2, study.Lipschitz, 1e-6);
        Assert.Equal(decades > 0, study.IsExponential);
    }

    [Fact]
    public void AStiffDualIsResolvedWhereItDecays()
    {
        // The dual is exp(−10000 (T − t)), and the steps are far longer than its decay.
        FactorSet factors = StabilityStudy
            .Run(Problem.Parse("x' = -10000*(x - cos(t))\ninit x=1"), new() { To = 1, Every = 1 })
            .Points[^1]
            .Factors[0];
        Assert.Equal(1, factors.Discretisation.ToDouble(), 0.02);
        Assert.Equal(1, factors.Roundoff.ToDouble() * 10_000, 0.02);
        Assert.Equal(1, factors.RandomRoundoff.ToDouble() * Math.Sqrt(20_000), 0.02);
    }

    [Fact]
    public void ABlowUpGivesTheFactorsUpToIt()
    {
        StabilityStudy study = StabilityStudy.Run(Problem.Parse("x' = x^2\ninit x=1"), new() { To = 2 });
        Assert.NotNull(study.Reason);
        Assert.True(study.Reached < 1);
        Assert.Equal(
            4,
            study.Points.Single(point => point.Time == new Rational(1, 2)).Factors[0].Data.ToDouble(),
            1e-3
        );
    }

    [Fact]
    public void CancellationThrows() =>
        Assert.Throws<OperationCanceledException>(() =>
            StabilityStudy.Run(Problem.Example("lorenz"), token: new CancellationToken(canceled: true))
        );
}
