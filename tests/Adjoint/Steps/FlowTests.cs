using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Tests.Oracles;
using Certode.Intervals;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>Terms that the slack of a whole step hides, each on an input that makes it matter.</summary>
public class FlowTests
{
    private const int Bits = 200;

    private static readonly Couplings Scalar = new(Problem.Parse("x'=x").Compile());
    private static readonly Couplings Pair = new(Problem.Parse("x'=y\ny'=x").Compile());

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.75)]
    [InlineData(300)]
    public void AnEllipseBoundsTheLegendrePolynomialsAndTheTails(double minor)
    {
        var ellipse = new Ellipse(minor);
        Ball axis = Ball.FromDouble(minor, Bits),
            major = Ball.Sqrt(1 + axis * axis),
            inverse = 1 / (major + axis);
        Assert.All(Polynomial.Legendre(40, Bits), (legendre, k) =>
            AssertSharp(legendre.At(major), ellipse.Legendre(41)[0, k], 1e-9)
        );
        Assert.All([1, 2], stride =>
            AssertSharp(Ball.Pow(inverse, 7) / (1 - Ball.Pow(inverse, stride)), ellipse.Tail(7, stride), 1e-9)
        );
    }

    [Theory]
    [InlineData(0.125)]
    [InlineData(3)]
    [InlineData(100)]
    public void ThePathFromAnEllipseGrowsByTheExponentialOfEachRing(double rate)
    {
        Magnitude[] vector = [Magnitude.One, Magnitude.Zero];
        Assert.True(PathGrowth.TryCrossRing(Pair, [2 * rate, 2 * rate], 1.5, 2 * rate, vector));
        Assert.True(PathGrowth.TryCrossRing(Pair, [rate, rate], 0.5, rate, vector));
        Ball exponent = Ball.FromDouble(3.5 * rate, Bits);
        AssertSharp(Ball.Cosh(exponent), vector[0], 0.1);
        AssertSharp(Ball.Sinh(exponent), vector[1], 0.1);
    }

    [Theory]
    [InlineData(1.5, 0, 4)]
    [InlineData(1.5, 0.25, 30)]
    [InlineData(-20, 1, 30)]
    [InlineData(0.01, 0, 54)]
    public void TheSeriesHoldsTheFlowOfEachMember(double rate, double radius, int bits)
    {
        IntervalMatrix flow = SeriesFlow.Over(1, new(1, [rate], [radius]), new(Scalar, [1]), bits);
        Assert.All([rate - radius, rate + radius], member =>
            AssertHolds(flow, Ball.Exp(Ball.FromDouble(2 * member, Bits)))
        );
    }

    [Fact]
    public void AWeightedNormBoundsEachEntryByTheRatioOfItsWeights()
    {
        var norm = new WeightedNorm(Pair, [1, 8]);
        double[] radii = new double[4];
        norm.Widen(radii, 1);
        Assert.All(radii.Zip([1, 0.125, 8, 1]), pair => Assert.InRange(pair.First, pair.Second, 1.001 * pair.Second));
        Assert.InRange(norm.Of([0, 1, 0, 0]), 8, 8.001);
    }

    [Theory]
    [InlineData(8, 0.5, 0)]
    [InlineData(8, 1, 0)]
    [InlineData(16, 0.1, 0)]
    [InlineData(16, 0.1, 0.01)]
    [InlineData(24, 2, 0.01)]
    [InlineData(32, 2, 0)]
    [InlineData(32, 2, 2)]
    [InlineData(8, 1e-20, 0)]
    public void APieceHoldsTheFlowDespiteRoundingAndWrongSamples(int nodes, double rate, double sampleError)
    {
        var rule = new FlowRule(nodes);
        var piece = new PieceFlow(Scalar, rule);
        Array.Fill(piece.Jacobian, rate - sampleError);
        double truncation = PieceFlow.Truncation(rule, rate, rate, new(nodes / rate)).ToDouble();
        IntervalMatrix flow = piece.Enclose(new(Scalar, [1]), rate, sampleError * 1.001, truncation);
        AssertHolds(flow, Ball.Exp(Ball.FromDouble(2 * rate, Bits)));
        Assert.InRange(flow.Radius[0], 0, 10 * Math.Exp(2 * rate));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(36)]
    [InlineData(50)]
    public void TheSamplesHoldAPolynomialOfAnyDegree(int terms)
    {
        double[] positions = [-1, -0.3, 0.1, 0.77, 1];
        Ball[] slopes = [.. Enumerable.Range(0, terms).Select(k => Ball.FromDouble(1 + k / 7.0, Bits))];
        Polynomial path = slopes
            .Zip(Polynomial.Legendre(terms, Bits), (slope, legendre) => slope * legendre)
            .Aggregate((sum, term) => sum + term)
            .Integral();

        // The start lies at the edge of its disc.
        var series = new LegendreSeries(
            [Disc.FromDouble(1e-6).Widen(Magnitude.FromDouble(1e-6))],
            [.. slopes.Select(Disc.FromBall)]
        );
        Disc[] samples = new SamplePoints([.. positions.Select(Disc.FromDouble)]).Enclose(series);
        Assert.All(positions, (position, index) =>
            Assert.True(samples[index].ToBall().Overlaps(path.At(Ball.FromDouble(position, Bits))))
        );
        Assert.All(samples, sample => Assert.InRange(sample.Radius.ToDouble(), 0, terms < 10 ? 2e-6 : 2));
    }

    private static void AssertHolds(IntervalMatrix flow, Ball truth) =>
        Assert.True(
            flow.IsFinite
                && Ball.FromDouble(flow.Midpoint[0]).Widen(Magnitude.FromDouble(flow.Radius[0])).Contains(truth),
            $"Missed: {truth} is outside {flow.Midpoint[0]} +/- {flow.Radius[0]}."
        );

    private static void AssertSharp(Ball truth, Magnitude bound, double excess) =>
        Assert.InRange(bound, truth.LowerMagnitude, truth.UpperMagnitude * Magnitude.FromDouble(1 + excess));
}
