using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;

namespace Certode.Galerkin.Search;

/// <summary>Runs a tape at all nodes in unproved doubles. A result's exponent is about the size of the terms that made it.</summary>
internal sealed class LaneEvaluator
{
    private const double Ln2 = 0.6931471805599453;

    // Below 2^-30 an odd function with slope 1 equals its argument to double precision.
    private const int NegligibleExponent = -30;

    // A value with a smaller exponent fits a plain double.
    private const int OrdinaryExponent = 900;

    // Beyond this argument an exponential needs an exponent of its own.
    private const double LargeArgument = 300;

    private readonly Tape tape;
    private readonly ScaledLanes registers;
    private readonly int lanes;

    public LaneEvaluator(Tape tape, int lanes)
    {
        this.tape = tape;
        this.lanes = lanes;

        // The lanes that pad a row repeat its first, so that whole registers can be taken.
        registers = new ScaledLanes(tape.Instructions.Length, Simd.Pad(lanes));
        Ball[] constants = tape.Constants(64);
        for (int index = 0; index < tape.Instructions.Length; index++)
        {
            if (tape.Instructions[index].Operation == Operation.Constant)
            {
                Ball constant = constants[tape.Instructions[index].Left];
                long exponent = constant.Midpoint.IsZero ? 0 : constant.Midpoint.Top;
                registers.Fill(index, constant.IsFinite ? constant.Midpoint.ToDouble(exponent) : double.NaN, exponent);
            }
        }
    }

    public ReadOnlySpan<double> Output(int index) => registers[tape.Outputs[index]][..lanes];

    public long OutputExponent(int index) => registers.Exponents[tape.Outputs[index]];

    [MethodImpl(Simd.Kernel)]
    public void Evaluate(ScaledLanes state, ScaledLanes time)
    {
        Instruction[] instructions = tape.Instructions;
        long[] exponents = registers.Exponents;
        Span<Vector<double>> all = MemoryMarshal.Cast<double, Vector<double>>(registers.Values.AsSpan());
        int width = registers.Stride / Vector<double>.Count;
        for (int index = 0; index < instructions.Length; index++)
        {
            (Operation operation, int left, int right) = instructions[index];
            if (operation <= Operation.Time)
            {
                if (operation != Operation.Constant)
                    Load(index, operation == Operation.Time ? time : state, operation == Operation.Time ? 0 : left);
                continue;
            }

            Span<Vector<double>> result = all.Slice(index * width, width);
            Span<Vector<double>> a = all.Slice(left * width, width);
            Span<Vector<double>> b = all.Slice(right * width, width);
            long exponent;
            switch (operation)
            {
                case Operation.Add or Operation.Subtract:
                    exponent = Math.Max(exponents[left], exponents[right]);
                    double first = ScaledLanes.Power(exponents[left] - exponent);
                    double second = ScaledLanes.Power(exponents[right] - exponent);
                    second = operation == Operation.Add ? second : -second;
                    for (int k = 0; k < result.Length; k++)
                        result[k] = a[k] * first + b[k] * second;
                    break;
                case Operation.Multiply or Operation.Square:
                    exponent = exponents[left] + exponents[right];
                    for (int k = 0; k < result.Length; k++)
                        result[k] = a[k] * b[k];
                    break;
                case Operation.Negate:
                    exponent = exponents[left];
                    for (int k = 0; k < result.Length; k++)
                        result[k] = -a[k];
                    break;
                case Operation.Reciprocal:
                    exponent = -exponents[left];
                    for (int k = 0; k < result.Length; k++)
                        result[k] = Vector<double>.One / a[k];
                    break;
                default:
                    exponent = Apply(operation, registers[index], left, right);
                    break;
            }

            exponents[index] = Math.Min(Math.Max(exponent, ScaledLanes.Vanishing), -ScaledLanes.Vanishing);
        }
    }

    private void Load(int index, ScaledLanes source, int row)
    {
        Span<double> target = registers[index];
        source[row].CopyTo(target);
        for (int lane = lanes; lane < target.Length; lane++)
        {
            target[lane] = target[0];
        }

        registers.Exponents[index] = source.Exponents[row];
    }

