using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Evaluation;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Galerkin.Tests.Evaluation;

public class PackedEvaluatorTests
{
    private const int Count = 3;

    private static readonly string[] Shapes =
    [
        "(A+B)",
        "(A-B)",
        "(A*B)",
        "(-A)",
        "(A/(2+B^2))",
        "sqrt(1+A^2)",
        "exp(sin(A))",
        "ln(2+cos(A))",
        "(sin(A)*B+cos(A))",
        "(cos(A)-B*sin(A))",
        "tan(sin(A))",
        "asin(sin(A)/2)",
        "acos(cos(A)/3)",
        "atan(A)",
        "atan2(A,1+B^2)",
        "(sinh(atan(A))*B/cosh(atan(A)))",
        "tanh(A)",
        "ln(1+exp(A))",
        "(1/(1+exp(A)))",
    ];

    private static readonly string[] Leaves = ["x", "y", "z", "t", "(8/3)", "pi", "2"];

    [Property(Replay = "(20261221,7)", MaxTest = 60)]
    public void RandomTapesAgreeWithBalls(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        CompiledSystem system = Compile($"x'={Formula(random, 3)}\ny'={Formula(random, 2)}\nz'={Formula(random, 1)}");
        int limbs = random.Next(4, 20),
            bits = 21 * (limbs + 4);
        Ball[][] points = [.. Enumerable.Range(0, 4).Select(_ => Lanes(random, bits))];
        PackedVector[] inputs = Pack(points, limbs + 1);
        foreach (Tape tape in new[] { system.Slopes, system.Jacobian })
        {
            var evaluator = new PackedEvaluator(tape, Count);
            evaluator.Evaluate(inputs.AsSpan(0, 3), inputs[3], limbs);
            for (int lane = 0; lane < Count; lane++)
            {
                Ball[] expected = tape.Evaluate(
                    [points[0][lane], points[1][lane], points[2][lane]],
                    points[3][lane],
                    bits
                );
                for (int k = 0; k < expected.Length; k++)
                {
                    Assert.True(expected[k].IsFinite && evaluator.Output(k).Lane(lane, bits).Overlaps(expected[k]));
                    Assert.True(evaluator.Output(k).Radius <= Magnitude.PowerOfTwo(-21 * (limbs - 2)));
                }
            }
        }
    }

    [Fact]
    public void AWarmEvaluatorAllocatesNothingAndForgetsItsPast()
    {
        Tape tape = Compile("x'=sin(20*y)/3+cos(20*y)*exp(z)\ny'=ln(2+x)/sqrt(3+y)\nz'=atan(x*t)").Slopes;
        var random = new Random(1);
        PackedVector[] inputs = Pack([.. Enumerable.Range(0, 4).Select(_ => Lanes(random, 900))], 40);
        PackedEvaluator warm = new(tape, Count),
            fresh = new(tape, Count);
        long allocated = Allocation.WhenWarm(() =>
        {
            for (int limbs = 40; limbs >= 4; limbs -= 2)
                warm.Evaluate(inputs.AsSpan(0, 3), inputs[3], limbs);
        });

        Assert.Equal(0, allocated);
        fresh.Evaluate(inputs.AsSpan(0, 3), inputs[3], 4);
        for (int k = 0; k < 3; k++)
            Assert.Equal(
                (fresh.Output(k).Lane(1, 64).Midpoint, fresh.Output(k).Radius),
                (warm.Output(k).Lane(1, 64).Midpoint, warm.Output(k).Radius)
            );
    }

    [Fact]
    public void OverwritingAnOutputHarmsNothingElse()
    {
        var evaluator = new PackedEvaluator(Compile("x'=y\ny'=5\nz'=x*x\nw'=x*x").Slopes, Count);
        PackedVector[] state = Pack([.. Enumerable.Repeat<Ball[]>([3, 3, 3], 4)], 4);
        int[] expected = [3, 5, 9, 9];
        for (int round = 0; round < 2; round++)
        {
            evaluator.Evaluate(state, null, 4);
            for (int k = 0; k < 4; k++)
            {
                Assert.Equal(expected[k], evaluator.Output(k).Lane(0, 64).ToDouble());
                evaluator.Output(k).SetZero();
            }
        }
    }

    [Theory]
    [InlineData("1/x")]
    [InlineData("0*ln(x)")]
    [InlineData("sin(sqrt(x))")]
    [InlineData("exp(exp(exp(exp(9+x))))")]
    public void AnUndefinedValueHasAnInfiniteRadius(string formula)
    {
        var evaluator = new PackedEvaluator(Compile($"x'={formula}").Slopes, Count);
        evaluator.Evaluate(
            Pack(
                [
                    [1, 0, -1],
                ],
                4
            ),
            null,
            6
        );
        Assert.False(evaluator.Output(0).IsFinite);
    }

    private static CompiledSystem Compile(string text) => Problem.Parse(text).Compile();

    private static string Formula(Random random, int depth) =>
        depth == 0
            ? Leaves[random.Next(Leaves.Length)]
            : Shapes[random.Next(Shapes.Length)]
                .Replace("A", Formula(random, depth - 1), StringComparison.Ordinal)
                .Replace("B", Formula(random, depth - 1), StringComparison.Ordinal);

    private static Ball[] Lanes(Random random, int bits) =>
        [.. Enumerable.Range(0, Count).Select(_ => Ball.FromRational(new Rational(random.Next(-999, 999), 997), bits))];

    private static PackedVector[] Pack(Ball[][] values, int limbs)
    {
        PackedVector[] registers = PackedVector.Registers(values.Length, Count);
        for (int c = 0; c < values.Length; c++)
            registers[c].Set(values[c], limbs);
        return registers;
    }
}
