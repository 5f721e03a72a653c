using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Equations.Proof.Tapes;

namespace Certode.Galerkin.Search;

/// <summary>The functions that real models call most, in unproved doubles on whole registers. Each takes argument × factor.</summary>
internal static class RoughFunctions
{
    // Below this size E_n is summed as a series, whose terms after these are under 2^-53.
    private const double SeriesReach = 0.5;
    private const int SeriesTerms = 15;

    // Above this size tanh = 1 − 2/(e^2x + 1) loses under two bits.
    private const double LeastTanhArgument = 0.25;

    private static readonly double[][] ExprelSeries = [Series(0), Series(1), Series(2)];

    /// <summary>exp(x + shift).</summary>
    public static void Exp(Span<double> result, ReadOnlySpan<double> argument, double factor, double shift)
    {
        Span<Vector256<double>> results = Registers(result);
        ReadOnlySpan<Vector256<double>> arguments = Registers(argument);
        for (int k = 0; k < results.Length; k++)
        {
            results[k] = Vector256.Exp(arguments[k] * factor + Vector256.Create(shift));
        }

        for (int i = 4 * results.Length; i < result.Length; i++)
        {
            result[i] = Math.Exp(argument[i] * factor + shift);
        }
    }

    /// <summary>Sets as many leading lanes as fill whole registers, if the operation has a form on them, and returns how many.</summary>
    public static int Apply(Operation operation, Span<double> result, ReadOnlySpan<double> argument, double factor)
    {
        Span<Vector256<double>> results = Registers(result);
        ReadOnlySpan<Vector256<double>> arguments = Registers(argument);
        Vector256<double> one = Vector256<double>.One;
        for (int k = 0; k < results.Length; k++)
        {
            Vector256<double> x = arguments[k] * factor;
            switch (operation)
            {
                case Operation.Reciprocal:
                    results[k] = one / x;
                    break;
                case Operation.Logistic:
                    results[k] = one / (one + Vector256.Exp(-x));
                    break;
                case Operation.Log:
                    results[k] = Vector256.Log(x);
                    break;
                case Operation.Cosh:
                    Vector256<double> half = Vector256.Exp(Vector256.Abs(x)) * 0.5;
                    results[k] = half + Vector256.Create(0.25) / half;
                    break;
                case Operation.Tanh:
                    results[k] = Tanh(x);
                    break;
                case Operation.Exprel or Operation.ExprelSlope or Operation.ExprelCurvature:
                    results[k] = Exprel(x, operation - Operation.Exprel);
                    break;
                default:
                    return 0;
            }
        }

        return 4 * results.Length;
    }

    private static Span<Vector256<double>> Registers(Span<double> lanes) =>
        MemoryMarshal.Cast<double, Vector256<double>>(lanes);

    private static ReadOnlySpan<Vector256<double>> Registers(ReadOnlySpan<double> lanes) =>
        MemoryMarshal.Cast<double, Vector256<double>>(lanes);

    private static Vector256<double> Tanh(Vector256<double> x)
    {
        Vector256<double> two = Vector256.Create(2.0);
        Vector256<double> isSmall = Vector256.LessThan(Vector256.Abs(x), Vector256.Create(LeastTanhArgument));
        Vector256<double> large = Vector256<double>.One - two / (Vector256.Exp(x + x) + Vector256<double>.One);
        if (isSmall.AsInt64() == Vector256<long>.Zero)
        {
            return large;
        }

        Vector256<double> growth = (x + x) * Sum(ExprelSeries[0], x + x);
        return Vector256.ConditionalSelect(isSmall, growth / (growth + two), large);
    }

    private static Vector256<double> Exprel(Vector256<double> x, int order)
    {
        Vector256<double> power = Vector256.Exp(x);
        Vector256<double> inverse = Vector256<double>.One / x;
        Vector256<double> value = (power - Vector256<double>.One) * inverse;
        for (int n = 1; n <= order; n++)
        {
            value = (power - value * n) * inverse;
        }

        Vector256<double> isSmall = Vector256.LessThan(Vector256.Abs(x), Vector256.Create(SeriesReach));
        return isSmall.AsInt64() == Vector256<long>.Zero
            ? value
            : Vector256.ConditionalSelect(isSmall, Sum(ExprelSeries[order], x), value);
    }

    private static Vector256<double> Sum(double[] series, Vector256<double> x)
    {
        Vector256<double> sum = default;
        for (int k = series.Length - 1; k >= 0; k--)
        {
            sum = sum * x + Vector256.Create(series[k]);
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