    private static long Exponential(Span<double> result, ReadOnlySpan<double> argument, double factor)
    {
        double largest = RoughFunctions.Largest(argument, factor);
        long exponent = (long)Math.Clamp(largest / Ln2, ScaledLanes.Vanishing, -ScaledLanes.Vanishing);
        RoughFunctions.Exp(result, argument, factor, -exponent * Ln2);

        return exponent;
    }

    private long Apply(Operation operation, Span<double> result, int left, int right)
    {
        ReadOnlySpan<double> a = registers[left],
            b = registers[right];
        long first = registers.Exponents[left],
            second = registers.Exponents[right],
            larger = Math.Max(first, second);
        switch (operation)
        {
            case Operation.Logistic when a[0] * ScaledLanes.Power(first) < -LargeArgument:
                return SmallLogistic(result, a, ScaledLanes.Power(first));
            case Operation.Exp:
                return Exponential(result, a, ScaledLanes.Power(first));
            case Operation.Sin
            or Operation.Tan
            or Operation.Asin
            or Operation.Atan
            or Operation.Sinh
            or Operation.Tanh when first < 2 * NegligibleExponent && LaneMath.Peak(a) < 1L << -NegligibleExponent:
                a.CopyTo(result);
                return first;
            case Operation.Sinh or Operation.Cosh when LaneMath.Peak(a) * ScaledLanes.Power(first) > LargeArgument:
                return LargeHyperbolic(result, a, ScaledLanes.Power(first), operation == Operation.Sinh);
            case Operation.Exprel
            or Operation.ExprelSlope
            or Operation.ExprelCurvature when a[0] * ScaledLanes.Power(first) > LargeArgument:
                return LargeExprel(result, a, ScaledLanes.Power(first), operation - Operation.Exprel);
        }

        double factor = ScaledLanes.Power(first);
        bool isOrdinary = operation != Operation.Log || Math.Abs(first) < OrdinaryExponent;
        if (isOrdinary && RoughFunctions.TryApply(operation, result, a, factor))
        {
            return 0;
        }

        for (int i = 0; i < lanes; i++)
        {
            result[i] = operation switch
            {
                Operation.Sqrt => Math.Sqrt(a[i] * (1 + (first & 1))),
                Operation.Log => Math.Log(a[i]) + first * Ln2,
                Operation.Atan2 => Math.Atan2(
                    a[i] * ScaledLanes.Power(first - larger),
                    b[i] * ScaledLanes.Power(second - larger)
                ),
                _ => RoughArithmetic.Apply(operation, a[i] * factor, 0),
            };
        }

        result[lanes..].Fill(result[0]);
        return operation == Operation.Sqrt ? first >> 1 : 0;
    }

    private static long SmallLogistic(Span<double> result, ReadOnlySpan<double> argument, double factor)
    {
        long exponent = Exponential(result, argument, factor);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] =
                exponent < 0
                    ? result[i] / (1 + Math.Exp(argument[i] * factor))
                    : 1 / (1 + Math.Exp(-argument[i] * factor));
        }

        return Math.Min(exponent, 0);
    }

    private static long LargeExprel(Span<double> result, ReadOnlySpan<double> argument, double factor, int order)
    {
        long exponent = Exponential(result, argument, factor);
        for (int i = 0; i < result.Length; i++)
        {
            double inverse = 1 / (argument[i] * factor);
            result[i] *= inverse * (1 - order * inverse * (1 - (order - 1) * inverse));
        }

        return exponent;
    }

    private static long LargeHyperbolic(Span<double> result, ReadOnlySpan<double> argument, double factor, bool isOdd)
    {
        double sign = Math.CopySign(1, argument[0]);
        long exponent = Exponential(result, argument, sign * factor);
        for (int i = 0; isOdd && i < result.Length; i++)
        {
            result[i] *= sign;
        }

        return exponent - 1;
    }
}
