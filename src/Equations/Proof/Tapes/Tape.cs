using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// A straight-line program for some functions of the state and time. Any number of threads may share one.
/// </summary>
internal sealed class Tape
{
    private const int MachineBits = 64;

    private readonly ConstantTable constants;
    private readonly Disc[] discConstants;
    private readonly double[] doubleConstants;

    public Tape(Instruction[] instructions, int[] outputs, ConstantTable constants)
    {
        Instructions = instructions;
        Outputs = outputs;
        this.constants = constants;
        foreach (Instruction instruction in instructions)
        {
            UsesTime |= instruction.Operation == Operation.Time;
        }

        Ball[] balls = constants.Enclose(MachineBits);
        discConstants = new Disc[balls.Length];
        doubleConstants = new double[balls.Length];
        for (int index = 0; index < balls.Length; index++)
        {
            discConstants[index] = Disc.FromBall(balls[index]);
            doubleConstants[index] = balls[index].ToDouble();
        }
    }

    /// <summary>The program. Scratch space for an evaluation has one entry for each instruction.</summary>
    public Instruction[] Instructions { get; }

    /// <summary>
    /// The instruction that gives each output. It may be a constant or a variable, and may serve several outputs.
    /// </summary>
    public int[] Outputs { get; }

    public bool UsesTime { get; }

    /// <summary>The line in the file of each instruction that can fail, where it has one.</summary>
    public Dictionary<int, int> Lines { get; init; } = [];

    /// <summary>The constants, enclosed in discs.</summary>
    public ReadOnlySpan<Disc> DiscConstants => discConstants;

    /// <summary>The constants, rounded to doubles.</summary>
    public ReadOnlySpan<double> RoundedConstants => doubleConstants;

    /// <summary>The constants at this precision. The array is shared and must not be changed.</summary>
    public Ball[] Constants(int bits) => constants.Enclose(bits);

    /// <summary>Encloses the outputs on complex discs. A finite output is analytic there.</summary>
    public void Evaluate(ReadOnlySpan<Disc> state, Disc time, Span<Disc> scratch, Span<Disc> outputs)
    {
        Instruction[] instructions = Instructions;
        for (int index = 0; index < instructions.Length; index++)
        {
            (Operation operation, int left, int right) = instructions[index];
            scratch[index] = operation switch
            {
                Operation.Constant => discConstants[left],
                Operation.Variable => state[left],
                Operation.Time => time,
                Operation.Add => scratch[left] + scratch[right],
                Operation.Subtract => scratch[left] - scratch[right],
                Operation.Multiply => scratch[left] * scratch[right],
                _ => Arithmetic.Apply(operation, scratch[left], scratch[right]),
            };
        }

        for (int index = 0; index < Outputs.Length; index++)
        {
            outputs[index] = scratch[Outputs[index]];
        }
    }

    /// <summary>Encloses the outputs on real balls, working with so many bits.</summary>
    public Ball[] Evaluate(Ball[] state, Ball time, int bits) => Evaluate(state, time, bits, isStrict: false);

    /// <summary>
    /// The same, where a finite output is also analytic on the closed box, as mean values and uniqueness need.
    /// </summary>
    public Ball[] EvaluateAnalytic(Ball[] state, Ball time, int bits) => Evaluate(state, time, bits, isStrict: true);

    private Ball[] Evaluate(Ball[] state, Ball time, int bits, bool isStrict)
    {
        Ball[] table = Constants(bits),
            results = new Ball[Instructions.Length],
            outputs = new Ball[Outputs.Length];
        for (int index = 0; index < results.Length; index++)
        {
            (Operation operation, int left, int right) = Instructions[index];
            results[index] = operation switch
            {
                Operation.Constant => table[left],
                Operation.Variable => state[left].WithPrecision(bits),
                Operation.Time => time.WithPrecision(bits),
                _ when isStrict && !Arithmetic.IsInterior(operation, results[left], results[right]) =>
                    Ball.Indeterminate,
                _ => Arithmetic.Apply(operation, results[left], results[right]),
            };
        }

        for (int index = 0; index < outputs.Length; index++)
        {
            outputs[index] = results[Outputs[index]];
        }

        return outputs;
    }

    /// <summary>
    /// A clause naming the first operation that fails on these discs, such as "a divisor may be zero"; null if none
    /// does.
    /// </summary>
    public string? Obstacle(ReadOnlySpan<Disc> state, Disc time)
    {
        var scratch = new Disc[Instructions.Length];
        Evaluate(state, time, scratch, new Disc[Outputs.Length]);
        for (int index = 0; index < scratch.Length; index++)
        {
            if (!scratch[index].IsFinite)
            {
                string failure = Arithmetic.Failure(Instructions[index].Operation);
                return Lines.TryGetValue(index, out int line)
                    ? FormattableString.Invariant($"{failure} on line {line}")
                    : failure;
            }
        }

        return null;
    }
}
