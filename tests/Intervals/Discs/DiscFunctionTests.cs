using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.DiscCases;

namespace Certode.Intervals.Tests;

/// <summary>
/// An analytic function strays farthest on the edge of a disc, so that is where the values are taken.
/// </summary>
public class DiscFunctionTests
{
    // Room is the distance from a real centre to the nearest singularity or cut; it is null for an entire function.
    private static readonly Dictionary<
        string,
        (Func<Disc, Disc> OnDisc, Func<ComplexBall, ComplexBall> Exact, Func<Ball, Ball> Room)
    > Functions = new()
    {
        ["negate"] = (x => -x, z => -z, null),
        ["square"] = (Disc.Square, z => z * z, null),
        ["reciprocal"] = (Disc.Reciprocal, z => 1 / z, Ball.Abs),
        ["sqrt"] = (Disc.Sqrt, ComplexBall.Sqrt, c => c),
        ["exp"] = (Disc.Exp, ComplexBall.Exp, null),
        ["log"] = (Disc.Log, ComplexBall.Log, c => c),
        ["sin"] = (Disc.Sin, ComplexBall.Sin, null),
        ["cos"] = (Disc.Cos, ComplexBall.Cos, null),
        ["tan"] = (Disc.Tan, ComplexBall.Tan, c =>
            c.Midpoint.Top > 100
                ? 2
                : Ball.Abs(Ball.Atan(Ball.Cos(c) / (c.IsZero ? Ball.FromDouble(1e-300) : Ball.Sin(c))))
        ),
        ["asin"] = (Disc.Asin, ComplexBall.Asin, c => 1 - Ball.Abs(c)),
        ["acos"] = (Disc.Acos, ComplexBall.Acos, c => 1 - Ball.Abs(c)),
        ["atan"] = (Disc.Atan, ComplexBall.Atan, c => Ball.Sqrt(1 + c * c)),
        ["sinh"] = (Disc.Sinh, ComplexBall.Sinh, null),
        ["cosh"] = (Disc.Cosh, ComplexBall.Cosh, null),
        ["softplus"] = (Disc.Softplus, ComplexBall.Softplus, c => Ball.Sqrt(c * c + Ball.Square(Ball.Pi(Bits)))),
        ["logistic"] = (
            Disc.Logistic,
            z => z.Real.IsNegative ? ComplexBall.Exp(z) / (1 + ComplexBall.Exp(z)) : 1 / (1 + ComplexBall.Exp(-z)),
            c => Ball.Sqrt(c * c + Ball.Square(Ball.Pi(Bits)))
        ),
        ["tanh"] = (Disc.Tanh, ComplexBall.Tanh, c => Ball.Sqrt(c * c + Ball.Square(Ball.Pi(Bits) / 2))),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AFiniteResultHoldsTheImageOfADiscWithoutSingularity(string name)
    {
        var function = Functions[name];
        Verdicts verdicts = new();
        Gen<Disc> discs = function.Room is null ? Discs : Gen.OneOf(Discs, NearSingularity(function.Room));
        Seeded.ForAll(
            discs.Where(x => function.OnDisc(x).IsFinite).Zip(Gen.Choose(2, Directions.Length - 1)),
            120,
            test =>
            {
                (Disc x, int direction) = test;
                Assert.True(
                    function.Room is null || Ball.Less(Radius(x), function.Room(Centre(x))) == true,
                    "a singularity was missed"
                );
                foreach (int way in (int[])[0, 1, direction])
                {
                    verdicts.Add(function.OnDisc(x), bits => function.Exact(OnEdge(x, way, bits)));
                }
            }
        );
        verdicts.AssertDecisive();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ADiscWellAwayFromSingularitiesGivesATightResult(string name)
    {
        var function = Functions[name];
        bool algebraic = name is "negate" or "square" or "reciprocal" or "sqrt" or "log";
        Seeded.ForAll(
            Discs.Where(x =>
                (algebraic || IsModerate(x))
                && (function.Room is null || Ball.Less(4 * Radius(Blurred(x)), function.Room(Centre(x))) == true)
            ),
            50,
            x =>
                AssertTight(
                    function.OnDisc(x),
                    function.Exact(Centre(x)),
                    Enumerable.Range(0, 4).Select(way => function.Exact(OnEdge(Blurred(x), way, Bits)))
                )
        );

        static bool IsModerate(Disc x) => x.UpperMagnitude.Exponent is > -100 and < 40 && x.Radius.Exponent < 5;
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnIndeterminateArgumentIsPassedOn(string name) =>
        Assert.False(Functions[name].OnDisc(Disc.Indeterminate).IsFinite);

    [Theory]
    [InlineData("sin")]
    [InlineData("tan")]
    [InlineData("asin")]
    [InlineData("atan")]
    [InlineData("sinh")]
    [InlineData("tanh")]
    public void OddFunctionsKeepZeroAndTheDigitsOfATinyArgument(string name)
    {
        Assert.True(Functions[name].OnDisc(Disc.Zero).IsZero);
        (double centre, double radius) = Functions[name]
            .OnDisc(Disc.Create(1.5, -1_000_000, Magnitude.Zero))
            .ToDoubles(-1_000_000);
        Assert.InRange(radius, Math.Abs(centre - 1.5), 1e-13);
    }

    [Fact]
    public void SaturatingFunctionsStayFiniteFarOut()
    {
        Disc far = Disc.Create(1, 5000, Magnitude.PowerOfTwo(4998));
        Assert.True(Disc.Exp(-far).UpperMagnitude < Magnitude.PowerOfTwo(-1_000_000));
        Assert.True((Disc.Tanh(far) - Disc.One).UpperMagnitude < Magnitude.PowerOfTwo(-45));
        Assert.True(Disc.Atan(far).Radius < Magnitude.PowerOfTwo(-45));
        Assert.False(Disc.Exp(far).IsFinite);
    }

    /// <summary>Discs that stop just short of a singularity, or just take it in.</summary>
    private static Gen<Disc> NearSingularity(Func<Ball, Ball> room) =>
        from centre in Centres
        from share in Gen.OneOf(Seeded.Near(Gen.Constant(1.0)), Seeded.Scaled(-3, 1))
        select centre.Widen(room(Centre(centre)).UpperMagnitude * Magnitude.FromDouble(share));
}
