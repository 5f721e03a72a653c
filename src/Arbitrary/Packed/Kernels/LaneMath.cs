using System.Runtime.CompilerServices;

namespace Certode.Arbitrary.Packed;

/// <summary>Plain floating-point loops over lanes. Each product and sum is rounded to nearest, once or twice.</summary>
[SkipLocalsInit]
internal static unsafe class LaneMath
{
    /// <summary>target += a × b, lane by lane.</summary>
    public static void AddProduct(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (
            double* sum = target,
                left = a[..target.Length],
                right = b[..target.Length]
        )
        {
            if (Simd.IsWide)
                AddProduct<WideLanes>(sum, left, right, target.Length);
            else
                AddProduct<PortableLanes>(sum, left, right, target.Length);
        }
    }

    /// <summary>target = a × b, lane by lane.</summary>
    public static void SetProduct(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        fixed (
            double* result = target,
                left = a[..target.Length],
                right = b[..target.Length]
        )
        {
            if (Simd.IsWide)
                SetProduct<WideLanes>(result, left, right, target.Length);
            else
                SetProduct<PortableLanes>(result, left, right, target.Length);
        }
    }

    /// <summary>target = factor × source.</summary>
    public static void SetMultiple(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        SetCombination(target, factor, source, 0, source);

    /// <summary>target = first × a + second × b.</summary>
    public static void SetCombination(
        Span<double> target,
        double first,
        ReadOnlySpan<double> a,
        double second,
        ReadOnlySpan<double> b
    )
    {
        fixed (
            double* result = target,
                left = a[..target.Length],
                right = b[..target.Length]
        )
        {
            if (Simd.IsWide)
                SetCombination<WideLanes>(result, first, left, second, right, target.Length);
            else
                SetCombination<PortableLanes>(result, first, left, second, right, target.Length);
        }
    }

    /// <summary>target += factor × source.</summary>
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int whole = target.Length / Simd.Alignment * Simd.Alignment;
        fixed (
            double* sum = target,
                term = source[..target.Length]
        )
        {
            LimbKernels.AddMultiple(sum, term, factor, whole);
            for (int i = whole; i < target.Length; i++)
                sum[i] += factor * term[i];
        }
    }

    /// <summary>Adds the same multiple of two registers to their sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiples<T>(T lower, T upper, double factor, ref T lowerSum, ref T upperSum)
        where T : unmanaged, ILanes<T>
    {
        T factors = T.Broadcast(factor);
        T.AddProduct(ref lowerSum, lower, factors);
        T.AddProduct(ref upperSum, upper, factors);
    }

    /// <summary>The largest size of a value; infinite if one is not finite.</summary>
    public static double Peak(ReadOnlySpan<double> values)
    {
        fixed (double* first = values)
            return Simd.IsWide ? Peak<WideLanes>(first, values.Length) : Peak<PortableLanes>(first, values.Length);
    }

