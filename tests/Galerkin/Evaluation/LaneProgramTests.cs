using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Evaluation;
using Certode.Intervals;
using Certode.Tests;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Galerkin.Tests.Evaluation;

public class LaneProgramTests
{
    private const string Seed = "(20261224,3)";
    private const int Bits = 300;

    private static readonly CompiledSystem Neuron = Compile(
        """
        v'=sin(3*t)-m^3*(v-1/2)*ln(2+m^2)/sqrt(1+v^2)
        m'=(v+1/4)/(1-exp(-(v+1/4)/3))*(1-m)-m/(1+exp(-4*v))+tanh(v)/cosh(m)
        """
    );

    [Property(Replay = Seed, MaxTest = 40)]
    public void PairsHoldEveryLaneOfAnyCount(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int count = random.Next(1, 40);
        int limbs = random.Next(2, PairEvaluator.MostLimbs + 1);
        PackedVector[] inputs = PackedVector.Registers(3, count);
        Ball[][] points = [.. inputs.Select(_ => Draw(random, count))];
        for (int c = 0; c < inputs.Length; c++)
            inputs[c].Set(points[c], random.Next(limbs + 1, 9));

        PackedVector[] outputs = PackedVector.Registers(2, count);
        Assert.True(
            new PairEvaluator(Neuron.Slopes, count).TryEvaluate(inputs.AsSpan(0, 2), inputs[2], outputs, limbs)
        );

        for (int lane = 0; lane < count; lane++)
        {
            Ball[] expected = Neuron.Slopes.Evaluate([points[0][lane], points[1][lane]], points[2][lane], Bits);
            for (int k = 0; k < expected.Length; k++)
            {
                Assert.True(outputs[k].Lane(lane, Bits).Contains(expected[k]));
                Assert.True(outputs[k].Radius <= Magnitude.PowerOfTwo(limbs == 6 ? -90 : 8 - 21 * (limbs - 1)));
            }
        }
    }

    [Property(Replay = Seed, MaxTest = 200)]
    public void AJointTapeGivesExactlyWhatItsTapesGive(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Disc[] state = [DrawDisc(random), DrawDisc(random)];
        Disc time = DrawDisc(random);
        Disc[] slopes = new Disc[2];
        Disc[] second = new Disc[Neuron.Hessian.Outputs.Length];

        Neuron.SlopesAndHessian.Evaluate(state, time, Neuron.SlopesAndHessian.NewRegisters(), slopes, second);

        foreach ((Tape tape, Disc[] joint) in new[] { (Neuron.Slopes, slopes), (Neuron.Hessian, second) })
        {
            var own = new Disc[joint.Length];
            tape.Evaluate(state, time, new Disc[tape.Instructions.Length], own);
            Assert.Equal(own.Select(disc => disc.Parts), joint.Select(disc => disc.Parts));
        }
    }

    [Theory]
    [InlineData(-5000)]
    [InlineData(-320)]
    [InlineData(-290)]
    [InlineData(290)]
    [InlineData(5000)]
    public void ValuesBeyondPairsKeepTheirDigitsInLimbs(int exponent)
    {
        Ball x = Ball.Parse("0.7", Bits).ScaleByPowerOfTwo(exponent);
        var state = new PackedVector(3);
        state.Set(x, 6);
        var evaluator = new PackedEvaluator(Compile("x'=1/x^2").Slopes, 3);

        evaluator.Evaluate([state], null, 5);

        Ball result = evaluator.Output(0).Lane(2, Bits);
        Assert.True(result.Contains(1 / (x * x)) && result.ProvedDigits >= 18);
    }

    [Property(Replay = Seed, MaxTest = 60)]
    public void ABatchOfDiscsIsAsGoodAsOneAtATime(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        Tape tape = random.Next(2) == 0 ? Neuron.Jacobian : Compile("x'=atan(x*t)/y\ny'=exp(-400*x)+asin(y/3)").Slopes;
        int points = random.Next(1, 40);
        int count = tape.Outputs.Length;
        Disc[] states = [.. Enumerable.Range(0, 2 * points).Select(_ => DrawDisc(random))];
        Disc[] times = [.. Enumerable.Range(0, points).Select(_ => DrawDisc(random))];
        var results = new Disc[points * count];
        var batch = new DiscBatch(tape);

        Assert.Equal(0, Allocation.WhenWarm(() => batch.Evaluate(states, times, results)));

        for (int point = 0; point < points; point++)
        {
            var alone = new Disc[count];
            tape.Evaluate(states.AsSpan(2 * point, 2), times[point], new Disc[tape.Instructions.Length], alone);
            Ball[] exact = tape.Evaluate([End(states[2 * point]), End(states[2 * point + 1])], End(times[point]), Bits);
            for (int k = 0; k < count; k++)
            {
                Disc result = results[point * count + k];
                Magnitude rounding = (Magnitude.One + alone[k].UpperMagnitude).ScaleByPowerOfTwo(-36);
                Assert.Equal(alone[k].IsFinite, result.IsFinite);
                Assert.True(!result.IsFinite || (exact[k].IsFinite && result.ToBall().Overlaps(exact[k])));
                Assert.True(result.Radius <= alone[k].Radius.ScaleByPowerOfTwo(2) + rounding);
            }
        }
    }

    private static CompiledSystem Compile(string text) => Problem.Parse(text).Compile();

    private static Ball[] Draw(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => Ball.FromRational(new Rational(2 * random.Next(-500, 500) + 1, 997), Bits)),
        ];

    private static Disc DrawDisc(Random random) =>
        Disc.Create(
            4 * random.NextDouble() - 2,
            random.Next(12) == 0 ? -900 : 0,
            random.Next(4) == 0 ? Magnitude.Zero : Magnitude.PowerOfTwo(-random.Next(0, 50))
        );

    private static Ball End(Disc x) => Ball.Exact(x.ToBall().Midpoint, 1200) + Ball.Exact(x.Radius.ToBigFloat(), 1200);
}
