using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Certode.Intervals;

/// <summary>The operations of <see cref="UpperBound"/> on each entry of a span. A result may be an operand.</summary>
internal static class Entrywise
{
    private const int Width = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Lift(Vector256<double> values)
    {
        Vector256<double> sizes = Vector256.Abs(values);
        Vector256<double> least = Vector256.Create(UpperBound.Smallest);
        Vector256<double> isTiny = Vector256.LessThan(sizes, least) & Vector256.GreaterThan(sizes, default);
        return Vector256.ConditionalSelect(isTiny, least, sizes);
    }

    /// <summary>Sets the target to the lifted values times a factor, which rounds once.</summary>
    public static void Lift(ReadOnlySpan<double> values, double factor, Span<double> target)
    {
        int index = 0;
        for (; index + Width <= target.Length; index += Width)
        {
            (Lift(Load(values, index)) * factor).CopyTo(target.Slice(index, Width));
        }

        for (; index < target.Length; index++)
        {
            target[index] = UpperBound.Lift(values[index]) * factor;
        }
    }

    /// <summary>Sets the target to at least |left| + |right|.</summary>
    public static void Sum(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> target)
    {
        int index = 0;
        for (; index + Width <= target.Length; index += Width)
        {
            Vector256<double> sum = Vector256.Abs(Load(left, index)) + Vector256.Abs(Load(right, index));
            (Lift(sum) * (1 + 4 * UpperBound.Unit)).CopyTo(target.Slice(index, Width));
        }

        for (; index < target.Length; index++)
        {
            target[index] = UpperBound.Sum(Math.Abs(left[index]), Math.Abs(right[index]));
        }
    }

    /// <summary>Raises the target to the values. A NaN in either is kept.</summary>
    public static void Raise(Span<double> target, ReadOnlySpan<double> values)
    {
        int index = 0;
        for (; index + Width <= target.Length; index += Width)
        {
            Vector256.Max(Load(target, index), Load(values, index)).CopyTo(target.Slice(index, Width));
        }

        for (; index < target.Length; index++)
        {
            target[index] = Math.Max(target[index], values[index]);
        }
    }

    /// <summary>Lowers the target to the values. A NaN in either is kept.</summary>
    public static void Lower(Span<double> target, ReadOnlySpan<double> values)
    {
        int index = 0;
        for (; index + Width <= target.Length; index += Width)
        {
            Vector256.Min(Load(target, index), Load(values, index)).CopyTo(target.Slice(index, Width));
        }

        for (; index < target.Length; index++)
        {
            target[index] = Math.Min(target[index], values[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(ReadOnlySpan<double> values, int index) =>
        Vector256.Create(values.Slice(index, Width));

    /// <summary>The sum of the lanes, in the same order on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Vector256<double> lanes)
    {
        Vector128<double> halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }
}
