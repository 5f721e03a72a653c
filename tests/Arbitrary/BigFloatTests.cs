using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

public class BigFloatTests
{
    [Seeded]
    public void ExactOperationsAgreeWithFractions(BigFloat a, BigFloat b, sbyte shift)
    {
        Rational x = a.ToRational(),
            y = b.ToRational();
        Assert.Equal(
            (x * y, x + y, -x),
            ((a * b).ToRational(), BigFloat.AddExact(a, b).ToRational(), (-a).ToRational())
        );
        Assert.Equal(
            (Rational.Abs(x), x * TwoTo(shift)),
            (BigFloat.Abs(a).ToRational(), a.ScaleByPowerOfTwo(shift).ToRational())
        );
        Assert.Equal(
            (Rational.Min(x, y), Rational.Max(x, y)),
            (BigFloat.Min(a, b).ToRational(), BigFloat.Max(a, b).ToRational())
        );
        Assert.Equal((x < y, x <= y, x > y, x >= y, x == y), (a < b, a <= b, a > b, a >= b, a == b));
    }

    [Seeded(2000)]
    public void RoundedOperationsBoundTheirError(BigFloat a, BigFloat b, byte extra)
    {
        int bits = extra + 1;
        Rational x = a.ToRational(),
            y = b.ToRational();
        AssertRounded(x, a.Round(bits, out Magnitude error), error, bits);
        AssertRounded(x + y, BigFloat.Add(a, b, bits, out error), error, bits - 1);
        if (!b.IsZero)
        {
            AssertRounded(x / y, BigFloat.Divide(a, b, bits, out error), error, bits);
        }
    }

    [Seeded]
    public void SquareRootBoundsItsError(BigFloat a, byte extra)
    {
        Rational root = BigFloat.Sqrt(BigFloat.Abs(a), extra + 1, out Magnitude error).ToRational(),
            margin = error.ToRational();
        Assert.InRange(Rational.Abs(a.ToRational()), Rational.Pow(root - margin, 2), Rational.Pow(root + margin, 2));
        Assert.True(margin <= root * TwoTo(-extra - 1));
        Assert.Equal((BigFloat.Abs(a), Magnitude.Zero), (BigFloat.Sqrt(a * a, 240, out error), error));
    }

    [Seeded(2000)]
    public void DirectedSumsAreTheNeighbours(BigFloat a, BigFloat b, byte extra)
    {
        Rational sum = a.ToRational() + b.ToRational();
        Rational below = BigFloat.Add(a, b, extra + 1, Rounding.Floor).ToRational(),
            above = BigFloat.Add(a, b, extra + 1, Rounding.Ceiling).ToRational();
        Assert.InRange(sum, below, above);
        Assert.True(above - below <= Rational.Abs(sum) * TwoTo(-extra));
    }

    [Seeded]
    public void IntegersRoundAsAsked(BigFloat a, sbyte unit)
    {
        Rational x = a.ToRational() * TwoTo(-unit),
            miss = Rational.Abs(x - a.ToInteger(unit, Rounding.Nearest));
        Assert.Equal(
            (Rational.Floor(x), Rational.Ceiling(x)),
            (a.ToInteger(unit, Rounding.Floor), a.ToInteger(unit, Rounding.Ceiling))
        );
        Assert.True(miss < 0.5m || (miss == 0.5m && a.ToInteger(unit, Rounding.Nearest).IsEven));
    }

    [Seeded]
    public void SignOfSumSurvivesCancellation(BigFloat a, BigFloat b, BigFloat c)
    {
        Assert.Equal((a.ToRational() + b.ToRational() + c.ToRational()).Sign, BigFloat.SignOfSum(a, b, c));
        Assert.Equal((b.ToRational() + c.ToRational()).Sign, BigFloat.SignOfSum(b, a, c, -a));
    }

    [Seeded]
    public void MagnitudesLieOnEitherSide(BigFloat a)
    {
        Rational size = Rational.Abs(a.ToRational());
        Assert.InRange(a.UpperMagnitude.ToRational(), size, size * (1 + TwoTo(-52)));
        Assert.InRange(a.LowerMagnitude.ToRational(), size * (1 - TwoTo(-52)), size);
    }

    [Seeded]
    public void TextIsExactAndTheDoubleIsNearest(BigFloat a)
    {
        string text = a.ToRational().ToString();
        Assert.Equal(double.Parse(text, System.Globalization.CultureInfo.InvariantCulture), a.ToDouble());
        Assert.True(Math.Abs(a.Top) > 1000 || a.ToString() == text);
    }

    private static void AssertRounded(Rational exact, BigFloat result, Magnitude error, int bits) =>
        Assert.InRange(
            error.ToRational(),
            Rational.Abs(exact - result.ToRational()),
            Rational.Abs(exact) * TwoTo(-bits)
        );
}
