using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.DiscCases;

namespace Certode.Intervals.Tests;

public class DiscTests
{
    private static readonly Dictionary<string, Func<Disc, Disc, Disc>> Operations = new()
    {
        ["add"] = (x, y) => x + y,
        ["subtract"] = (x, y) => x - y,
        ["multiply"] = (x, y) => x * y,
        ["divide"] = (x, y) => x / y,
        ["pow"] = Disc.Pow,
        ["atan2"] = Disc.Atan2,
    };

    public static TheoryData<string> Names => [.. Operations.Keys];

    /// <summary>Unrelated discs, and discs whose centres nearly cancel.</summary>
    private static Gen<(Disc X, Disc Y)> Pairs =>
        from x in Discs
        from y in Gen.Frequency(
            (3, Discs),
            (1, Seeded.Signed(Seeded.Near(Gen.Constant(1.0))).Select(factor => x * Disc.FromDouble(factor)))
        )
        select (x, y);

    [Theory]
    [MemberData(nameof(Names))]
    public void AFiniteResultHoldsTheImageOfTwoDiscsWithoutSingularity(string name)
    {
        Verdicts verdicts = new();
        var cases = Pairs
            .Where(pair => Operations[name](pair.X, pair.Y).IsFinite)
            .Zip(Gen.Choose(0, Directions.Length - 1).Two());
        Seeded.ForAll(cases, name is "pow" or "atan2" ? 80 : 500, test =>
        {
            ((Disc x, Disc y), (int, int) drawn) = test;
            Assert.True(IsRegular(name, x, y, 1), "a singularity was missed");
            foreach ((int first, int second) in new[] { (0, 0), (0, 1), (1, 0), (1, 1), drawn })
            {
                verdicts.Add(Operations[name](x, y), bits =>
                    Exact(name, OnEdge(x, first, bits), OnEdge(y, second, bits), x, y)
                );
            }
        });
        verdicts.AssertDecisive();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DiscsWellAwayFromSingularitiesGiveATightResult(string name)
    {
        bool elementary = name is "pow" or "atan2";
        var cases = Pairs.Where(pair =>
            IsRegular(name, Blurred(pair.X), Blurred(pair.Y), 8)
            && (!elementary || (IsModerate(pair.X) && IsModerate(pair.Y)))
        );
        Seeded.ForAll(cases, elementary ? 40 : 300, pair =>
        {
            (Disc x, Disc y) = (Blurred(pair.X), Blurred(pair.Y));
            AssertTight(
                Operations[name](pair.X, pair.Y),
                Exact(name, Centre(x), Centre(y), x, y),
                from first in Enumerable.Range(0, 2)
                from second in Enumerable.Range(0, 2)
                select Exact(name, OnEdge(x, first, Bits), OnEdge(y, second, Bits), x, y)
            );
        });

        static bool IsModerate(Disc x) => x.UpperMagnitude.Exponent is > -20 and < 3 && x.Radius.Exponent < -4;
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnIndeterminateOperandIsPassedOnEvenBesideZero(string name)
    {
        foreach (
            Disc other in new[]
            {
                Disc.Zero,
                Disc.One,
                Disc.One.ScaleByPowerOfTwo(5000),
                Disc.One.ScaleByPowerOfTwo(-5000),
                Disc.Indeterminate,
            }
        )
        {
            Assert.False(
                Operations[name](other, Disc.Indeterminate).IsFinite
                    || Operations[name](Disc.Indeterminate, other).IsFinite
            );
        }
    }

    [Fact]
    public void MagnitudesAndDoublesBoundTheDisc() =>
        Seeded.ForAll(Discs.Zip(Gen.OneOf(Gen.Constant(0), Gen.Choose(-1500, 1500))), 500, test =>
        {
            (Disc x, int scale) = test;
            Ball ball = x.ToBall().WithPrecision(Bits);
            Assert.True(new Ball(0, x.UpperMagnitude, Bits).Contains(ball));
            Assert.True(x.UpperMagnitude <= ball.UpperMagnitude * Magnitude.FromDouble(1 + 1e-14));
            Assert.True(
                x.LowerMagnitude <= ball.LowerMagnitude
                    && ball.LowerMagnitude <= x.LowerMagnitude * Magnitude.FromDouble(1 + 1e-14)
            );
            Assert.True(x.ScaleByPowerOfTwo(scale).ToBall().Contains(ball.ScaleByPowerOfTwo(scale)));

            (double centre, double radius) = x.ToDoubles(scale);
            Assert.True(
                double.IsFinite(radius)
                    ? Ball.FromDouble(centre)
                        .Widen(Magnitude.FromDouble(radius))
                        .Contains(ball.ScaleByPowerOfTwo(-scale))
                    : x.UpperMagnitude.Exponent - scale > 1023
            );
        });

    [Fact]
    public void ABallFitsItsDisc() => Seeded.ForAll(Discs, 300, x =>
        {
            Ball ball = x.ToBall().WithPrecision(Bits) / 3;
            Disc disc = Disc.FromBall(ball);
            Assert.True(disc.ToBall().Contains(ball));
            Assert.True(disc.Radius <= ball.Radius + ball.UpperMagnitude.ScaleByPowerOfTwo(-47));
        });

    [Fact]
    public void TheEndsOfTheExponentRangeAreSound()
    {
        const long Limit = 1L << 50;
        Disc least = Disc.Create(1, -Limit, Magnitude.Zero),
            greatest = Disc.Create(1, Limit, Magnitude.Zero);
        Assert.True((least * least) is { IsFinite: true, IsZero: false, ExcludesZero: false });
        Assert.False((greatest * greatest).IsFinite);
        Assert.True(Disc.One.Widen(Magnitude.FromDouble(0.75)).ScaleByPowerOfTwo(-Limit).LowerMagnitude.IsZero);
        Assert.False(
            Disc.FromBall(Ball.Indeterminate).IsFinite
                || Disc.FromDouble(double.NaN).IsFinite
                || Disc.One.Widen(Magnitude.Infinity).IsFinite
        );
    }

    private static ComplexBall Exact(string name, ComplexBall z, ComplexBall w, Disc x, Disc y) =>
        name switch
        {
            "add" => z + w,
            "subtract" => z - w,
            "multiply" => z * w,
            "divide" => z / w,
            "pow" => ComplexBall.Exp(w * ComplexBall.Log(z)),
            _ => ComplexBall.Atan2(z, w, Centre(x, z.Real.Precision), Centre(y, z.Real.Precision)),
        };

    /// <summary>
    /// Whether the operation has no singularity or cut on the discs, with their radii multiplied by
    /// <paramref name="margin"/>.
    /// </summary>
    private static bool IsRegular(string name, Disc x, Disc y, int margin)
    {
        (Ball first, Ball second) = (margin * Radius(x), margin * Radius(y));
        return true
            == name switch
            {
                "divide" => Ball.Less(second, Ball.Abs(Centre(y))),
                "pow" => Ball.Less(first, Centre(x)),
                "atan2" => Ball.Less(Ball.Square(first + second), Ball.Square(Centre(x)) + Ball.Square(Centre(y)))
                    & (Ball.Less(second, Centre(y)) | Ball.Less(first, Ball.Abs(Centre(x)))),
                _ => true,
            };
    }
}
