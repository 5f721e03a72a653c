using Certode.Intervals;

namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// Two tapes for discs, of which the second reuses what the first has computed. Only the same operation on the same discs is
/// shared, so each output is exactly what its own tape gives. Any number of threads may share one.
/// </summary>
internal sealed class JointTape
{
    private readonly Instruction[] instructions;
    private readonly Disc[] constants;
    private readonly int[] firstOutputs;
    private readonly int[] secondOutputs;
    private readonly int firstCount;

    public JointTape(Tape first, Tape second)
    {
        // The constants come first among the registers, and need no instruction.
        Dictionary<(double, double, long), int> places = [];
        List<Disc> distinct = [];
        foreach (Disc constant in (Disc[])[.. first.DiscConstants, .. second.DiscConstants])
        {
            if (places.TryAdd(constant.Parts, distinct.Count))
            {
                distinct.Add(constant);
            }
        }

        constants = [.. distinct];
        List<Instruction> program = [];
        Dictionary<Instruction, int> registers = [];
        firstOutputs = Append(first);
        firstCount = program.Count;
        secondOutputs = Append(second);
        instructions = [.. program];

        int[] Append(Tape tape)
        {
            int[] moved = new int[tape.Instructions.Length];
            for (int index = 0; index < moved.Length; index++)
            {
                Instruction own = tape.Instructions[index];
                moved[index] =
                    own.Operation == Operation.Constant
                        ? places[tape.DiscConstants[own.Left].Parts]
                        : Register(own.HasOperands ? new(own.Operation, moved[own.Left], moved[own.Right]) : own);
            }

            return Array.ConvertAll(tape.Outputs, output => moved[output]);
        }

        int Register(Instruction instruction)
        {
            if (registers.TryAdd(instruction, constants.Length + program.Count))
            {
                program.Add(instruction);
            }

            return registers[instruction];
        }
    }

    /// <summary>Registers for one thread.</summary>
    public Disc[] NewRegisters() => [.. constants, .. new Disc[instructions.Length]];

    /// <summary>Encloses the first tape's outputs, and the second's too if there is room for them.</summary>
    public void Evaluate(ReadOnlySpan<Disc> state, Disc time, Disc[] registers, Span<Disc> first, Span<Disc> second)
    {
        ReadOnlySpan<Instruction> program = second.IsEmpty ? instructions.AsSpan(0, firstCount) : instructions;
        Span<Disc> results = registers.AsSpan(constants.Length, program.Length);
        for (int index = 0; index < program.Length; index++)
        {
            (Operation operation, int left, int right) = program[index];
            results[index] = operation switch
            {
                Operation.Variable => state[left],
                Operation.Time => time,
                Operation.Add => registers[left] + registers[right],
                Operation.Subtract => registers[left] - registers[right],
                Operation.Multiply or Operation.Square => registers[left] * registers[right],
                Operation.Negate => -registers[left],
                _ => Arithmetic.Apply(operation, registers[left], registers[right]),
            };
        }

        Gather(registers, firstOutputs, first);
        Gather(registers, second.IsEmpty ? [] : secondOutputs, second);
    }

    private static void Gather(Disc[] registers, int[] places, Span<Disc> outputs)
    {
        for (int index = 0; index < places.Length; index++)
        {
            outputs[index] = registers[places[index]];
        }
    }
}
