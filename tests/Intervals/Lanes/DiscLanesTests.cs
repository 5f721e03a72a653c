using System.Numerics;
using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.DiscCases;

namespace Certode.Intervals.Tests;

public class DiscLanesTests
{
    private static readonly Dictionary<string, Case> Functions = new()
    {
        ["square"] = new(x => x * x, z => z * z, Disc.Square),
        ["reciprocal"] = new(x => DiscLanes.Reciprocal(x), z => 1 / z, Disc.Reciprocal),
        ["sqrt"] = new(x => DiscLanes.Sqrt(x), ComplexBall.Sqrt, Disc.Sqrt),
        ["exp"] = new(x => LaneFunctions.Exp(x), ComplexBall.Exp, Disc.Exp),
        ["log"] = new(x => LaneFunctions.Log(x), ComplexBall.Log, Disc.Log),
        ["sin"] = new(x => LaneFunctions.Sin(x, 0), ComplexBall.Sin, Disc.Sin),
        ["cos"] = new(x => LaneFunctions.Sin(x, 1), ComplexBall.Cos, Disc.Cos),
        ["tan"] = new(x => LaneFunctions.Tan(x), ComplexBall.Tan, Disc.Tan),
        ["sinh"] = new(x => LaneFunctions.Sinh(x), ComplexBall.Sinh, Disc.Sinh),
        ["cosh"] = new(x => LaneFunctions.Cosh(x), ComplexBall.Cosh, Disc.Cosh),
        ["tanh"] = new(x => LaneFunctions.Tanh(x), ComplexBall.Tanh, Disc.Tanh),
        ["logistic"] = new(
            x => LaneFunctions.Logistic(x),
            z => 1 / (1 + ComplexBall.Exp(-z)),
            x => Disc.Reciprocal(Disc.One + Disc.Exp(-x))
        ),
        ["exprel"] = Exprel(0),
        ["exprel'"] = Exprel(1),
        ["exprel''"] = Exprel(2),
    };

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ALaneThatIsKeptHoldsTheImageOfItsDisc(string name)
    {
        Case function = Functions[name];
        Verdicts verdicts = new();
        Seeded.ForAll(
            Discs.Where(x => function.Alone(x).IsFinite).Zip(Gen.Choose(2, Directions.Length - 1)),
            150,
            test =>
            {
                (Disc x, int direction) = test;
                Assert.True(function.OnDisc(x).IsFinite, "a singularity was missed");
                foreach (int way in (int[])[0, 1, direction])
                {
                    verdicts.Add(function.Alone(x), bits => function.Exact(OnEdge(x, way, bits)));
                }
            }
        );
        verdicts.AssertDecisive();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void RoundingIsCoveredAndSmall(string name)
    {
        Case function = Functions[name];
        Verdicts verdicts = new();
        bool needsPositive = name is "sqrt" or "log";
        Seeded.ForAll(
            Seeded
                .Signed(Seeded.Scaled(-3, 3))
                .Select(value => Disc.FromDouble(needsPositive ? Math.Abs(value) : value)),
            300,
            x =>
            {
                Disc result = function.Alone(x);
                verdicts.Add(result, bits => function.Exact(Centre(x, bits)));
                Magnitude size = Magnitude.One + result.UpperMagnitude;
                Assert.True(result.Radius <= (name == "tan" ? size * size : size).ScaleByPowerOfTwo(-43), $"{result}");
            }
        );
        verdicts.AssertDecisive();
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void NoLaneDependsOnAnotherAndALostOneStaysLost(string name) =>
        Seeded.ForAll(
            Gen.Frequency((7, Discs), (1, Gen.Constant(Disc.Indeterminate))).ArrayOf(Vector<double>.Count),
            200,
            discs =>
            {
                var row = new DiscLanes[1];
                for (int lane = 0; lane < discs.Length; lane++)
                {
                    DiscLanes.Write(row, lane, discs[lane]);
                }

                row[0] = Functions[name].OnLanes(row[0]);
                for (int lane = 0; lane < discs.Length; lane++)
                {
                    Disc result = DiscLanes.Read(row, lane);
                    Assert.Equal(Functions[name].Alone(discs[lane]).Parts, result.Parts);
                    Assert.True(discs[lane].IsFinite || !result.IsFinite);
                }
            }
        );

    private static Case Exprel(int order) =>
        new(x => DiscLanes.Exprel(x, order), z => ExactExprel(z, order), x => Disc.Exprel(x, order));

    private static ComplexBall ExactExprel(ComplexBall z, int order)
    {
        ComplexBall power = ComplexBall.Exp(z);
        ComplexBall value = (power - 1) / z;
        for (int n = 1; n <= order; n++)
        {
            value = (power - n * value) / z;
        }

        return value;
    }

    private sealed record Case(
        Func<DiscLanes, DiscLanes> OnLanes,
        Func<ComplexBall, ComplexBall> Exact,
        Func<Disc, Disc> OnDisc
    )
    {
        public Disc Alone(Disc x) => DiscLanes.Read([OnLanes(DiscLanes.FromDisc(x))], 0);
    }
}
