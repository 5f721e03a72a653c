using static Certode.Arbitrary.Tests.Exactly;

namespace Certode.Arbitrary.Tests;

public class BallArithmeticTests
{
    [Seeded]
    public void SumAndDifferenceEnclose(Ball a, Ball b)
    {
        AssertEncloses(a + b, Pairs(a, b, (x, y) => x + y));
        AssertEncloses(a - b, Pairs(a, b, (x, y) => x - y));
    }

    // A product about the product of the midpoints is at most half as wide again as the range.
    [Seeded]
    public void ProductEncloses(Ball a, Ball b) => AssertEncloses(a * b, Pairs(a, b, (x, y) => x * y), excess: 1.501m);

    [Seeded]
    public void QuotientEnclosesOrIsIndeterminate(Ball a, Ball b)
    {
        Assert.Equal(!b.Holds(0), (a / b).IsFinite);
        if (!b.Holds(0))
        {
            AssertEncloses(a / b, Pairs(a, b, (x, y) => x / y));
        }
    }

    [Seeded]
    public void UnaryOperationsEnclose(Ball a, sbyte shift)
    {
        AssertEncloses(-a, a.Points().Select(x => -x));
        AssertEncloses(Ball.Abs(a), a.Points().Select(Rational.Abs));
        AssertEncloses(Ball.Square(a), a.Points().Select(x => x * x));
        AssertEncloses(a.ScaleByPowerOfTwo(shift), a.Points().Select(x => x * TwoTo(shift)));
        Assert.True(Ball.Abs(a).Lower() >= 0 && Ball.Square(a).Lower() >= 0);
    }

    [Seeded]
    public void WholePowersEnclose(Ball a, sbyte n)
    {
        int exponent = n % 8;
        Ball power = Ball.Pow(a, exponent);
        Assert.Equal(exponent >= 0 || !a.Holds(0), power.IsFinite);
        if (power.IsFinite)
        {
            AssertEncloses(power, a.Points().Select(x => Rational.Pow(x, exponent)));
        }
    }

    [Seeded]
    public void SquareRootEnclosesOrIsIndeterminate(Ball a)
    {
        Ball root = Ball.Sqrt(a);
        Assert.Equal(a.Lower() >= 0, root.IsFinite);
        Assert.True(
            !root.IsFinite
                || (
                    Rational.Pow(Rational.Max(0, root.Lower()), 2) <= a.Lower()
                    && a.Upper() <= Rational.Pow(root.Upper(), 2)
                )
        );
    }

    [Seeded]
    public void ConversionsEnclose(Ball a, Ball b, Rational fraction, Magnitude more)
    {
        AssertEncloses(Ball.Hull(a, b), [.. a.Points(), .. b.Points()]);
        AssertEncloses(a.WithPrecision(b.Precision), a.Points());
        AssertEncloses(a.Widen(more), [a.Lower() - more.ToRational(), a.Upper() + more.ToRational()]);
        AssertEncloses(Ball.FromRational(fraction, a.Precision), [fraction]);
        AssertEncloses(Ball.FromDouble(fraction.ToDouble()), [Rational.FromDouble(fraction.ToDouble())]);
    }

    [Seeded]
    public void MagnitudesAndEndsBoundEveryPoint(Ball a, byte extra)
    {
        Assert.All(a.Points(), x =>
            Assert.InRange(Rational.Abs(x), a.LowerMagnitude.ToRational(), a.UpperMagnitude.ToRational())
        );
        Assert.All(a.Points(), x =>
            Assert.InRange(x, a.LowerBound(extra + 1).ToRational(), a.UpperBound(extra + 1).ToRational())
        );
        Assert.Equal(a.Holds(0), a.LowerMagnitude.IsZero);
    }

    [Seeded]
    public void ComparisonsAreExact(Ball a, Ball other, bool touching)
    {
        Ball b = touching ? new(BigFloat.AddExact(a.Midpoint, a.Radius.ToBigFloat()), Magnitude.Zero, 64) : other;
        Assert.Equal(Verdict(a, b, (x, y) => x < y), Ball.Less(a, b));
        Assert.Equal(Verdict(a, b, (x, y) => x <= y), Ball.LessOrEqual(a, b));
        Assert.Equal(Verdict(a, b, (x, y) => x > y), Ball.Greater(a, b));
        Assert.Equal(Verdict(a, b, (x, y) => x >= y), Ball.GreaterOrEqual(a, b));
        bool overlap = a.Lower() <= b.Upper() && b.Lower() <= a.Upper();
        Assert.Equal(
            (
                overlap,
                !overlap ? false
                : a.IsExact && b.IsExact ? true
                : null
            ),
            (a.Overlaps(b), Ball.Equal(a, b))
        );
        Assert.Equal(
            (a.Holds(b.Lower()), a.Holds(b.Lower()) && a.Holds(b.Upper())),
            (a.Contains(b.Lower()), a.Contains(b))
        );
        Assert.Equal((a.Holds(0), a.Lower() > 0, a.Upper() < 0), (a.ContainsZero, a.IsPositive, a.IsNegative));
    }

    [Seeded]
    public void IdentitiesHoldAtTheEndsOfTheRange(Extreme first, Extreme second)
    {
        (Ball a, Ball b) = (first.Ball, second.Ball);
        Assert.All([a + b - b, a * b / b, a / b * b, Ball.Hull(a, b)], result => Assert.True(result.Contains(a)));
        Assert.True(Ball.Pow(a, 3).Overlaps(a * a * a) && Ball.Pow(a, -2).Overlaps(1 / a / a));
        Assert.True(Ball.Square(Ball.Sqrt(Ball.Abs(a))).Contains(Ball.Abs(a)));
    }

    [Fact]
    public void IndeterminateSpreads()
    {
        Ball unknown = Ball.Indeterminate;
        Assert.All(
            [
                unknown + 1,
                0 * unknown,
                0 / unknown,
                Ball.Pow(unknown, 0),
                Ball.Abs(unknown),
                Ball.Hull(1, unknown),
                Ball.FromDouble(double.NaN),
            ],
            result => Assert.False(result.IsFinite)
        );
        Assert.Null(Ball.Less(unknown, 1));
    }

    private static IEnumerable<T> Pairs<T>(Ball a, Ball b, Func<Rational, Rational, T> operation) =>
        a.Points().SelectMany(_ => b.Points(), operation);

    private static bool? Verdict(Ball a, Ball b, Func<Rational, Rational, bool> relation) =>
        Pairs(a, b, relation).Distinct().ToArray() is [bool only] ? only : null;
}
