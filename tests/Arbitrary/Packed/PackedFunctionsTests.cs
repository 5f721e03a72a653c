using Certode.Arbitrary.Packed;
using FsCheck;
using FsCheck.Xunit;
using static Certode.Arbitrary.Tests.Packed.Sample;

namespace Certode.Arbitrary.Tests.Packed;

public class PackedFunctionsTests
{
    // Each with a range of ordinary arguments. The second register is an operand of atan2, or takes the other result of
    // a pair.
    private static readonly Dictionary<
        string,
        (Operation Packed, Func<Ball, Ball, Ball> Oracle, double Low, double High)
    > Functions = new()
    {
        ["reciprocal"] = ((f, r, x, _, n) => f.Reciprocal(r, x, n), (x, _) => 1 / x, -30, -1),
        ["sqrt"] = ((f, r, x, _, n) => f.Sqrt(r, x, n), (x, _) => Ball.Sqrt(x), 0.1, 50),
        ["exp"] = ((f, r, x, _, n) => f.Exp(r, x, n), (x, _) => Ball.Exp(x), -90, 30),
        ["log"] = ((f, r, x, _, n) => f.Log(r, x, n), (x, _) => Ball.Log(x), 0.1, 50),
        ["sin"] = ((f, r, x, y, n) => f.SinCos(r, y, x, n), (x, _) => Ball.Sin(x), -100, 100),
        ["cos"] = ((f, r, x, _, n) => f.SinCos(null, r, x, n), (x, _) => Ball.Cos(x), -8, 8),
        ["tan"] = ((f, r, x, _, n) => f.Tan(r, x, n), (x, _) => Ball.Tan(x), -1.4, 1.4),
        ["asin"] = ((f, r, x, _, n) => f.Asin(r, x, n), (x, _) => Ball.Asin(x), -0.99, 0.99),
        ["acos"] = ((f, r, x, _, n) => f.Acos(r, x, n), (x, _) => Ball.Acos(x), -0.99, 0.99),
        ["atan"] = ((f, r, x, _, n) => f.Atan(r, x, n), (x, _) => Ball.Atan(x), -20, 20),
        ["atan2"] = ((f, r, y, x, n) => f.Atan2(r, y, x, n), Ball.Atan2, -3, 3),
        ["sinh"] = ((f, r, x, _, n) => f.SinhCosh(r, null, x, n), (x, _) => Ball.Sinh(x), -20, 20),
        ["cosh"] = ((f, r, x, y, n) => f.SinhCosh(y, r, x, n), (x, _) => Ball.Cosh(x), -20, 20),
        ["softplus"] = ((f, r, x, _, n) => f.Softplus(r, x, n), (x, _) => Ball.Log(1 + Ball.Exp(x)), -12, 12),
        ["logistic"] = ((f, r, x, _, n) => f.Logistic(r, x, n), (x, _) => 1 / (1 + Ball.Exp(-x)), -12, 12),
        ["tanh"] = ((f, r, x, _, n) => f.Tanh(r, x, n), (x, _) => Ball.Tanh(x), -4, 4),
        ["exprel"] = ((f, r, x, _, n) => f.Exprel(r, x, 0, n), (x, _) => Ball.Exprel(x, 0), -30, 10),
        ["exprel'"] = ((f, r, x, _, n) => f.Exprel(r, x, 1, n), (x, _) => Ball.Exprel(x, 1), -9, 9),
        ["exprel''"] = ((f, r, x, _, n) => f.Exprel(r, x, 2, n), (x, _) => Ball.Exprel(x, 2), -12, -3),
    };

    private delegate void Operation(
        PackedFunctions functions,
        PackedVector result,
        PackedVector x,
        PackedVector y,
        int limbs
    );

    public static TheoryData<string> Names => [.. Functions.Keys];

