using System.Numerics;
using FsCheck;
using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

// Limbs that are all zeros or all ones meet the carries and the corrections that random ones almost never do.
public class LongNumberTests
{
    private static readonly ulong[] Awkward =
    [
        0,
        0,
        1,
        ulong.MaxValue,
        ulong.MaxValue,
        ulong.MaxValue - 1,
        1UL << 63,
        (1UL << 63) - 1,
    ];

    [Seeded(2000)]
    public void EveryOperationRoundsAsItsExactResultDoes(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int most =
            random.Next(40) == 0 ? 450
            : random.Next(3) == 0 ? 14
            : 4;
        BigInteger a = Draw(random, most);
        BigInteger b = random.Next(8) == 0 ? a : Draw(random, most);
        int bits = Math.Max(
            1,
            (64 * random.Next(most + 1)) + (random.Next(2) == 0 ? random.Next(-3, 4) : random.Next(64))
        );
        int gap = random.Next(130);
        BigFloat x = new(a, 0);
        BigFloat y = a == b ? x : new(b, 0);

        Assert.Equal(a, x.Mantissa << (int)x.Exponent);
        Assert.Equal(new BigFloat(a * b, 0), x * y);
        Assert.Equal(new BigFloat((a << gap) + b, 0), BigFloat.AddExact(x.ScaleByPowerOfTwo(gap), y));
        Assert.Equal(Nearest(a, 1, bits), (x.Round(bits, out Magnitude error), error));
        Assert.Equal(Nearest(a * b, 1, bits), (BigFloat.Multiply(x, y, bits, out error), error));
        Assert.Equal(Nearest(a, b, bits), (BigFloat.Divide(x, y, bits, out error), error));
        Assert.Equal(Nearest(a, 1, bits), (BigFloat.Divide(x * y, y, bits, out error), error));
        Assert.Equal(Nearest((a * b) - 1, b, bits), (BigFloat.Divide(new((a * b) - 1, 0), y, bits, out error), error));
    }

    [Fact]
    public void TheLongestNumbersAreDividedToo()
    {
        BigInteger a = BigInteger.Pow(3, 170_000);
        BigInteger b = BigInteger.Pow(7, 95_000);
        Assert.Equal(new BigFloat(a * b, 0), new BigFloat(a, 0) * new BigFloat(b, 0));
        Assert.Equal(
            Nearest(a, b, 260_000),
            (BigFloat.Divide(new(a, 0), new(b, 0), 260_000, out Magnitude error), error)
        );
    }

    [Seeded(400)]
    public void FixedPointEnclosesWithoutGuardBits(Moderate sample, byte extra)
    {
        int bits = 1 + extra + (extra / 3);
        BigFloat x = sample.Ball.Midpoint;
        Rational t = x.ToRational();
        Rational[] exact = [Oracle.Exp(t), Oracle.Sin(t), Oracle.Cos(t)];
        (Ball sin, Magnitude cosSize) = FixedPoint.Wave(x, isSine: true, bits);
        (Ball cos, Magnitude sinSize) = FixedPoint.Wave(x, isSine: false, bits);
        Ball exp = FixedPoint.Exp(x, bits);

        Assert.True(exp.Holds(exact[0]) && sin.Holds(exact[1]) && cos.Holds(exact[2]));
        Assert.True(Rational.Abs(exact[1]) <= sinSize.ToRational() && Rational.Abs(exact[2]) <= cosSize.ToRational());
        Assert.True(exp.Radius.ToRational() <= exact[0] * TwoTo(2 - bits));
        Assert.True(Magnitude.Max(sin.Radius, cos.Radius) <= Magnitude.PowerOfTwo(2 - bits));
    }

    [Theory]
    [InlineData(700)]
    [InlineData(4096)]
    [InlineData(30_000)]
    public void TheFunctionsAgreeWithTheirInversesAtManyBits(int bits)
    {
        Ball x = Ball.FromRational(new(-7, 9), bits);
        Ball far = x + (1_000_000 * Ball.Pi(bits + 30));
        Ball[] zeros =
        [
            Ball.Log(Ball.Exp(x)) - x,
            Ball.Log(Ball.Exp(-9 * x)) + (9 * x),
            Ball.Atan(Ball.Sin(far) / Ball.Cos(x)) - x,
        ];
        Assert.All(zeros, zero => Assert.True(zero.ContainsZero && zero.Radius.Exponent < 8 - bits));
    }

    [Fact]
    public void UpToTwoLimbsNothingIsAllocated()
    {
        Ball x = Ball.FromRational(new(22, 7), 100);
        Assert.Equal(0, Certode.Tests.Allocation.WhenWarm(() => _ = (Ball.Exp(x) * Ball.Cos(x) / x) + x));
    }

    private static BigInteger Draw(Random random, int mostLimbs)
    {
        int randomShare = random.Next(4);
        BigInteger value = 0;
        for (int limb = random.Next(mostLimbs); limb >= 0; limb--)
        {
            value =
                (value << 64)
                + (
                    random.Next(3) < randomShare
                        ? (ulong)random.NextInt64(long.MinValue, long.MaxValue)
                        : Awkward[random.Next(Awkward.Length)]
                );
        }

        return value.IsZero ? 1 : value * ((2 * random.Next(2)) - 1);
    }

    private static (BigFloat Value, Magnitude Error) Nearest(BigInteger above, BigInteger below, int bits)
    {
        if (above.IsZero)
        {
            return default;
        }

        int sign = above.Sign * below.Sign;
        (above, below) = (BigInteger.Abs(above), BigInteger.Abs(below));
        for (int unit = (int)(above.GetBitLength() - below.GetBitLength()) - bits; ; unit++)
        {
            BigInteger divisor = below << Math.Max(0, unit);
            (BigInteger digits, BigInteger rest) = BigInteger.DivRem(above << Math.Max(0, -unit), divisor);
            if (digits.GetBitLength() <= bits)
            {
                bool up = 2 * rest > divisor || (2 * rest == divisor && !digits.IsEven);
                return (
                    new(sign * (up ? digits + 1 : digits), unit),
                    rest.IsZero ? default : Magnitude.PowerOfTwo(unit - 1)
                );
            }
        }
    }
}
