using Certode.Arbitrary.Packed;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Arbitrary.Tests.Packed;

// The functions round a series' result, which would hide an error in its last limb.
public class LaneSeriesTests
{
    [Property(Replay = Sample.Seed, MaxTest = 300)]
    public void SumsEnclose(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int count = random.Next(1, 42),
            bits = random.Next(10, 300);
        var kind = (LaneSeries.Kind)random.Next(5);
        var (z, points) = Sample.Draw(random, count);
        if (z.UpperMagnitude.IsZero)
            return;
        int shift = (int)-z.UpperMagnitude.Exponent - 3 - (random.Next(2) == 0 ? 0 : random.Next(100));
        z.SetScaled(z, shift, 20);
        var sum = new PackedVector(count);
        new LaneSeries(kind).Sum(sum, z, bits);
        Assert.True(sum.Radius <= z.Radius.ScaleByPowerOfTwo(1) + Magnitude.PowerOfTwo(2 - bits));
        foreach (int lane in new[] { random.Next(count), count - 1 })
        {
            Ball x = Ball.FromRational(points[lane].ScaleByPowerOfTwo(shift), 1200),
                root = Ball.Sqrt(Ball.Abs(x));
            Ball expected = x.IsZero
                ? (kind == LaneSeries.Kind.TwiceCosine ? 2 : 1)
                : kind switch
                {
                    LaneSeries.Kind.Exp => Ball.Exp(x),
                    LaneSeries.Kind.Sine => (x.IsPositive ? Ball.Sinh(root) : Ball.Sin(root)) / root,
                    LaneSeries.Kind.TwiceCosine => 2 * (x.IsPositive ? Ball.Cosh(root) : Ball.Cos(root)),
                    LaneSeries.Kind.Log => -Ball.Log(1 - x) / x,
                    _ => (x.IsPositive ? Ball.Log((1 + root) / (1 - root)) / 2 : Ball.Atan(root)) / root,
                };
            Assert.True(sum.Lane(lane, 64).Contains(expected), $"{kind}, lane {lane}");
        }
    }
}
