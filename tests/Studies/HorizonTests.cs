using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies.Tests;

public class HorizonTests
{
    private static readonly StudyOptions Rising = new()
    {
        To = 60,
        Degrees = [4, 6, 7],
        Step = new Rational(1, 100),
        Precision = 40,
        Tolerance = new Rational(1, 1000),
    };

    [Fact]
    public void TheMidpointRulePartsWhereItsClosedFormDoes()
    {
        // On x' = x a step of cG(1) multiplies by (1 + h/2) / (1 − h/2), and cG(6) is all but exact.
        ConvergenceStudy study = ConvergenceStudy.Run(
            Problem.Parse("x' = x\ninit x=1"),
            Rising with
            {
                To = 10,
                Degrees = [1, 6],
            }
        );
        int steps = Enumerable.Range(1, 1000).First(n => Math.Pow(1.005 / 0.995, n) - Math.Exp(n / 100.0) > 1e-3) - 1;
        Assert.Equal(new Rational(steps, 100), study.Degrees[0].AgreesUntil);
        Assert.True(study.Degrees[0].HasParted);
        Assert.InRange(study.Degrees[0].Horizon.Time.ToDouble(), 0.01, steps / 100.0);
        Assert.Equal(new CertifiedHorizon(10, null), study.Degrees[1].Horizon);
    }

    [Fact]
    public void OnLorenzEachHorizonEndsBeforeItsAgreementDoes()
    {
        ConvergenceStudy study = ConvergenceStudy.Run(Problem.Example("lorenz"), Rising with { To = 100 });
        Assert.Null(study.Reason);
        Assert.True(study.Degrees[0].AgreesUntil < study.Degrees[1].AgreesUntil);
        Assert.All(study.Degrees.SkipLast(1), result =>
            Assert.True(result.HasParted && result.Horizon.Time > 0 && result.Horizon.Time <= result.AgreesUntil)
        );
        Assert.All(study.Degrees.SkipLast(1).SelectMany(result => result.Samples), sample =>
            Assert.False(sample.Difference > sample.Bound + sample.Bound)
        );
    }

    [Fact]
    public void NeitherThreadsNorDroppedDigitsMoveAnAgreement()
    {
        StudyOptions options = Rising with { Degrees = [4, 6], Precision = 60 };
        Rational? Agreement(int threads, bool drops) =>
            ConvergenceStudy
                .Run(
                    new StudyContext(Problem.Example("lorenz"), options with { Threads = threads }, null, default),
                    drops
                )
                .Degrees[0]
                .AgreesUntil;
        Assert.Equal(Agreement(1, false), Agreement(2, true));
    }

    [Fact]
    public void TheLinearisedFlowCarriesADifferenceToWhereTheRunsPart()
    {
        Problem lorenz = Problem.Example("lorenz");
        StudyOptions options = Rising with { Degrees = [7, 9], Tolerance = Rational.Pow(10, -6) };
        double carried = CarriedAgreement
            .Of(ConvergenceStudy.Run(lorenz, options with { To = 25 }), StabilityStudy.Run(lorenz, new() { To = 80 }))
            .Single()
            .Time;
        DegreeResult run = ConvergenceStudy.Run(lorenz, options with { To = 80 }).Degrees[0];
        Assert.True(run.HasParted);
        Assert.Equal(run.AgreesUntil!.Value.ToDouble(), carried, 1.0);
    }

    [Fact]
    public void AHorizonCountsTheRoundingOfItsLastState()
    {
        // U is exact, but two digits of x(1) = 1/3 err by 0.0013.
        StudyOptions options = new()
        {
            To = 1,
            Degrees = [1, 2],
            Step = 1,
            Precision = 2,
            Tolerance = new Rational(1, 10000),
        };
        Assert.All(ConvergenceStudy.Run(Problem.Parse("x' = 1/3"), options).Degrees, result =>
            Assert.Equal(new CertifiedHorizon(0, "the tolerance"), result.Horizon)
        );
    }

    [Fact]
    public void OneDegreeIsRefused() =>
        Assert.Throws<ArgumentException>(() =>
            ConvergenceStudy.Run(Problem.Example("lorenz"), Rising with { Degrees = [4, 4] })
        );

    [Fact]
    public void ADigitBuysLorenzAboutTwoAndAHalfUnitsOfTime()
    {
        ComputabilityStudy study = ComputabilityStudy.Run(
            Problem.Example("lorenz"),
            new()
            {
                Degrees = [5],
                Effort = 0.1,
                Precisions = [10, 16, 22, 28, 34],
                Horizon = 60,
            }
        );
        Assert.Equal(2.5, study.CertifiedLine!.Slope, 0.3);
        Assert.All(study.Horizons, check =>
            Assert.InRange(check.Predicted!.Value - check.Certified.Time.ToDouble(), -3, 15)
        );
        Assert.Equal(60, study.HorizonFor(study.DigitsFor(60)!.Value)!.Value, 1e-9);
        Assert.Contains(study.Horizons, check => check.Digits == Math.Ceiling(study.DigitsFor(60)!.Value));
    }

    [Fact]
    public void AnOscillatorIsComputableThroughout()
    {
        ComputabilityStudy study = ComputabilityStudy.Run(
            Problem.Parse("x' = y\ny' = -x\ninit x=1"),
            new()
            {
                To = 50,
                Degrees = [4],
                Effort = 0.01,
                Precisions = [12],
            }
        );
        Assert.Null(study.HorizonFor(12));
        Assert.Equal(new CertifiedHorizon(50, null), study.Horizons[0].Certified);
    }
}
