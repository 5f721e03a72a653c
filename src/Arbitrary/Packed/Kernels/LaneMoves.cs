using System.Runtime.CompilerServices;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// Exact sums of digits from different lanes. A scalar's planes are <see cref="Simd.Alignment"/> apart.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LaneMoves
{
    private static ReadOnlySpan<double> OnesThenZeros => [1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>Adds factor × the first lanes of each source plane to the target's, in order or reversed.</summary>
    public static void Add(
        double* target,
        int targetStride,
        double* source,
        int sourceStride,
        int planes,
        int lanes,
        double factor,
        bool reversed
    )
    {
        if (Simd.IsWide)
            Add<WideLanes>(target, targetStride, source, sourceStride, planes, lanes, factor, reversed);
        else
            Add<PortableLanes>(target, targetStride, source, sourceStride, planes, lanes, factor, reversed);
    }

    /// <summary>Adds a scalar's digits to the first lanes of each plane.</summary>
    public static void Broadcast(double* target, int stride, double* scalar, int planes, int lanes)
    {
        fixed (double* mask = OnesThenZeros)
        {
            if (Simd.IsWide)
                Broadcast<WideLanes>(target, stride, scalar, planes, lanes, mask);
            else
                Broadcast<PortableLanes>(target, stride, scalar, planes, lanes, mask);
        }
    }

    /// <summary>Sets a scalar's digits to the sums of the planes.</summary>
    public static void Total(double* scalar, double* source, int planes, int stride)
    {
        if (Simd.IsWide)
            Total<WideLanes>(scalar, source, planes, stride);
        else
            Total<PortableLanes>(scalar, source, planes, stride);
    }

    [MethodImpl(Simd.Kernel)]
    private static void Add<T>(
        double* target,
        nint targetStride,
        double* source,
        nint sourceStride,
        int planes,
        nint lanes,
        double factor,
        bool reversed
    )
        where T : unmanaged, ILanes<T>
    {
        T scale = T.Broadcast(factor);
        for (; planes > 0; planes--, target += targetStride, source += sourceStride)
        {
            nint i = 0;
            for (; i + T.Width <= lanes; i += T.Width)
            {
                T term = reversed ? T.Load(source + lanes - i - T.Width).Reversed() : T.Load(source + i);
                T.MultiplyAdd(term, scale, T.Load(target + i)).Store(target + i);
            }

            for (; i < lanes; i++)
                target[i] += factor * source[reversed ? lanes - 1 - i : i];
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static void Broadcast<T>(
        double* target,
        nint stride,
        double* scalar,
        nint planes,
        nint lanes,
        double* onesThenZeros
    )
        where T : unmanaged, ILanes<T>
    {
        nint whole = lanes / T.Width * T.Width;
        T mask = T.Load(onesThenZeros + Simd.Alignment - (lanes - whole));
        for (nint k = 0; k < planes; k++, target += stride)
        {
            T digit = T.Broadcast(scalar[k * Simd.Alignment]);
            for (nint i = 0; i < whole; i += T.Width)
                (T.Load(target + i) + digit).Store(target + i);
            if (whole < lanes)
                T.MultiplyAdd(digit, mask, T.Load(target + whole)).Store(target + whole);
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static void Total<T>(double* scalar, double* source, nint planes, nint stride)
        where T : unmanaged, ILanes<T>
    {
        for (nint k = 0; k < planes; k++, source += stride)
        {
            T sum = default;
            for (nint i = 0; i < stride; i += T.Width)
                sum += T.Load(source + i);
            scalar[k * Simd.Alignment] = sum.Total();
        }
    }
}
