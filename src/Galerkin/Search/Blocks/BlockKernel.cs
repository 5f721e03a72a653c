using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Arbitrary.Packed;

namespace Certode.Galerkin.Search.Blocks;

/// <summary>Unproved operations on square blocks, stored by columns that are padded with zeros to whole registers.</summary>
[SkipLocalsInit]
internal static unsafe class BlockKernel
{
    /// <summary>target[v] −= block × source[v], for so many vectors a stride apart. They must not overlap.</summary>
    public static void SubtractProduct(
        int order,
        ReadOnlySpan<double> block,
        ReadOnlySpan<double> source,
        Span<double> target,
        int vectors,
        int stride
    )
    {
        int height = Simd.Pad(order);
        int extent = (vectors - 1) * stride + height;
        fixed (
            double* entries = block[..(order * height)],
                from = source[..extent],
                to = target[..extent]
        )
        {
            if (Simd.IsWide)
            {
                SubtractProduct<WideLanes>(order, height, entries, from, to, vectors, stride);
            }
            else
            {
                SubtractProduct<PortableLanes>(order, height, entries, from, to, vectors, stride);
            }
        }
    }

    /// <summary>Sets the target to the block with each row multiplied by its factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScaleRows(
        int order,
        ReadOnlySpan<double> block,
        ReadOnlySpan<double> factors,
        Span<double> target
    )
    {
        int height = Simd.Pad(order);
        ReadOnlySpan<Vector256<double>> scales = MemoryMarshal.Cast<double, Vector256<double>>(factors[..height]);
        ReadOnlySpan<Vector256<double>> source = MemoryMarshal.Cast<double, Vector256<double>>(
            block[..(order * height)]
        );
        Span<Vector256<double>> result = MemoryMarshal.Cast<double, Vector256<double>>(target);
        for (int row = 0; row < scales.Length; row++)
        {
            Vector256<double> scale = scales[row];
            for (int index = row; index < source.Length; index += scales.Length)
            {
                result[index] = scale * source[index];
            }
        }
    }

    /// <summary>Replaces a block by its inverse. False if it is singular or not finite.</summary>
    public static bool TryInvert(int order, Span<double> block)
    {
        int height = Simd.Pad(order);
        fixed (double* entries = block[..(order * height)])
        fixed (int* pivots = order <= 128 ? stackalloc int[order] : new int[order].AsSpan())
        fixed (double* factors = order <= 128 ? stackalloc double[order] : new double[order].AsSpan())
        {
            return Simd.IsWide
                ? TryInvert<WideLanes>(order, height, entries, pivots, factors)
                : TryInvert<PortableLanes>(order, height, entries, pivots, factors);
        }
    }

    [MethodImpl(Simd.Kernel)]
    private static void SubtractProduct<T>(
        nint order,
        nint height,
        double* block,
        double* source,
        double* target,
        int vectors,
        nint stride
    )
        where T : unmanaged, ILanes<T>
    {
        // Eight sums at a time keep the multiply-add units busy: four vectors by two registers of rows.
        for (; vectors >= 4; vectors -= 4, source += 4 * stride, target += 4 * stride)
        {
            double* second = source + stride;
            double* third = second + stride;
            double* fourth = third + stride;
            for (nint row = 0; row < height; row += 2 * T.Width)
            {
                nint gap = row + T.Width < height ? T.Width : 0;
                T a0 = default,
                    b0 = default,
                    c0 = default,
                    d0 = default,
                    a1 = default,
                    b1 = default,
                    c1 = default,
                    d1 = default;
                double* column = block + row;
                for (nint j = 0; j < order; j++, column += height)
                {
                    T lower = T.Load(column);
                    T upper = T.Load(column + gap);
                    LaneMath.AddMultiples(lower, upper, source[j], ref a0, ref a1);
                    LaneMath.AddMultiples(lower, upper, second[j], ref b0, ref b1);
                    LaneMath.AddMultiples(lower, upper, third[j], ref c0, ref c1);
                    LaneMath.AddMultiples(lower, upper, fourth[j], ref d0, ref d1);
                }

                Subtract(target + row, gap, a0, a1);
                Subtract(target + stride + row, gap, b0, b1);
                Subtract(target + 2 * stride + row, gap, c0, c1);
                Subtract(target + 3 * stride + row, gap, d0, d1);
            }
        }

        for (; vectors > 0; vectors--, source += stride, target += stride)
        {
            for (nint row = 0; row < height; row += 2 * T.Width)
            {
                nint gap = row + T.Width < height ? T.Width : 0;
                T lowerSum = default,
                    upperSum = default;
                double* column = block + row;
                for (nint j = 0; j < order; j++, column += height)
                {
                    LaneMath.AddMultiples(T.Load(column), T.Load(column + gap), source[j], ref lowerSum, ref upperSum);
                }

                Subtract(target + row, gap, lowerSum, upperSum);
            }
        }
    }

    // With no gap the two are the same rows, which are then changed once.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract<T>(double* target, nint gap, T lower, T upper)
        where T : unmanaged, ILanes<T>
    {
        T upperRest = T.Load(target + gap) - upper;
        (T.Load(target) - lower).Store(target);
        upperRest.Store(target + gap);
    }

    /// <summary>Gauss–Jordan elimination by columns, with the largest entry of each row as its pivot.</summary>
    [MethodImpl(Simd.Kernel)]
    private static bool TryInvert<T>(int order, nint height, double* block, int* pivots, double* factors)
        where T : unmanaged, ILanes<T>
    {
        for (int k = 0; k < order; k++)
        {
            pivots[k] = LargestInRow(order, height, block, k);
            double* pivot = block + k * height;
            double* chosen = block + pivots[k] * height;
            double inverse = 1 / chosen[k];
            if (!double.IsNormal(inverse))
            {
                return false;
            }

            for (nint row = 0; row < height; row += T.Width)
            {
                T scaled = T.MultiplyAdd(T.Load(chosen + row), T.Broadcast(inverse), default);
                T.Load(pivot + row).Store(chosen + row);
                scaled.Store(pivot + row);
            }

            // Row k is read before it is changed. The pivot's own column takes nothing from itself.
            for (nint column = 0; column < order; column++)
            {
                factors[column] = column == k ? 0 : -block[column * height + k];
            }

            AddOuterProduct<T>(order, height, block, pivot, factors);
            for (nint column = 0; column < order; column++)
            {
                block[column * height + k] = factors[column] * inverse;
            }

            pivot[k] = inverse;
        }

        UndoPivots(order, height, block, pivots);
        return true;
    }

    /// <summary>Adds a multiple of the source to each column, with a stretch of the source held in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddOuterProduct<T>(nint order, nint height, double* block, double* source, double* factors)
        where T : unmanaged, ILanes<T>
    {
        nint row = 0;
        for (; row + 2 * T.Width <= height; row += 2 * T.Width)
        {
            T lower = T.Load(source + row);
            T upper = T.Load(source + row + T.Width);
            double* target = block + row;
            for (nint column = 0; column < order; column++, target += height)
            {
                T factor = T.Broadcast(factors[column]);
                T.MultiplyAdd(lower, factor, T.Load(target)).Store(target);
                T.MultiplyAdd(upper, factor, T.Load(target + T.Width)).Store(target + T.Width);
            }
        }

        for (; row < height; row += T.Width)
        {
            T entries = T.Load(source + row);
            double* target = block + row;
            for (nint column = 0; column < order; column++, target += height)
            {
                T.MultiplyAdd(entries, T.Broadcast(factors[column]), T.Load(target)).Store(target);
            }
        }
    }

    private static int LargestInRow(int order, nint height, double* block, int row)
    {
        int best = row;
        double largest = 0;
        for (int column = row; column < order; column++)
        {
            double size = Math.Abs(block[column * height + row]);
            if (size > largest)
            {
                (best, largest) = (column, size);
            }
        }

        return best;
    }

    /// <summary>Columns that were swapped in the block are swapped rows of its inverse.</summary>
    private static void UndoPivots(int order, nint height, double* block, int* pivots)
    {
        for (int k = order - 1; k >= 0; k--)
        {
            int other = pivots[k];
            for (double* column = block; other != k && column < block + order * height; column += height)
            {
                (column[k], column[other]) = (column[other], column[k]);
            }
        }
    }
}