    /// <summary>
    /// outputs[v] = table × inputs[v] for each of the vectors. The table is stored as [block of 8 rows][column][row],
    /// and <paramref name="rows"/>, the distance between outputs, is a multiple of 8.
    /// </summary>
    public static void Transform(
        ReadOnlySpan<double> table,
        int rows,
        int columns,
        ReadOnlySpan<double> inputs,
        int inputStride,
        Span<double> outputs,
        int vectors
    )
    {
        if (vectors == 0)
            return;
        fixed (
            double* entries = table[..(rows * columns)],
                source = inputs[..(((vectors - 1) * inputStride) + columns)],
                target = outputs[..(vectors * rows)]
        )
        {
            if (Simd.IsWide)
                Transform<WideLanes>(entries, rows, columns, source, inputStride, target, vectors);
            else
                Transform<PortableLanes>(entries, rows, columns, source, inputStride, target, vectors);
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static void AddProduct<T>(double* target, double* a, double* b, int length)
        where T : unmanaged, ILanes<T>
    {
        nint i = 0;
        for (; i + T.Width <= length; i += T.Width)
            T.MultiplyAdd(T.Load(a + i), T.Load(b + i), T.Load(target + i)).Store(target + i);
        for (; i < length; i++)
            target[i] += a[i] * b[i];
    }

    [MethodImpl(Simd.Kernel)]
    private static void SetProduct<T>(double* target, double* a, double* b, int length)
        where T : unmanaged, ILanes<T>
    {
        nint i = 0;
        for (; i + T.Width <= length; i += T.Width)
            T.MultiplyAdd(T.Load(a + i), T.Load(b + i), default).Store(target + i);
        for (; i < length; i++)
            target[i] = a[i] * b[i];
    }

    [MethodImpl(Simd.Kernel)]
    private static void SetCombination<T>(double* target, double first, double* a, double second, double* b, int length)
        where T : unmanaged, ILanes<T>
    {
        nint i = 0;
        for (; i + T.Width <= length; i += T.Width)
            T.MultiplyAdd(T.Load(a + i), T.Broadcast(first), T.MultiplyAdd(T.Load(b + i), T.Broadcast(second), default))
                .Store(target + i);
        for (; i < length; i++)
            target[i] = (first * a[i]) + (second * b[i]);
    }

    [MethodImpl(Simd.Kernel)]
    private static double Peak<T>(double* values, int length)
        where T : unmanaged, ILanes<T>
    {
        // x − x is zero unless x is infinite or NaN, and a NaN survives in a sum.
        T peaks = default,
            poison = default;
        nint i = 0;
        for (; i + T.Width <= length; i += T.Width)
        {
            T value = T.Load(values + i);
            peaks = T.Peak(peaks, value);
            poison += value - value;
        }

        double* lanes = stackalloc double[Simd.Alignment];
        poison.Store(lanes);
        double peak = peaks.Largest(),
            check = 0;
        for (int lane = 0; lane < T.Width; lane++)
            check += lanes[lane];
        for (; i < length; i++)
        {
            peak = double.MaxNative(peak, Math.Abs(values[i]));
            check += values[i] * 0;
        }

        return check == 0 ? peak : double.PositiveInfinity;
    }

    [MethodImpl(Simd.Kernel)]
    private static void Transform<T>(
        double* table,
        nint rows,
        nint columns,
        double* inputs,
        nint inputStride,
        double* outputs,
        int vectors
    )
        where T : unmanaged, ILanes<T>
    {
        // Three vectors by two registers of rows at a time; at the edges the last one is simply done again.
        for (nint v = 0; v < vectors; v += 3)
        {
            nint second = Math.Min(v + 1, vectors - 1),
                third = Math.Min(v + 2, vectors - 1);
            double* x = inputs + (v * inputStride),
                y = inputs + (second * inputStride),
                z = inputs + (third * inputStride);
            for (nint row = 0; row < rows; row += 2 * T.Width)
            {
                nint next = Math.Min(row + T.Width, rows - T.Width);
                double* lower = table + ((row & ~7) * columns) + (row & 7),
                    upper = table + ((next & ~7) * columns) + (next & 7);
                T x0 = default,
                    x1 = default,
                    y0 = default,
                    y1 = default,
                    z0 = default,
                    z1 = default;
                for (nint j = 0; j < columns; j++, lower += 8, upper += 8)
                {
                    T a = T.Load(lower),
                        b = T.Load(upper),
                        xj = T.Broadcast(x[j]),
                        yj = T.Broadcast(y[j]),
                        zj = T.Broadcast(z[j]);
                    T.AddProduct(ref x0, a, xj);
                    T.AddProduct(ref x1, b, xj);
                    T.AddProduct(ref y0, a, yj);
                    T.AddProduct(ref y1, b, yj);
                    T.AddProduct(ref z0, a, zj);
                    T.AddProduct(ref z1, b, zj);
                }

                x0.Store(outputs + (v * rows) + row);
                x1.Store(outputs + (v * rows) + next);
                y0.Store(outputs + (second * rows) + row);
                y1.Store(outputs + (second * rows) + next);
                z0.Store(outputs + (third * rows) + row);
                z1.Store(outputs + (third * rows) + next);
            }
        }
    }
}
