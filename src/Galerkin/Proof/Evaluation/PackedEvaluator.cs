using System.Diagnostics;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Proof.Evaluation;

/// <summary>
/// Encloses a tape's outputs at all nodes at once. An operation that may be undefined gives an infinite radius.
/// The result depends on the arguments alone. This owns scratch, so it serves one thread.
/// </summary>
internal sealed class PackedEvaluator
{
    private readonly Tape tape;
    private readonly int count;
    private readonly int[] partners;
    private readonly PackedVector[] values;
    private readonly PackedVector[] outputs;
    private readonly PackedVector[]?[] constantsByRung = new PackedVector[PrecisionLadder.Rungs][];
    private readonly bool suitsPairs;
    private PackedFunctions? functions;
    private PairEvaluator? pairs;

    public PackedEvaluator(Tape tape, int count)
    {
        suitsPairs = PairEvaluator.Suits(tape);
        var plan = new RegisterPlan(tape);
        (this.tape, this.count, partners) = (tape, count, plan.Partners);
        PackedVector[] registers = PackedVector.Registers(plan.Count, count);
        values = new PackedVector[tape.Instructions.Length];
        for (int index = 0; index < values.Length; index++)
        {
            if (plan.Registers[index] != RegisterPlan.None)
                values[index] = registers[plan.Registers[index]];
        }

        var isClaimed = new bool[values.Length];
        outputs = new PackedVector[tape.Outputs.Length];
        for (int k = 0; k < outputs.Length; k++)
        {
            int index = tape.Outputs[k];
            outputs[k] =
                tape.Instructions[index].HasOperands && !isClaimed[index] ? values[index] : new PackedVector(count);
            isClaimed[index] = true;
        }
    }

    /// <summary>Ends an evaluation with an exception.</summary>
    public CancellationToken Cancellation { get; init; }

    private PackedFunctions Functions => functions ??= new PackedFunctions(count) { Cancellation = Cancellation };

    /// <summary>An output of the last evaluation. Each has a register of its own, which the caller may overwrite.</summary>
    public PackedVector Output(int index) => outputs[index];

    /// <summary>Runs the tape, keeping so many limbs of each value. The time may be null if the tape does not use it.</summary>
    public void Evaluate(ReadOnlySpan<PackedVector> state, PackedVector? time, int limbs)
    {
        if (suitsPairs && limbs <= PairEvaluator.MostLimbs)
        {
            pairs ??= new PairEvaluator(tape, count);
            if (pairs.TryEvaluate(state, time, outputs, limbs))
                return;
        }

        EvaluateInLimbs(state, time, limbs);
    }

    private void EvaluateInLimbs(ReadOnlySpan<PackedVector> state, PackedVector? time, int limbs)
    {
        Instruction[] instructions = tape.Instructions;
        PackedVector[] constants = Constants(PrecisionLadder.RungFor(limbs));
        for (int index = 0; index < instructions.Length; index++)
        {
            Cancellation.ThrowIfCancellationRequested();
            (Operation operation, int left, int right) = instructions[index];
            switch (operation)
            {
                case Operation.Constant:
                    values[index] = constants[index];
                    break;
                case Operation.Variable:
                    values[index] = state[left];
                    break;
                case Operation.Time:
                    values[index] = time ?? throw new ArgumentNullException(nameof(time));
                    break;
                case Operation.Add:
                    values[index].SetSum(values[left], values[right], limbs);
                    break;
                case Operation.Subtract:
                    values[index].SetDifference(values[left], values[right], limbs);
                    break;
                case Operation.Multiply or Operation.Square:
                    values[index].SetProduct(values[left], values[right], limbs);
                    break;
                case Operation.Negate:
                    values[index].SetMultiple(values[left], -1, limbs);
                    break;
                default:
                    Apply(operation, index, values[left], values[right], limbs);
                    break;
            }
        }

        for (int k = 0; k < outputs.Length; k++)
        {
            if (outputs[k] != values[tape.Outputs[k]])
                outputs[k].Set(values[tape.Outputs[k]], limbs);
        }
    }

    private void Apply(Operation operation, int index, PackedVector x, PackedVector y, int limbs)
    {
        int other = partners[index];
        if (other != RegisterPlan.None && other < index)
            return;
        PackedVector result = values[index];
        PackedVector? partner = other == RegisterPlan.None ? null : values[other];
        switch (operation)
        {
            case Operation.Reciprocal:
                Functions.Reciprocal(result, x, limbs);
                break;
            case Operation.Sqrt:
                Functions.Sqrt(result, x, limbs);
                break;
            case Operation.Exp:
                Functions.Exp(result, x, limbs);
                break;
            case Operation.Log:
                Functions.Log(result, x, limbs);
                break;
            case Operation.Sin:
                Functions.SinCos(result, partner, x, limbs);
                break;
            case Operation.Cos:
                Functions.SinCos(partner, result, x, limbs);
                break;
            case Operation.Tan:
                Functions.Tan(result, x, limbs);
                break;
            case Operation.Asin:
                Functions.Asin(result, x, limbs);
                break;
            case Operation.Acos:
                Functions.Acos(result, x, limbs);
                break;
            case Operation.Atan:
                Functions.Atan(result, x, limbs);
                break;
            case Operation.Atan2:
                Functions.Atan2(result, x, y, limbs);
                break;
            case Operation.Sinh:
                Functions.SinhCosh(result, partner, x, limbs);
                break;
            case Operation.Cosh:
                Functions.SinhCosh(partner, result, x, limbs);
                break;
            case Operation.Logistic:
                Functions.Logistic(result, x, limbs);
                break;
            case Operation.Softplus:
                Functions.Softplus(result, x, limbs);
                break;
            case Operation.Tanh:
                Functions.Tanh(result, x, limbs);
                break;
            case Operation.Exprel or Operation.ExprelSlope or Operation.ExprelCurvature:
                Functions.Exprel(result, x, operation - Operation.Exprel, limbs);
                break;
            default:
                throw new UnreachableException();
        }
    }

    /// <summary>The register of each constant instruction.</summary>
    private PackedVector[] Constants(int rung)
    {
        if (constantsByRung[rung] is { } known)
            return known;
        int limbs = PrecisionLadder.Limbs(rung);
        Ball[] balls = tape.Constants(limbs * PackedVector.LimbBits);
        var constants = new PackedVector[values.Length];
        for (int index = 0; index < constants.Length; index++)
        {
            if (tape.Instructions[index].Operation != Operation.Constant)
                continue;
            constants[index] = new PackedVector(count);
            constants[index].Set(balls[tape.Instructions[index].Left], limbs);
        }

        return constantsByRung[rung] = constants;
    }
}
