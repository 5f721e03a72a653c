using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

// The final rounding of a function hides errors in its guard bits, so the parts beneath it are checked unrounded.
public class KernelTests
{
    [Seeded(300)]
    public void SeriesEncloseTheirSums(Moderate sample)
    {
        Ball x = sample.Ball.ScaleByPowerOfTwo(
            sample.Ball.IsZero ? 0 : Math.Min(0, -1 - sample.Ball.UpperMagnitude.Exponent)
        );
        foreach (Rational t in x.Points().Where(point => Rational.Abs(point) > TwoTo(-200)))
        {
            Rational root = Oracle.Sqrt(Rational.Abs(t)),
                cosine = t < 0 ? Oracle.Cos(root) : (Oracle.Exp(root) + Oracle.Exp(-root)) / 2;
            Rational inverse = t < 0 ? Oracle.Atan2(root, 1) : Oracle.Log((1 + root) / (1 - root)) / 2;
            Assert.True(PowerSeries.Sum(PowerSeries.Kind.Exponential, x).Holds((Oracle.Exp(t) - 1) / t));
            Assert.True(PowerSeries.Sum(PowerSeries.Kind.Versine, x).Holds(2 * (cosine - 1) / t));
            Assert.True(PowerSeries.Sum(PowerSeries.Kind.InverseTangent, x).Holds(inverse / root));
        }
    }

    [Fact]
    public void SeriesRefuseLargeArguments() =>
        Assert.False(PowerSeries.Sum(PowerSeries.Kind.InverseTangent, Ball.Parse("0.51")).IsFinite);

    [Seeded(300)]
    public void PointValuesEncloseWithoutGuardBits(Moderate sample, byte extra)
    {
        int bits = 12 + (extra % 100);
        BigFloat x = sample.Ball.Midpoint;
        Rational t = x.ToRational();
        (Ball rest, int quarters) = PointFunctions.ReduceAngle(x, bits);
        (Ball sin, Ball cos) = PointFunctions.SinCos(rest, quarters);
        Assert.True(sin.Holds(Oracle.Sin(t)) && cos.Holds(Oracle.Cos(t)));
        Assert.True(PointFunctions.Exp(x, bits).Holds(Oracle.Exp(t)));
        Assert.True(PointFunctions.Atan(x, bits).Holds(Oracle.Atan2(t, 1)));
        Assert.True(PointFunctions.Atan(x.ScaleByPowerOfTwo(bits), bits).Holds(Oracle.Atan2(t * TwoTo(bits), 1)));
        Assert.True(t <= 0 || PointFunctions.Log(x, bits).Holds(Oracle.Log(t)));
    }

    [Seeded(100)]
    public void ConstantsEnclose(byte extra)
    {
        AssertEncloses(Ball.Pi(extra + 1), [Oracle.Pi]);
        AssertEncloses(Ball.Ln2(extra + 1), [Oracle.Ln2]);
        AssertEncloses(Constants.Ln10(extra + 1), [Oracle.Ln10]);
    }

    [Fact]
    public void ConstantsAgreeWithTheSeriesAtManyBits()
    {
        const int Bits = 10_000;
        Ball one = Ball.One.WithPrecision(Bits);
        Ball[] zeros =
        [
            (4 * Ball.Atan(one)) - Ball.Pi(Bits),
            Ball.Log(one * 4 / 3) + Ball.Log(one * 6 / 5) + Ball.Log(one * 5 / 4) - Ball.Ln2(Bits),
            Ball.Log10(1000 * one) - 3,
        ];
        Assert.All(zeros, zero => Assert.True(zero.ContainsZero && zero.Radius.Exponent < 8 - Bits));
    }
}
