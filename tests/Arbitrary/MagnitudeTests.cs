using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

public class MagnitudeTests
{
    private static readonly Magnitude Least = Magnitude.PowerOfTwo(-Magnitude.ExponentLimit),
        Huge = Magnitude.PowerOfTwo(Magnitude.ExponentLimit);

    [Seeded(3000)]
    public void OperatorsRoundUp(Magnitude a, Magnitude b)
    {
        AssertAbove(a.ToRational() + b.ToRational(), a + b);
        AssertAbove(a.ToRational() * b.ToRational(), a * b);
        if (!b.IsZero)
        {
            AssertAbove(a.ToRational() / b.ToRational(), a / b);
        }
    }

    [Seeded(3000)]
    public void DownwardOperationsRoundDown(Magnitude a, Magnitude b)
    {
        AssertBelow(Rational.Max(0, a.ToRational() - b.ToRational()), Magnitude.SubtractDown(a, b));
        AssertBelow(a.ToRational() * b.ToRational(), Magnitude.MultiplyDown(a, b));
        if (!b.IsZero)
        {
            AssertBelow(a.ToRational() / b.ToRational(), Magnitude.DivideDown(a, b));
        }
    }

    [Seeded]
    public void RootsPowersAndScalingRoundUp(Magnitude a, sbyte n)
    {
        Rational x = a.ToRational(),
            square = Rational.Pow(a.Sqrt().ToRational(), 2);
        Assert.InRange(square, x, x * (1 + TwoTo(-50)));
        Assert.Equal(x * TwoTo(n), a.ScaleByPowerOfTwo(n).ToRational());
        if (!a.IsZero)
        {
            Rational power = Rational.Pow(x, n % 9);
            Assert.InRange(a.Pow(n % 9).ToRational(), power, power * (1 + TwoTo(-47)));
        }
    }

    [Seeded]
    public void OrderIsThatOfTheValues(Magnitude a, Magnitude b)
    {
        Rational x = a.ToRational(),
            y = b.ToRational();
        Assert.Equal(
            (x < y, x <= y, x > y, x >= y, x == y, x.CompareTo(y)),
            (a < b, a <= b, a > b, a >= b, a == b, a.CompareTo(b))
        );
        Assert.Equal(
            (Rational.Min(x, y), Rational.Max(x, y)),
            (Magnitude.Min(a, b).ToRational(), Magnitude.Max(a, b).ToRational())
        );
        Assert.True(a.IsZero || (x < TwoTo(a.Exponent) && x >= TwoTo(a.Exponent - 1)));
    }

    [Seeded]
    public void ToDoubleIsTheLeastDoubleAbove(Magnitude a, bool subnormal)
    {
        int scale = subnormal && !a.IsZero ? (int)a.Exponent + 1050 : 0;
        Rational x = a.ToRational() * TwoTo(-scale);
        double result = a.ToDouble(scale);
        Assert.True(Rational.FromDouble(Math.BitDecrement(result)) < x);
        Assert.True(double.IsPositiveInfinity(result) || Rational.FromDouble(result) >= x);
        Assert.True(
            double.IsPositiveInfinity(result)
                || Magnitude.FromDouble(-result).ToRational() == Rational.FromDouble(result)
        );
    }

    [Seeded]
    public void TextRoundsUp(Magnitude a) =>
        Assert.InRange(Rational.Parse(a.ToString()), a.ToRational(), a.ToRational() * 1.1m);

    [Fact]
    public void LeavingTheRangeKeepsTheDirection()
    {
        Assert.Equal(Least, Least * Least);
        Assert.Equal(Least, Least / Huge);
        Assert.Equal(Least, Magnitude.One.ScaleByPowerOfTwo(long.MinValue));
        Assert.Equal(Magnitude.Zero, Magnitude.MultiplyDown(Least, Least));
        Assert.True(Magnitude.MultiplyDown(Huge, Huge).IsFinite);
        Assert.True(Huge + Least > Huge);
        Assert.All(
            [
                Huge * Huge,
                Huge + Huge,
                Huge / Least,
                Magnitude.Infinity * Magnitude.Zero,
                Magnitude.Zero / Magnitude.Zero,
                Magnitude.FromDouble(double.NaN),
                Magnitude.Infinity.ScaleByPowerOfTwo(long.MinValue),
            ],
            result => Assert.False(result.IsFinite)
        );
    }

    private static void AssertAbove(Rational exact, Magnitude bound) =>
        Assert.InRange(bound.ToRational(), exact, exact * (1 + TwoTo(-52)));

    private static void AssertBelow(Rational exact, Magnitude bound) =>
        Assert.InRange(bound.ToRational(), exact * (1 - TwoTo(-52)), exact);
}
