using System.Numerics;
using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Intervals.Tests;

public class PairLanesTests
{
    private const int Bits = 1400;

    private static readonly Dictionary<
        string,
        (Func<PairLanes, PairLanes, PairLanes> OnLanes, Func<Ball, Ball, Ball> Exact)
    > Operations = new()
    {
        ["sum"] = ((x, y) => x + y, (x, y) => x + y),
        ["difference"] = ((x, y) => x - y, (x, y) => x - y),
        ["product"] = ((x, y) => x * y, (x, y) => x * y),
        ["reciprocal"] = ((x, _) => PairLanes.Reciprocal(x), (x, _) => 1 / x),
        ["sqrt"] = ((x, _) => PairLanes.Sqrt(x), (x, _) => Ball.Sqrt(x)),
        ["exp"] = ((x, _) => LaneFunctions.Exp(x), (x, _) => Ball.Exp(x)),
        ["expm1"] = ((x, _) => LaneFunctions.ExpMinusOne(x), (x, _) => Ball.Exp(x) - 1),
        ["log"] = ((x, _) => LaneFunctions.Log(x), (x, _) => Ball.Log(x)),
        ["sin"] = ((x, _) => LaneFunctions.Sin(x, 0), (x, _) => Ball.Sin(x)),
        ["cos"] = ((x, _) => LaneFunctions.Sin(x, 1), (x, _) => Ball.Cos(x)),
        ["tan"] = ((x, _) => LaneFunctions.Tan(x), (x, _) => Ball.Tan(x)),
        ["sinh"] = ((x, _) => LaneFunctions.Sinh(x), (x, _) => Ball.Sinh(x)),
        ["cosh"] = ((x, _) => LaneFunctions.Cosh(x), (x, _) => Ball.Cosh(x)),
        ["tanh"] = ((x, _) => LaneFunctions.Tanh(x), (x, _) => Ball.Tanh(x)),
        ["softplus"] = ((x, _) => LaneFunctions.Softplus(x), (x, _) => Ball.Softplus(x)),
        ["logistic"] = ((x, _) => LaneFunctions.Logistic(x), (x, _) => Ball.Logistic(x)),
        ["exprel"] = ((x, _) => PairLanes.Exprel(x, 0), (x, _) => Ball.Exprel(x, 0)),
    };

    public static TheoryData<string> Names => [.. Operations.Keys];

    private static Gen<PairLanes> Balls =>
        from high in Gen.Frequency(
            (6, Seeded.Signed(Seeded.Scaled(-12, 7))),
            (2, Seeded.Signed(Seeded.Scaled(-305, 305))),
            (2, Seeded.Signed(Seeded.Near(Gen.Elements(1, Math.PI / 2, Math.PI, Math.Log(2) / 512, 207)))),
            (1, Gen.Elements(0.0, 1))
        )
        from low in Gen.OneOf(Gen.Constant(0.0), Shares, Shares, Seeded.Scaled(-1074, -60))
        from radius in Gen.OneOf(Gen.Constant(0.0), Seeded.Scaled(-110, -10), Seeded.Scaled(-18, 1))
        select Make(high, high * low, radius * (high == 0 ? 1 : Math.Abs(high)));

    private static Gen<double> Shares => Seeded.Signed(Seeded.Scaled(-55, -53));

    [Theory]
    [MemberData(nameof(Names))]
    public void ALaneThatIsKeptHoldsTheValuesAtTheEnds(string name)
    {
        var (onLanes, exact) = Operations[name];
        Seeded.ForAll(
            Balls.Zip(Balls).Where(pair => !double.IsNaN(onLanes(pair.Item1, pair.Item2).Radius[0])),
            200,
            pair =>
            {
                (PairLanes x, PairLanes y) = pair;
                Ball result = Read(onLanes(x, y));
                foreach ((int first, int second) in new[] { (1, 1), (-1, -1), (1, -1), (-1, 1) })
                {
                    Ball value = exact(End(x, first), End(y, second));
                    Assert.True(value.IsFinite && result.Overlaps(value), $"{result:G35} misses {value:G35}");
                }
            }
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ExactArgumentsKeepNinetyBits(string name) =>
        Seeded.ForAll(Seeded.Scaled(-8, 5).Zip(Shares), 300, parts =>
        {
            PairLanes x = Make(parts.Item1, parts.Item1 * parts.Item2, 0);
            Ball result = Read(Operations[name].OnLanes(x, x));
            Magnitude size =
                result.UpperMagnitude + (name is "log" or "sin" or "cos" or "tan" ? Magnitude.One : default);
            size *= name == "tan" ? size : Magnitude.One;
            Assert.True(result.Overlaps(Operations[name].Exact(End(x, 0), End(x, 0))));
            Assert.True(result.Radius <= size.ScaleByPowerOfTwo(-90), $"{result}");
        });

    [Theory]
    [MemberData(nameof(Names))]
    public void ALostLaneStaysLost(string name)
    {
        foreach (double value in new[] { 0, 1e-40, 1, 30 })
        {
            PairLanes lost = Make(value, 0, double.NaN);
            Assert.True(double.IsNaN(Operations[name].OnLanes(lost, Make(0, 0, 0)).Radius[0]));
        }
    }

    private static PairLanes Make(double high, double low, double radius) =>
        PairLanes.FromSum(Vector.Create(high), Vector.Create(low), Vector.Create(radius));

    private static Ball End(PairLanes x, int side) =>
        Ball.FromDouble(x.Leading[0], Bits) + Ball.FromDouble(x.Low[0]) + side * Ball.FromDouble(x.Radius[0]);

    private static Ball Read(PairLanes x) => End(x, 0).Widen(Magnitude.FromDouble(x.Radius[0]));
}
