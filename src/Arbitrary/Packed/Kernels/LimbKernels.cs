using System.Runtime.CompilerServices;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// Exact integer arithmetic on planes of digits held in doubles. Callers keep every sum below 2^53
/// (docs/internals/kernel.md, "Headroom"). Lengths are multiples of <see cref="Simd.Alignment"/>.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LimbKernels
{
    /// <summary>The product writes this many planes at a time, so its target needs as many to spare.</summary>
    public const int ProductBlock = 8;

    private const double Radix = PackedVector.Radix;

    // Adding and subtracting 1.5 × 2^52 rounds to a whole number.
    private const double Rounder = 6755399441055744.0;

    /// <summary>target += factor × source.</summary>
    public static void AddMultiple(double* target, double* source, double factor, int length)
    {
        if (Simd.IsWide)
            AddMultiple<WideLanes>(target, source, factor, length);
        else
            AddMultiple<PortableLanes>(target, source, factor, length);
    }

    /// <summary>Zeroes planes. For these short, aligned runs the C library's routine is slower.</summary>
    public static void Clear(double* target, int length)
    {
        if (Simd.IsWide)
            Clear<WideLanes>(target, length);
        else
            Clear<PortableLanes>(target, length);
    }

    /// <summary>Brings planes 1 and up within half the radix, and adds what is over to plane 0.</summary>
    public static void Carry(double* planes, int count, int stride)
    {
        if (Simd.IsWide)
            Carry<WideLanes>(planes, count, stride);
        else
            Carry<PortableLanes>(planes, count, stride);
    }

    /// <summary>The largest |high × weight + low| over the lanes.</summary>
    public static double Peak(double* high, double weight, double* low, int stride) =>
        Simd.IsWide ? Peak<WideLanes>(high, weight, low, stride) : Peak<PortableLanes>(high, weight, low, stride);

    public static double Peak(double* plane, int stride) => Peak(plane, 0, plane, stride);

    /// <summary>
    /// Plane k of the target becomes factor × the sum of a_i b_j over i + j = k, for k below
    /// <paramref name="columns"/>.
    /// </summary>
    public static void Convolve(
        double* target,
        int columns,
        double factor,
        double* a,
        int limbsOfA,
        double* b,
        int limbsOfB,
        int stride
    )
    {
        if (Simd.IsWide)
            Convolve<WideLanes>(target, columns, factor, a, limbsOfA, b, limbsOfB, stride);
        else
            Convolve<PortableLanes>(target, columns, factor, a, limbsOfA, b, limbsOfB, stride);
    }

    /// <summary>
    /// Replaces each plane by its quotient, and hands the remainder to the next; one more plane must follow.
    /// </summary>
    public static void Divide(double* planes, int count, double divisor, int stride)
    {
        if (Simd.IsWide)
            Divide<WideLanes>(planes, count, divisor, stride);
        else
            Divide<PortableLanes>(planes, count, divisor, stride);
    }

    /// <summary>Spreads plane 0 times a power of two over whole digits in this many planes.</summary>
    public static void Split(double* planes, int count, double scale, int stride)
    {
        if (Simd.IsWide)
            Split<WideLanes>(planes, count, scale, stride);
        else
            Split<PortableLanes>(planes, count, scale, stride);
    }

    /// <summary>Splits a whole number below 2^53 into a digit and a carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T TakeCarry<T>(T value, out T carry)
        where T : unmanaged, ILanes<T>
    {
        carry = T.MultiplyAdd(value, T.Broadcast(1 / Radix), T.Broadcast(Rounder)) - T.Broadcast(Rounder);
        return T.MultiplyAdd(carry, T.Broadcast(-Radix), value);
    }

    [MethodImpl(Simd.Kernel)]
    private static void Divide<T>(double* planes, int count, double divisor, int stride)
        where T : unmanaged, ILanes<T>
    {
        T inverse = T.Broadcast(1 / divisor),
            rounder = T.Broadcast(Rounder),
            minusDivisor = T.Broadcast(-divisor),
            radix = T.Broadcast(Radix);
        for (double* digit = planes; digit < planes + ((nint)count * stride); digit += T.Width)
        {
            T value = T.Load(digit);
            T quotient = T.MultiplyAdd(value, inverse, rounder) - rounder;
            quotient.Store(digit);
            T.MultiplyAdd(T.MultiplyAdd(quotient, minusDivisor, value), radix, T.Load(digit + stride))
                .Store(digit + stride);
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static void Split<T>(double* planes, int count, double scale, int stride)
        where T : unmanaged, ILanes<T>
    {
        T rounder = T.Broadcast(Rounder);
        for (nint lane = 0; lane < stride; lane += T.Width)
        {
            T rest = T.Load(planes + lane),
                factor = T.Broadcast(scale);
            for (nint k = 0; k < count; k++, factor = T.Broadcast(Radix))
            {
                rest = T.MultiplyAdd(rest, factor, default);
                T digit = rest + rounder - rounder;
                digit.Store(planes + (k * stride) + lane);
                rest -= digit;
            }
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static void AddMultiple<T>(double* target, double* source, double factor, int length)
        where T : unmanaged, ILanes<T>
    {
        T scale = T.Broadcast(factor);
        for (nint i = 0; i < length; i += T.Width)
            T.MultiplyAdd(T.Load(source + i), scale, T.Load(target + i)).Store(target + i);
    }

    [MethodImpl(Simd.Kernel)]
    private static void Clear<T>(double* target, int length)
        where T : unmanaged, ILanes<T>
    {
        for (nint i = 0; i < length; i += T.Width)
            default(T).Store(target + i);
    }

    [MethodImpl(Simd.Kernel)]
    private static void Carry<T>(double* planes, int count, int stride)
        where T : unmanaged, ILanes<T>
    {
        // Four chains of carries hide the latency; at the edge the last one is simply done again.
        for (nint lane = 0; lane < stride; lane += 4 * T.Width)
        {
            nint last = stride - T.Width - lane,
                b = Math.Min(T.Width, last),
                c = Math.Min(2 * T.Width, last),
                d = Math.Min(3 * T.Width, last);
            double* digit = planes + ((count - 1) * (nint)stride) + lane;
            T valueA = T.Load(digit),
                valueB = T.Load(digit + b),
                valueC = T.Load(digit + c),
                valueD = T.Load(digit + d);
            for (; digit >= planes + stride; digit -= stride)
            {
                TakeCarry(valueA, out T carryA).Store(digit);
                TakeCarry(valueB, out T carryB).Store(digit + b);
                TakeCarry(valueC, out T carryC).Store(digit + c);
                TakeCarry(valueD, out T carryD).Store(digit + d);
                double* above = digit - stride;
                (valueA, valueB, valueC, valueD) = (
                    T.Load(above) + carryA,
                    T.Load(above + b) + carryB,
                    T.Load(above + c) + carryC,
                    T.Load(above + d) + carryD
                );
            }

            valueA.Store(digit);
            valueB.Store(digit + b);
            valueC.Store(digit + c);
            valueD.Store(digit + d);
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static double Peak<T>(double* high, double weight, double* low, int stride)
        where T : unmanaged, ILanes<T>
    {
        T peak = default,
            scale = T.Broadcast(weight);
        for (nint i = 0; i < stride; i += T.Width)
            peak = T.Peak(peak, T.MultiplyAdd(T.Load(high + i), scale, T.Load(low + i)));
        return peak.Largest();
    }

    [MethodImpl(Simd.Kernel)]
    private static void Convolve<T>(
        double* target,
        int columns,
        double factor,
        double* a,
        int limbsOfA,
        double* b,
        int limbsOfB,
        int stride
    )
        where T : unmanaged, ILanes<T>
    {
        // One register's digits of b, made contiguous and framed by zeros so that the inner loop has no edge cases.
        byte* raw = stackalloc byte[(limbsOfB + (2 * ProductBlock) + 1) * 64];
        T* framed = (T*)(((nint)raw + 63) & ~63) + ProductBlock;
        for (int j = 0; j < ProductBlock; j++)
            framed[-1 - j] = framed[limbsOfB + j] = default;

        for (nint lane = 0; lane < stride; lane += T.Width)
        {
            for (nint j = 0; j < limbsOfB; j++)
                framed[j] = T.MultiplyAdd(T.Load(b + (j * stride) + lane), T.Broadcast(factor), default);

            for (nint k = 0; k < columns; k += ProductBlock)
            {
                T s0 = default,
                    s1 = default,
                    s2 = default,
                    s3 = default,
                    s4 = default,
                    s5 = default,
                    s6 = default,
                    s7 = default;
                nint first = Math.Max(0, k - limbsOfB + 1),
                    end = Math.Min(limbsOfA, Math.Min(columns, k + ProductBlock));
                double* left = a + (first * stride) + lane;
                T* right = framed + k - first;
                for (nint i = first; i < end; i++, left += stride, right--)
                {
                    T digit = T.Load(left);
                    T.AddProduct(ref s0, digit, right[0]);
                    T.AddProduct(ref s1, digit, right[1]);
                    T.AddProduct(ref s2, digit, right[2]);
                    T.AddProduct(ref s3, digit, right[3]);
                    T.AddProduct(ref s4, digit, right[4]);
                    T.AddProduct(ref s5, digit, right[5]);
                    T.AddProduct(ref s6, digit, right[6]);
                    T.AddProduct(ref s7, digit, right[7]);
                }

                double* plane = target + (k * stride) + lane;
                s0.Store(plane);
                s1.Store(plane += stride);
                s2.Store(plane += stride);
                s3.Store(plane += stride);
                s4.Store(plane += stride);
                s5.Store(plane += stride);
                s6.Store(plane += stride);
                s7.Store(plane + stride);
            }
        }
    }
}
