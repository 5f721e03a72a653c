using System.Runtime.CompilerServices;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Models;

/// <summary>
/// Upper bounds from doubles that are not negative (docs/internals/certificate.md, M1). Zero stays zero, and
/// an overflow gives infinity or NaN, which passes no check.
/// </summary>
internal static class Up
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(double left, double right) => UpperBound.Sum(left, right);

    public static double Sum(double first, double second, double third) => Sum(Sum(first, second), third);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Product(double left, double right) =>
        UpperBound.Lift(left) * UpperBound.Lift(right) * (1 + 4 * UpperBound.Unit);

    /// <summary>What so many roundings lose at most, underflow included, in sums whose terms total this size.</summary>
    public static double Rounding(int roundings, double size) =>
        UpperBound.Lift(Product((roundings + 1) * UpperBound.Unit, size));

    public static double[] Sum(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double[] sum = new double[left.Length];
        for (int index = 0; index < sum.Length; index++)
        {
            sum[index] = Sum(left[index], right[index]);
        }

        return sum;
    }

    /// <summary>Whether each entry is at most its limit, and that is finite.</summary>
    public static bool IsWithin(ReadOnlySpan<double> vector, ReadOnlySpan<double> limit)
    {
        for (int index = 0; index < vector.Length; index++)
        {
            if (!(vector[index] <= limit[index] && double.IsFinite(limit[index])))
            {
                return false;
            }
        }

        return true;
    }
}