    [Property(Replay = Seed, MaxTest = 250)]
    public void EveryFunctionEncloses(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int count = random.Next(1, 4),
            limbs = random.Next(1, 14);
        var functions = new PackedFunctions(count);
        foreach (var (name, (packed, oracle, _, _)) in Functions)
        {
            PackedVector x = Argument(random, count),
                y = Argument(random, count),
                result = random.Next(2) == 0 ? x : new(count);
            Ball[] expected =
            [
                .. Enumerable.Range(0, count).Select(i => oracle(Edge(random, x, i), Edge(random, y, i))),
            ];
            packed(functions, result, x, y, limbs);

            // The oracle is far narrower than any error, but can stick out where the result is exact or ends at a
            // limit.
            for (int i = 0; i < count; i++)
                Assert.True(
                    !result.IsFinite || (expected[i].IsFinite && result.Lane(i, 64).Overlaps(expected[i])),
                    $"{name}, lane {i}"
                );
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void OrdinaryArgumentsGetFullAccuracyWithoutAllocating(string name)
    {
        const int Count = 11;
        var (packed, oracle, low, high) = Functions[name];
        var random = new Random(1);
        var functions = new PackedFunctions(Count);
        PackedVector x = new(Count),
            y = new(Count),
            result = new(Count);
        foreach (int limbs in new[] { 2, 3, 4, 5, 7, 9, 12, 17, 70 })
        {
            Ball[] Draw() =>
                [
                    .. Enumerable
                        .Range(0, Count)
                        .Select(_ =>
                            Ball.FromDouble(low + ((high - low) * random.NextDouble()), 21 * (limbs + 3)) * 1000 / 1001
                        ),
                ];
            Ball[] first = Draw(),
                second = Draw();
            x.Set(first, limbs + 2);
            y.Set(second, limbs + 2);
            Assert.True(
                Allocation.WhenWarm(() => packed(functions, result, x, y, limbs)) == 0,
                $"allocated at {limbs} limbs"
            );
            AssertTight(result, result.MidpointMagnitude, limbs, 3);
            for (int i = 0; i < Count; i++)
                Assert.True(result.Lane(i, 64).Overlaps(oracle(first[i], second[i])));
        }
    }

    [Theory]
    [InlineData("sin", -3000)]
    [InlineData("sinh", -3000)]
    [InlineData("tan", -3000)]
    [InlineData("tanh", -3000)]
    [InlineData("asin", -3000)]
    [InlineData("atan", -3000)]
    [InlineData("atan", -100)]
    [InlineData("atan", 3000)]
    [InlineData("sqrt", -3001)]
    [InlineData("reciprocal", 3000)]
    [InlineData("log", -3000)]
    [InlineData("exp", 30)]
    [InlineData("sin", 35)]
    [InlineData("sin", 300)]
    [InlineData("tanh", 9)]
    [InlineData("logistic", 9)]
    public void TinyAndHugeArgumentsKeepTheirRelativeAccuracy(string name, int exponent)
    {
        var (packed, oracle, _, _) = Functions[name];
        Ball[] values =
        [
            Ball.FromDouble(0.7, 400).ScaleByPowerOfTwo(exponent),
            Ball.FromDouble(0.3, 400).ScaleByPowerOfTwo(exponent),
        ];
        PackedVector x = new(2),
            result = new(2);
        x.Set(values, 8);
        packed(new PackedFunctions(2), result, x, x, 8);
        AssertTight(result, result.MidpointMagnitude, 8, 3);
        Assert.True(result.Lane(0, 64).Overlaps(oracle(values[0], values[0])));
    }

    [Theory]
    [InlineData("reciprocal", 0)]
    [InlineData("sqrt", 0)]
    [InlineData("log", 0)]
    [InlineData("asin", 1)]
    [InlineData("acos", -1)]
    [InlineData("tan", Math.PI / 2)]
    [InlineData("atan2", 0)]
    [InlineData("exp", 1e30)]
    public void OneLaneAtTheEdgeOfTheDomainSpoilsTheResult(string name, double edge)
    {
        PackedVector x = new(3),
            result = new(3);
        x.SetApproximately([0.5, edge, 0.25], 0, 4);
        x.Widen(Magnitude.PowerOfTwo(-45));
        Functions[name].Packed(new PackedFunctions(3), result, x, x, 6);
        Assert.False(result.IsFinite);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnIndeterminateArgumentStaysSo(string name)
    {
        PackedVector x = new(3),
            result = new(3);
        x.SetInteger(1);
        x.Widen(Magnitude.Infinity);
        Functions[name].Packed(new PackedFunctions(3), result, x, x, 6);
        Assert.False(result.IsFinite);
    }

    [Fact]
    public void AnAngleAcrossTheNegativeAxisHoldsBothSides()
    {
        PackedVector x = new(1),
            y = new(1),
            result = new(1);
        x.SetInteger(-1);
        y.Widen(Magnitude.PowerOfTwo(-80));
        new PackedFunctions(1).Atan2(result, y, x, 6);
        Assert.True(result.Lane(0, 64).Contains(3) && result.Lane(0, 64).Contains(-3));
    }

    private static PackedVector Argument(Random random, int count)
    {
        int exponent = random.Next(4) == 0 ? random.Next(-80, 46) : random.Next(-3, 5),
            sign = random.Next(3) - 1,
            spread = random.Next(4) == 0 ? 50 : 2;
        var x = new PackedVector(count);
        x.Set(
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(_ =>
                        (
                            Ball.FromDouble(sign == 0 ? random.NextDouble() - 0.5 : sign * random.NextDouble(), 300)
                            * 1000
                            / 1001
                        ).ScaleByPowerOfTwo(exponent - random.Next(spread))
                    ),
            ],
            random.Next(1, 16)
        );
        if (random.Next(2) == 0)
            x.DropRadius();
        if (random.Next(3) == 0)
            x.Widen(Magnitude.FromDouble(random.NextDouble(), exponent - random.Next(random.Next(2) == 0 ? 20 : 150)));
        return x;
    }

    private static Ball Edge(Random random, PackedVector x, int lane) =>
        new(
            BigFloat.AddExact(
                x.Lane(lane, 64).Midpoint,
                random.Next(2) == 0 ? x.Radius.ToBigFloat() : -x.Radius.ToBigFloat()
            ),
            Magnitude.Zero,
            520
        );
}
