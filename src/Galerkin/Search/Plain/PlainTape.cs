using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Certode.Galerkin.Search.Plain;

/// <summary>Evaluates a tape at many points at once in plain doubles, without allocating. Unproved.</summary>
internal sealed class PlainTape
{
    private const int ConstantBits = 128;

    private readonly Instruction[] instructions;
    private readonly Lanes[][] results;
    private readonly int[] computed;

    /// <summary>Binds the tape to the arrays from which every evaluation reads its arguments.</summary>
    public PlainTape(Tape tape, Lanes[][] state, Lanes[] time)
    {
        instructions = tape.Instructions;
        Ball[] constants = tape.Constants(ConstantBits);
        results =
        [
            .. instructions.Select(instruction =>
                instruction.Operation switch
                {
                    Operation.Variable => state[instruction.Left],
                    Operation.Time => time,
                    Operation.Constant =>
                    [
                        .. Enumerable.Repeat(Vector512.Create(constants[instruction.Left].ToDouble()), time.Length),
                    ],
                    _ => new Lanes[time.Length],
                }
            ),
        ];
        computed =
        [
            .. Enumerable
                .Range(0, instructions.Length)
                .Where(k =>
                    instructions[k].Operation is not (Operation.Variable or Operation.Time or Operation.Constant)
                ),
        ];
        Outputs = [.. tape.Outputs.Select(k => results[k])];
        Cost =
            computed.Sum(k =>
                instructions[k].Operation <= Operation.Square ? 1L
                : instructions[k].Operation <= Operation.Sqrt ? 4
                : 40
            ) * time.Length;
    }

    /// <summary>The values of the last evaluation, by output.</summary>
    public Lanes[][] Outputs { get; }

    /// <summary>About the vector operations in one evaluation.</summary>
    public long Cost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate()
    {
        foreach (int index in computed)
        {
            Instruction instruction = instructions[index];
            Lanes[] result = results[index],
                left = results[instruction.Left];
            switch (instruction.Operation)
            {
                case Operation.Add:
                    Apply<Sum>(result, left, results[instruction.Right]);
                    break;
                case Operation.Subtract:
                    Apply<Difference>(result, left, results[instruction.Right]);
                    break;
                case Operation.Multiply:
                    Apply<Product>(result, left, results[instruction.Right]);
                    break;
                case Operation.Square:
                    Apply<Product>(result, left, left);
                    break;
                case Operation.Atan2:
                    ApplyToEach(Operation.Atan2, result, left, results[instruction.Right]);
                    break;
                case Operation.Negate or Operation.Reciprocal or Operation.Sqrt:
                    ApplyAlgebraic(instruction.Operation, result, left);
                    break;
                default:
                    ApplyToEach(instruction.Operation, result, left, left);
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply<TOperator>(Lanes[] result, Lanes[] left, Lanes[] right)
        where TOperator : struct, IOperator
    {
        for (int k = 0; k < result.Length; k++)
        {
            result[k] = TOperator.Of(left[k], right[k]);
        }
    }

    private static void ApplyAlgebraic(Operation operation, Lanes[] result, Lanes[] operand)
    {
        for (int k = 0; k < result.Length; k++)
        {
            result[k] =
                operation == Operation.Negate ? -operand[k]
                : operation == Operation.Reciprocal ? Lanes.One / operand[k]
                : Vector512.Sqrt(operand[k]);
        }
    }

    /// <summary>Uses the scalar functions, so that the round-off is that of an ordinary solver.</summary>
    private static void ApplyToEach(Operation operation, Lanes[] result, Lanes[] left, Lanes[] right)
    {
        Span<double> values = MemoryMarshal.Cast<Lanes, double>(result.AsSpan());
        ReadOnlySpan<double> x = MemoryMarshal.Cast<Lanes, double>(left.AsSpan()),
            y = MemoryMarshal.Cast<Lanes, double>(right.AsSpan());
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = operation switch
            {
                Operation.Exp => Math.Exp(x[k]),
                Operation.Log => Math.Log(x[k]),
                Operation.Sin => Math.Sin(x[k]),
                Operation.Cos => Math.Cos(x[k]),
                Operation.Tan => Math.Tan(x[k]),
                Operation.Asin => Math.Asin(x[k]),
                Operation.Acos => Math.Acos(x[k]),
                Operation.Atan => Math.Atan(x[k]),
                Operation.Atan2 => Math.Atan2(x[k], y[k]),
                Operation.Sinh => Math.Sinh(x[k]),
                Operation.Cosh => Math.Cosh(x[k]),
                Operation.Tanh => Math.Tanh(x[k]),
                _ => RoughArithmetic.Apply(operation, x[k], y[k]),
            };
        }
    }

    private interface IOperator
    {
        static abstract Lanes Of(Lanes left, Lanes right);
    }

    private readonly struct Sum : IOperator
    {
        public static Lanes Of(Lanes left, Lanes right) => left + right;
    }

    private readonly struct Difference : IOperator
    {
        public static Lanes Of(Lanes left, Lanes right) => left - right;
    }

    private readonly struct Product : IOperator
    {
        public static Lanes Of(Lanes left, Lanes right) => left * right;
    }
}
