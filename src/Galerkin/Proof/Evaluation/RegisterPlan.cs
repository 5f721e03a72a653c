using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Proof.Evaluation;

/// <summary>Assigns a tape's computed values to few registers, so that a long tape stays in the cache.</summary>
internal sealed class RegisterPlan
{
    /// <summary>Marks an instruction without a register or without a partner.</summary>
    public const int None = -1;

    public RegisterPlan(Tape tape)
    {
        Instruction[] instructions = tape.Instructions;
        Partners = FindPartners(instructions);
        int[] lastUse = FindLastUses(tape);
        Registers = new int[instructions.Length];
        Array.Fill(Registers, None);
        var free = new int[instructions.Length];
        int freeCount = 0;
        for (int index = 0; index < instructions.Length; index++)
        {
            if (!instructions[index].HasOperands)
                continue;
            if (Registers[index] == None)
                Registers[index] = Take();
            if (Partners[index] > index)
                Registers[Partners[index]] = Take();

            (_, int left, int right) = instructions[index];
            if (lastUse[left] == index && Registers[left] != None)
                free[freeCount++] = Registers[left];
            if (lastUse[right] == index && Registers[right] != None && right != left)
                free[freeCount++] = Registers[right];
        }

        int Take() => freeCount > 0 ? free[--freeCount] : Count++;
    }

    /// <summary>How many registers are used.</summary>
    public int Count { get; private set; }

    /// <summary>The register of each instruction that has operands.</summary>
    public int[] Registers { get; }

    /// <summary>
    /// For a sine, the cosine of the same value and the reverse; likewise for sinh and cosh. The earlier computes both.
    /// </summary>
    public int[] Partners { get; }

    private static int[] FindLastUses(Tape tape)
    {
        var lastUse = new int[tape.Instructions.Length];
        for (int index = 0; index < lastUse.Length; index++)
        {
            Instruction instruction = tape.Instructions[index];
            if (instruction.HasOperands)
                lastUse[instruction.Left] = lastUse[instruction.Right] = index;
        }

        foreach (int output in tape.Outputs)
            lastUse[output] = int.MaxValue;
        return lastUse;
    }

    private static int[] FindPartners(Instruction[] instructions)
    {
        int[] partners = new int[instructions.Length],
            waiting = new int[2 * instructions.Length];
        Array.Fill(partners, None);
        Array.Fill(waiting, None);
        for (int index = 0; index < instructions.Length; index++)
        {
            (Operation operation, int operand, _) = instructions[index];
            if (operation is not (Operation.Sin or Operation.Cos or Operation.Sinh or Operation.Cosh))
                continue;
            ref int earlier = ref waiting[(2 * operand) + (operation is Operation.Sin or Operation.Cos ? 0 : 1)];
            if (earlier != None && instructions[earlier].Operation != operation)
                (partners[index], partners[earlier], earlier) = (earlier, index, None);
            else
                earlier = index;
        }

        return partners;
    }
}
