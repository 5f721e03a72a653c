using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Galerkin.Search;

/// <summary>The functions that real models call most, in unproved doubles on whole registers. Each takes argument × factor.</summary>
internal static class RoughFunctions
{
    // An exponential saturates beyond this argument.
    private const double LargestArgument = 700;

    // Below this size E_n is summed as a series, whose terms after these are under 2^-53.
    private const double SeriesReach = 0.5;
    private const int SeriesTerms = 15;

    // Above this size tanh = 1 − 2/(e^2x + 1) loses under two bits.
    private const double LeastTanhArgument = 0.25;

    private static readonly double[][] ExprelSeries = [Series(0), Series(1), Series(2)];

    /// <summary>exp(x + shift).</summary>
    [MethodImpl(Simd.Kernel)]
    public static void Exp(Span<double> result, ReadOnlySpan<double> argument, double factor, double shift)
    {
        Span<Vector<double>> results = Registers(result);
        ReadOnlySpan<Vector<double>> arguments = Registers(argument);
        for (int k = 0; k < results.Length; k++)
        {
            results[k] = Exp(arguments[k] * factor + Vector.Create(shift));
        }
    }

    [MethodImpl(Simd.Kernel)]
    public static double Largest(ReadOnlySpan<double> argument, double factor)
    {
        Vector<double> tops = Vector.Create(double.MinValue);
        foreach (Vector<double> values in Registers(argument))
        {
            tops = Vector.MaxNative(tops, values * factor);
        }

        double largest = tops[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, tops[lane]);
        }

        return largest;
    }

    /// <summary>Returns false if the operation has no form on registers.</summary>
    [MethodImpl(Simd.Kernel)]
    public static bool TryApply(Operation operation, Span<double> result, ReadOnlySpan<double> argument, double factor)
    {
        Span<Vector<double>> results = Registers(result);
        ReadOnlySpan<Vector<double>> arguments = Registers(argument);
        Vector<double> one = Vector<double>.One;
        for (int k = 0; k < results.Length; k++)
        {
            Vector<double> x = arguments[k] * factor;
            switch (operation)
            {
                case Operation.Logistic:
                    results[k] = one / (one + Exp(-x));
                    break;
                case Operation.Log:
                    results[k] = Vector.Log(x);
                    break;
                case Operation.Cosh:
                    Vector<double> half = Exp(Vector.Abs(x)) * 0.5;
                    results[k] = half + Vector.Create(0.25) / half;
                    break;
                case Operation.Tanh:
                    results[k] = Tanh(x);
                    break;
                case Operation.Exprel or Operation.ExprelSlope or Operation.ExprelCurvature:
                    results[k] = Exprel(x, operation - Operation.Exprel);
                    break;
                default:
                    return false;
            }
        }

        return true;
    }

    private static Span<Vector<double>> Registers(Span<double> lanes) =>
        MemoryMarshal.Cast<double, Vector<double>>(lanes);

    private static ReadOnlySpan<Vector<double>> Registers(ReadOnlySpan<double> lanes) =>
        MemoryMarshal.Cast<double, Vector<double>>(lanes);

    // The series is summed in pairs of terms, since a chain of twelve would leave the processor waiting.
    [MethodImpl(Lane.Inline)]
    private static Vector<double> Exp(Vector<double> x)
    {
        Vector<double> limit = Lane.All(LargestArgument);
        Vector<double> bounded = Vector.MaxNative(Vector.MinNative(x, limit), -limit);
        (Vector<double> twos, Vector<long> exponent) = Lane.Nearest(bounded, 1 / Disc.LogTwoHigh);
        Vector<double> t = Lane.Fused(
            twos,
            Lane.All(-Disc.LogTwoLow),
            Lane.Fused(twos, Lane.All(-Disc.LogTwoHigh), bounded)
        );
        Vector<double> square = t * t;
        Vector<double> sum = Line(1.0 / 479001600, 1.0 / 6227020800, t);
        sum = Lane.Fused(sum, square, Line(1.0 / 3628800, 1.0 / 39916800, t));
        sum = Lane.Fused(sum, square, Line(1.0 / 40320, 1.0 / 362880, t));
        sum = Lane.Fused(sum, square, Line(1.0 / 720, 1.0 / 5040, t));
        sum = Lane.Fused(sum, square, Line(1.0 / 24, 1.0 / 120, t));
        sum = Lane.Fused(sum, square, Line(1.0 / 2, 1.0 / 6, t));
        sum = Lane.Fused(sum, square, t) + Vector<double>.One;
        return Vector.ConditionalSelect(Vector.Equals(x, x), sum * Lane.PowerOfTwo(exponent), x);
    }

    [MethodImpl(Lane.Inline)]
    private static Vector<double> Line(double constant, double slope, Vector<double> t) =>
        Lane.Fused(t, Lane.All(slope), Lane.All(constant));

    [MethodImpl(Lane.Inline)]
    private static Vector<double> Tanh(Vector<double> x)
    {
        Vector<double> two = Vector.Create(2.0);
        Vector<long> isSmall = Vector.LessThan(Vector.Abs(x), Vector.Create(LeastTanhArgument));
        Vector<double> large = Vector<double>.One - two / (Exp(x + x) + Vector<double>.One);
        if (isSmall == Vector<long>.Zero)
        {
            return large;
        }

        Vector<double> growth = (x + x) * Sum(ExprelSeries[0], x + x);
        return Vector.ConditionalSelect(isSmall, growth / (growth + two), large);
    }

    [MethodImpl(Lane.Inline)]
    private static Vector<double> Exprel(Vector<double> x, int order)
    {
        Vector<double> power = Exp(x);
        Vector<double> inverse = Vector<double>.One / x;
        Vector<double> value = (power - Vector<double>.One) * inverse;
        for (int n = 1; n <= order; n++)
        {
            value = (power - value * n) * inverse;
        }

        Vector<long> isSmall = Vector.LessThan(Vector.Abs(x), Vector.Create(SeriesReach));
        return isSmall == Vector<long>.Zero
            ? value
            : Vector.ConditionalSelect(isSmall, Sum(ExprelSeries[order], x), value);
    }

    private static Vector<double> Sum(double[] series, Vector<double> x)
    {
        Vector<double> sum = default;
        for (int k = series.Length - 1; k >= 0; k--)
        {
            sum = sum * x + Vector.Create(series[k]);
        }

        return sum;
    }

    /// <summary>1 / (k! (order + k + 1)).</summary>
    private static double[] Series(int order)
    {
        double[] series = new double[SeriesTerms];
        double factorial = 1;
        for (int k = 0; k < series.Length; k++)
        {
            series[k] = 1 / (factorial * (order + k + 1));
            factorial *= k + 1;
        }

        return series;
    }
}
