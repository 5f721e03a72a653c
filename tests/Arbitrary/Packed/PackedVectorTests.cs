using Certode.Arbitrary.Packed;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Arbitrary.Tests.Packed.Sample;

namespace Certode.Arbitrary.Tests.Packed;

[Properties(Replay = Seed, MaxTest = 300)]
public class PackedVectorTests
{
    [Property]
    public void SumsAndDifferencesEnclose(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        Sample a = Draw(random, count),
            b = Draw(random, count);
        PackedVector result = Target(random, a, b);
        int sign = random.Next(2) == 0 ? 1 : -1;
        Magnitude size = a.Register.UpperMagnitude + b.Register.UpperMagnitude;
        bool exact = a.Register.Radius.IsZero && b.Register.Radius.IsZero;
        if (sign > 0)
            result.SetSum(a.Register, b.Register, limbs);
        else
            result.SetDifference(a.Register, b.Register, limbs);
        AssertHolds(result, i => a.Points[i] + (sign * b.Points[i]));
        if (exact)
            AssertTight(result, size, limbs, 3);
    }

    [Property]
    public void RepeatedAdditionInPlaceEncloses(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        var (sum, points) = Draw(random, count);
        sum.SetSum(sum, sum, 30);
        points = [.. points.Select(point => 2 * point)];
        for (int round = 0; round < 6; round++)
        {
            Sample term = Draw(random, count, maxLimbs: 4);
            int shift = (int)(sum.Top - term.Register.Top - random.Next(-1, 8)) * PackedVector.LimbBits;
            term.Register.SetScaled(term.Register, shift, 9);
            sum.Add(term.Register, limbs);
            points = [.. points.Select((point, i) => point + term.Points[i].ScaleByPowerOfTwo(shift))];
            AssertHolds(sum, i => points[i]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void ACarryRunsThroughEveryLimb(int sign)
    {
        for (int limbs = 2; limbs < 9; limbs++)
        {
            Rational full = 0;
            for (int k = 0; k < limbs; k++)
                full = full.ScaleByPowerOfTwo(PackedVector.LimbBits) + (sign << 20);
            PackedVector sum = new(3),
                term = new(3);
            sum.Set(Ball.FromRational(full, 300), 12);
            term.SetInteger(sign);
            sum.Add(term, limbs + 1);
            AssertHolds(sum, _ => full + sign);
            Assert.Equal((limbs + 1, true), (sum.Limbs, sum.Radius.IsZero));
        }
    }

    [Property]
    public void ProductsEnclose(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        Sample a = Draw(random, count, 30),
            b = random.Next(5) == 0 ? a : Draw(random, count, 30);
        Magnitude size = a.Register.UpperMagnitude * b.Register.UpperMagnitude;
        bool exact = a.Register.Radius.IsZero && b.Register.Radius.IsZero;
        PackedVector result = Target(random, a, b);
        result.SetProduct(a.Register, b.Register, limbs);
        AssertHolds(result, i => a.Points[i] * b.Points[i]);
        if (exact)
            AssertTight(result, size, limbs, 6);
    }

    [Property]
    public void MultiplyAddEncloses(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        Sample a = Draw(random, count),
            b = Draw(random, count),
            c = Draw(random, random.Next(2) == 0 ? 1 : count);
        int factor = random.Next(-4, 5);
        PackedVector result = Target(random, a, c.Register.Count == count ? c : b);
        result.SetMultiplyAdd(factor, a.Register, b.Register, c.Register, limbs);
        AssertHolds(result, i => (factor * a.Points[i] * b.Points[i]) + c.Points[i % c.Points.Length]);
    }

    [Fact]
    public void TheLongestProductIsExactAndALongerOneIsRefused()
    {
        const int Longest = 8191;
        System.Numerics.BigInteger digits = (
            ((System.Numerics.BigInteger.One << (21 * Longest)) - 1) / ((1 << 21) - 1) * ((1 << 20) - 1)
        );
        PackedVector x = new(1),
            square = new(1);
        x.Set(new Ball(new BigFloat(digits, 0), Magnitude.Zero, 64), Longest);
        square.SetProduct(x, x, 2 * Longest);
        Assert.True(square.Radius.IsZero && square.Lane(0, 64).Midpoint == new BigFloat(digits * digits, 0));
        Assert.Throws<InvalidOperationException>(() => x.SetProduct(square, square, Longest + 1));
    }

    [Property]
    public void MultiplesQuotientsAndShiftsEnclose(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        Sample a = Draw(random, count);
        int factor = random.Next(int.MinValue, int.MaxValue) >> random.Next(31),
            divisor = 1 + (random.Next((1 << 30) - 1) >> random.Next(30));
        int shift = random.Next(-100, 100);
        var result = new PackedVector(count);
        result.SetMultiple(a.Register, factor, limbs);
        AssertHolds(result, i => a.Points[i] * factor);
        result.SetScaled(a.Register, shift, limbs);
        AssertHolds(result, i => a.Points[i].ScaleByPowerOfTwo(shift));
        result.SetNegation(a.Register);
        AssertHolds(result, i => -a.Points[i]);
        result.SetInteger(factor);
        AssertHolds(result, _ => factor);
        result = Target(random, a, a);
        result.SetQuotient(a.Register, divisor, limbs);
        AssertHolds(result, i => a.Points[i] / divisor);
    }

    [Property]
    public void MovesBetweenLanesEnclose(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        int lower = (count + 1) / 2,
            first = random.Next(count - lower + 1);
        Sample a = Draw(random, count),
            even = Draw(random, lower),
            odd = Draw(random, lower),
            offset = Draw(random, 1);
        PackedVector total = new(1),
            sums = new(lower),
            differences = new(lower),
            whole = new(count),
            three = new(3);
        total.SetTotal(a.Register, limbs);
        AssertHolds(total, _ => a.Points.Aggregate((x, y) => x + y));
        a.Register.Fold(sums, differences, limbs);
        AssertHolds(sums, i => i == count - 1 - i ? a.Points[i] : a.Points[i] + a.Points[count - 1 - i]);
        AssertHolds(differences, i => a.Points[i] - a.Points[count - 1 - i]);
        whole.SetUnfolded(even.Register, odd.Register, limbs, offset.Register);
        AssertHolds(whole, i =>
            offset.Points[0]
            + (i < lower ? even.Points[i] + odd.Points[i] : even.Points[count - 1 - i] - odd.Points[count - 1 - i])
        );
        sums.SetLanes(a.Register, first);
        AssertHolds(sums, i => a.Points[first + i]);
        Sample[] sources = [a, even, odd];
        three.SetGather([a.Register, even.Register, odd.Register], lower - 1, limbs);
        AssertHolds(three, i => sources[i].Points[lower - 1]);
    }

    [Property]
    public void BallsAreEnclosed(DoNotSize<int> seed)
    {
        var (random, count, limbs) = Start(seed);
        Rational[] points =
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    new Rational(random.Next(-99, 99), random.Next(1, 99)).ScaleByPowerOfTwo(random.Next(-200, 200))
                ),
        ];
        Ball[] balls = [.. points.Select(point => Ball.FromRational(point, random.Next(2, 400)))];
        var result = new PackedVector(count);
        result.Set(balls, limbs);
        AssertHolds(result, i => points[i]);
        result.Set(balls[0], limbs);
        AssertHolds(result, _ => points[0]);
    }

    [Property]
    public void DoublesComeWithTrueErrors(DoNotSize<int> seed)
    {
        var (random, count, _) = Start(seed);
        var (register, points) = Draw(random, count);
        double[] scaled = new double[count],
            plain = new double[count];
        long exponent = register.ToDoubles(scaled, out Magnitude error);
        Magnitude plainError = register.Approximate(plain);
        for (int i = 0; i < count; i++)
        {
            double lane = register.ReadLane(i, out long laneExponent, out Magnitude laneError);
            Assert.True(lane == 0 || Math.Abs(lane) is >= 1 and < 2);
            Assert.True(new Ball(BigFloat.FromDouble(lane, laneExponent), laneError, 64).Contains(points[i]));
            Assert.True(new Ball(BigFloat.FromDouble(scaled[i], exponent), error, 64).Contains(points[i]));
            Assert.True(new Ball(BigFloat.FromDouble(plain[i]), plainError, 64).Contains(points[i]));
            Assert.True(register.LowerMagnitude().ToRational() <= Rational.Abs(points[i]));
            Assert.True(!register.IsPositive() || register.LowerPositiveBound().ToRational() <= points[i]);
        }
    }

    [Property]
    public void RoundedDoublesAreNearAtAnyScale(DoNotSize<int> seed)
    {
        var (random, count, _) = Start(seed);
        int scale = random.Next(3) switch
            {
                0 => -1060,
                1 => 1023,
                _ => random.Next(-1074, 1023),
            },
            exponent = random.Next(-500, 500);
        double[] values =
        [
            .. Enumerable.Range(0, count).Select(_ => Math.ScaleB((2 * random.NextDouble()) - 1, scale)),
        ];
        int unit = (int)PackedVector.FloorToLimb(scale + exponent) - random.Next(-2, 8);
        var result = new PackedVector(count);
        result.SetRounded(values, exponent, unit);
        Assert.True(result.Radius.IsZero && (result.Limbs == 0 || result.Top - result.Limbs + 1 >= unit));
        result.Widen(Magnitude.PowerOfTwo(Math.Max((unit * 21) - 1, scale + exponent - 70)));
        AssertHolds(result, i => Rational.FromDouble(values[i]).ScaleByPowerOfTwo(exponent));
        result.SetApproximately(values, exponent, 4);
        result.Widen(Magnitude.PowerOfTwo(scale + exponent - 60));
        AssertHolds(result, i => Rational.FromDouble(values[i]).ScaleByPowerOfTwo(exponent));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void WhatIsNotFiniteStaysSo(double bad)
    {
        for (int lane = 0; lane < 11; lane++)
        {
            var values = new double[11];
            values[lane] = bad;
            PackedVector x = new(11),
                zero = new(11),
                result = new(11);
            x.SetApproximately(values, 0, 3);
            result.SetProduct(x, zero, 5);
            Assert.False(result.IsFinite);
            x.SetRounded(values, 0, 0);
            x.DropRadius();
            zero.Add(x, 5);
            Assert.False(zero.IsFinite);
        }
    }

    [Fact]
    public void ExponentsSaturate()
    {
        PackedVector huge = new(2),
            tiny = new(2);
        huge.SetInteger(3);
        tiny.SetQuotient(huge, 7, 4);
        for (int i = 0; i < 80; i++)
        {
            huge.SetProduct(huge, huge, 4);
            tiny.SetProduct(tiny, tiny, 4);
        }

        Assert.False(huge.IsFinite);
        Assert.True(tiny.Limbs == 0 && !tiny.Radius.IsZero && tiny.Radius < Magnitude.PowerOfTwo(-1L << 40));
    }

    private static (Random Random, int Count, int Limbs) Start(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        return (random, random.Next(1, 36), random.Next(1, 20));
    }

    private static PackedVector Target(Random random, Sample a, Sample b) =>
        random.Next(3) switch
        {
            0 => a.Register,
            1 => b.Register,
            _ => Draw(random, a.Register.Count).Register,
        };
}
