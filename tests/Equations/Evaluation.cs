using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Equations.Tests;

internal static class Evaluation
{
    public const int Bits = 300;

    public static Ball[] At(this Tape tape, Rational time, params Rational[] state) =>
        tape.Evaluate([.. state.Select(value => Ball.FromRational(value, Bits))], Ball.FromRational(time, Bits), Bits);

    public static Disc[] OnDiscs(this Tape tape, params double[] state)
    {
        var outputs = new Disc[tape.Outputs.Length];
        tape.Evaluate([.. state.Select(Disc.FromDouble)], Disc.Zero, new Disc[tape.Instructions.Length], outputs);
        return outputs;
    }

    /// <summary>The slopes at the start.</summary>
    public static Ball[] FirstSlopes(this Problem problem) =>
        problem
            .Compile()
            .Slopes.Evaluate(problem.Compile().InitialValues(Bits), Ball.FromRational(problem.StartTime, Bits), Bits);

    /// <summary>Asserts that each ball is tiny and holds its fraction, given as a list such as "1 8/3".</summary>
    public static void AssertExactly(string fractions, Ball[] balls)
    {
        Rational[] expected = [.. fractions.Split(' ').Select(Rational.Parse)];
        Assert.Equal(expected.Length, balls.Length);
        Assert.All(balls, (ball, index) =>
            Assert.True(
                ball.Contains(expected[index]) && ball.Radius < Magnitude.One.ScaleByPowerOfTwo(-Bits / 2),
                $"{ball} is not {expected[index]}"
            )
        );
    }
}
