using Certode.Equations;
using Certode.Galerkin;

namespace Certode.Studies.Tests;

public class StepSizeStudyTests
{
    [Theory]
    [InlineData(MethodFamily.ContinuousGauss, 4, 8)]
    [InlineData(MethodFamily.Discontinuous, 3, 7)]
    public void LorenzShowsTheOrderAndRandomRoundoff(MethodFamily family, int degree, int order)
    {
        StepSizeCurve curve = StepSizeStudy
            .Run(
                Problem.Example("lorenz"),
                new()
                {
                    To = 30,
                    Family = family,
                    Degrees = [degree],
                    Effort = 0.1,
                }
            )
            .Curves.Single();
        Assert.Equal(order, curve.Discretisation!.Slope, 0.5);
        Assert.Equal(-0.5, curve.Roundoff!.Slope, 0.2);
        Assert.All(curve.Points.Where(point => point.Regime == ErrorRegime.Roundoff), point =>
        {
            Assert.InRange(point.Error / point.RandomEstimate.ToDouble(), 0.01, 1);
            Assert.True(point.RandomEstimate < point.WorstCase);
        });
    }

    [Fact]
    public void AnExactMethodHasNoDiscretisationSlope()
    {
        StepSizeCurve curve = StepSizeStudy
            .Run(
                Problem.Parse("x' = t/3\ninit x=1"),
                new()
                {
                    To = 1,
                    Degrees = [2],
                    Effort = 0.01,
                }
            )
            .Curves.Single();
        Assert.Null(curve.Discretisation);
        Assert.True(curve.Best!.Error < 1e-15);
    }

    [Fact]
    public void TheRegimesAreFoundFromTheShapeAlone()
    {
        (double X, double Y)[] curve =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(k => -7 + (k / 6.0))
                .Select(x => (x, Math.Min(0, Math.Log10(Math.Pow(10, 6 + (3 * x)) + Math.Pow(10, -9 - (x / 4)))))),
        ];
        ErrorRegime[] regimes = RegimeFinder.Classify(curve, saturation: -1);
        Assert.Equal(3, LineFit.Through(curve.Where((_, k) => regimes[k] == ErrorRegime.Discretisation))!.Slope, 0.1);
        Assert.Equal(-0.25, LineFit.Through(curve.Where((_, k) => regimes[k] == ErrorRegime.Roundoff))!.Slope, 0.05);
        Assert.Equal(ErrorRegime.Neither, regimes[^1]);
    }

    [Fact]
    public void UncertainDataAreRefused() =>
        Assert.Contains(
            "exact data",
            Assert
                .Throws<ArgumentException>(() => StepSizeStudy.Run(Problem.Example("lorenz").With("x", "1+/-0.1")))
                .Message,
            StringComparison.Ordinal
        );
}
