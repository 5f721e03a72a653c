using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Certode.Intervals;

/// <summary>
/// Products of square row-major matrices. Each entry is one chain of fused multiply-adds in the order of its index,
/// so it has one rounding a term and is the same on every processor.
/// </summary>
internal static class MatrixKernel
{
    // From this size on, copying the right factor into panels pays.
    private const int LeastPackedSize = 24;

    /// <summary>Adds left × right to <paramref name="sum"/>, which must not overlap them.</summary>
    public static void AddProduct(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sum)
    {
        if (size >= LeastPackedSize && Vector256.IsHardwareAccelerated)
        {
            PackedProduct.Add(size, left, right, sum);
            return;
        }

        int vectorColumns = Vector256.IsHardwareAccelerated ? size & ~3 : 0;
        int blockRows = vectorColumns > 0 ? size & ~3 : 0;
        for (int row = 0; row < blockRows; row += 4)
        {
            AddFourRows(size, vectorColumns, left.Slice(row * size, 4 * size), right, sum.Slice(row * size, 4 * size));
        }

        for (int row = 0; row < size; row++)
        {
            ReadOnlySpan<double> factors = left.Slice(row * size, size);
            for (int column = row < blockRows ? vectorColumns : 0; column < size; column++)
            {
                double entry = sum[row * size + column];
                for (int k = 0; k < factors.Length; k++)
                {
                    entry = Math.FusedMultiplyAdd(factors[k], right[k * size + column], entry);
                }

                sum[row * size + column] = entry;
            }
        }
    }

    /// <summary>Adds factor × source to <paramref name="target"/>.</summary>
    public static void AddMultiple(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        ReadOnlySpan<Vector256<double>> from = MemoryMarshal.Cast<double, Vector256<double>>(source);
        Span<Vector256<double>> to = MemoryMarshal.Cast<double, Vector256<double>>(target)[..from.Length];
        Vector256<double> factors = Vector256.Create(factor);
        for (int index = 0; index < from.Length; index++)
        {
            to[index] = Vector256.FusedMultiplyAdd(factors, from[index], to[index]);
        }

        for (int index = 4 * from.Length; index < source.Length; index++)
        {
            target[index] = Math.FusedMultiplyAdd(factor, source[index], target[index]);
        }
    }

    private static void AddFourRows(
        int size,
        int columns,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        Span<double> sum
    )
    {
        ReadOnlySpan<double> row0 = left[..size],
            row1 = left.Slice(size, size),
            row2 = left.Slice(2 * size, size),
            row3 = left.Slice(3 * size, size);
        for (int column = 0; column < columns; column += 4)
        {
            Span<double> out0 = sum.Slice(column, 4),
                out1 = sum.Slice(size + column, 4);
            Span<double> out2 = sum.Slice(2 * size + column, 4),
                out3 = sum.Slice(3 * size + column, 4);
            Vector256<double> sum0 = Vector256.Create<double>(out0),
                sum1 = Vector256.Create<double>(out1);
            Vector256<double> sum2 = Vector256.Create<double>(out2),
                sum3 = Vector256.Create<double>(out3);
            for (int k = 0; k < size; k++)
            {
                Vector256<double> entries = Vector256.Create(right.Slice(k * size + column, 4));
                sum0 = Vector256.FusedMultiplyAdd(Vector256.Create(row0[k]), entries, sum0);
                sum1 = Vector256.FusedMultiplyAdd(Vector256.Create(row1[k]), entries, sum1);
                sum2 = Vector256.FusedMultiplyAdd(Vector256.Create(row2[k]), entries, sum2);
                sum3 = Vector256.FusedMultiplyAdd(Vector256.Create(row3[k]), entries, sum3);
            }

            sum0.CopyTo(out0);
            sum1.CopyTo(out1);
            sum2.CopyTo(out2);
            sum3.CopyTo(out3);
        }
    }
}
