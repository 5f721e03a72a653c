using System.Diagnostics;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Search;

/// <summary>Formulas in plain doubles, which promise no accuracy.</summary>
internal static class RoughArithmetic
{
    /// <summary>Approximates the outputs, for guesses only.</summary>
    public static void Approximate(
        this Tape tape,
        ReadOnlySpan<double> state,
        double time,
        Span<double> scratch,
        Span<double> outputs
    )
    {
        Instruction[] instructions = tape.Instructions;
        for (int index = 0; index < instructions.Length; index++)
        {
            (Operation operation, int left, int right) = instructions[index];
            scratch[index] = operation switch
            {
                Operation.Constant => tape.RoundedConstants[left],
                Operation.Variable => state[left],
                Operation.Time => time,
                Operation.Add => scratch[left] + scratch[right],
                Operation.Subtract => scratch[left] - scratch[right],
                Operation.Multiply => scratch[left] * scratch[right],
                _ => Apply(operation, scratch[left], scratch[right]),
            };
        }

        for (int index = 0; index < tape.Outputs.Length; index++)
        {
            outputs[index] = scratch[tape.Outputs[index]];
        }
    }

    public static double Apply(Operation operation, double x, double y) =>
        operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Negate => -x,
            Operation.Square => x * x,
            Operation.Reciprocal => 1 / x,
            Operation.Sqrt => Math.Sqrt(x),
            Operation.Exp => Math.Exp(x),
            Operation.Log => Math.Log(x),
            Operation.Sin => Math.Sin(x),
            Operation.Cos => Math.Cos(x),
            Operation.Tan => Math.Tan(x),
            Operation.Asin => Math.Asin(x),
            Operation.Acos => Math.Acos(x),
            Operation.Atan => Math.Atan(x),
            Operation.Atan2 => Math.Atan2(x, y),
            Operation.Sinh => Math.Sinh(x),
            Operation.Cosh => Math.Cosh(x),
            Operation.Tanh => Math.Tanh(x),
            Operation.Softplus => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x))),
            Operation.Logistic => 1 / (1 + Math.Exp(-x)),
            >= Operation.Exprel and <= Operation.ExprelThird => Exprel(x, operation - Operation.Exprel),
            _ => throw new UnreachableException(),
        };

    private static double Exprel(double x, int order)
    {
        if (Math.Abs(x) < 0.5)
        {
            double term = 1,
                sum = 0;
            for (int k = 0; k < 16; k++)
            {
                sum += term / (order + k + 1);
                term *= x / (k + 1);
            }

            return sum;
        }

        double power = Math.Exp(x),
            value = (power - 1) / x;
        for (int n = 1; n <= order; n++)
        {
            value = (power - n * value) / x;
        }

        return value;
    }
}
