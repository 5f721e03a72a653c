using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// Runs a tape at up to <see cref="Lanes"/> points at once, on enclosures of ordinary size (docs/internals/lanes.md).
/// It owns scratch, so it serves one thread.
/// </summary>
internal abstract class LaneProgram<T>
    where T : struct, ILaneBalls<T>
{
    /// <summary>
    /// Enough registers to hide the latency of an operation, and few enough for a tape to stay in the cache.
    /// </summary>
    private const int Registers = 4;

    private const int ConstantBits = 128;

    private readonly Instruction[] instructions;
    private readonly T[] values;

    protected LaneProgram(Tape tape)
    {
        instructions = tape.Instructions;
        values = new T[instructions.Length * Registers];
        Ball[] constants = tape.Constants(ConstantBits);
        List<int> inputs = [];
        for (int index = 0; index < instructions.Length; index++)
        {
            if (instructions[index].Operation == Operation.Constant)
            {
                Row(index).Fill(T.FromBall(constants[instructions[index].Left]));
            }
            else if (!instructions[index].HasOperands)
            {
                inputs.Add(index);
            }
        }

        Inputs = [.. inputs];
    }

    protected static int Lanes => Registers * Vector<double>.Count;

    /// <summary>The instructions that read a variable or the time. Their rows are filled before each run.</summary>
    protected int[] Inputs { get; }

    /// <summary>The value of an instruction at each point.</summary>
    protected Span<T> Row(int instruction) => values.AsSpan(instruction * Registers, Registers);

    /// <summary>Computes the first so many lanes of every row. The rest of their last register means nothing.</summary>
    [MethodImpl(Simd.Kernel)]
    protected void Run(int lanes)
    {
        int registers = (lanes + Vector<double>.Count - 1) / Vector<double>.Count;
        for (int index = 0; index < instructions.Length; index++)
        {
            (Operation operation, int left, int right) = instructions[index];
            if (operation <= Operation.Time)
            {
                continue;
            }

            Span<T> result = Row(index)[..registers];
            Span<T> x = Row(left);
            Span<T> y = Row(right);
            switch (operation)
            {
                case Operation.Add:
                    for (int k = 0; k < result.Length; k++)
                        result[k] = x[k] + y[k];
                    break;
                case Operation.Subtract:
                    for (int k = 0; k < result.Length; k++)
                        result[k] = x[k] - y[k];
                    break;
                case Operation.Multiply or Operation.Square:
                    for (int k = 0; k < result.Length; k++)
                        result[k] = x[k] * y[k];
                    break;
                case Operation.Negate:
                    for (int k = 0; k < result.Length; k++)
                        result[k] = -x[k];
                    break;
                default:
                    Apply(operation, result, x);
                    Recover(operation, result, x, y, lanes);
                    break;
            }
        }
    }

    /// <summary>May find by other means the lanes that a function has lost.</summary>
    protected virtual void Recover(Operation operation, Span<T> result, Span<T> x, Span<T> y, int lanes) { }

    /// <summary>An operation that has no form on lanes loses them all.</summary>
    [MethodImpl(Simd.Kernel)]
    private static void Apply(Operation operation, Span<T> result, ReadOnlySpan<T> operand)
    {
        for (int k = 0; k < result.Length; k++)
        {
            ref readonly T x = ref operand[k];
            result[k] = operation switch
            {
                Operation.Reciprocal => T.Reciprocal(x),
                Operation.Sqrt => T.Sqrt(x),
                Operation.Exp => LaneFunctions.Exp(x),
                Operation.Log => LaneFunctions.Log(x),
                Operation.Sin => LaneFunctions.Sin(x, quarters: 0),
                Operation.Cos => LaneFunctions.Sin(x, quarters: 1),
                Operation.Tan => LaneFunctions.Tan(x),
                Operation.Sinh => LaneFunctions.Sinh(x),
                Operation.Cosh => LaneFunctions.Cosh(x),
                Operation.Tanh => LaneFunctions.Tanh(x),
                Operation.Softplus => LaneFunctions.Softplus(x),
                Operation.Logistic => LaneFunctions.Logistic(x),
                Operation.Exprel or Operation.ExprelSlope or Operation.ExprelCurvature => T.Exprel(
                    x,
                    operation - Operation.Exprel
                ),
                _ => x.Where(Vector<long>.Zero),
            };
        }
    }
}
