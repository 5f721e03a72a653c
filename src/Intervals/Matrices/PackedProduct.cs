using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Certode.Intervals;

/// <summary>
/// <see cref="MatrixKernel.AddProduct"/> for large matrices: the same chains of operations, in tiles that suit the
/// cache.
/// </summary>
internal static class PackedProduct
{
    private const int TileRows = 4;
    private const int TileColumns = 8;

    // So many rows of the left factor stay in the second-level cache while all panels pass.
    private const int BandRows = 32;

    public static void Add(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sum)
    {
        int panelCount = (size + TileColumns - 1) / TileColumns;
        double[] panels = ArrayPool<double>.Shared.Rent(panelCount * size * TileColumns);
        Pack(size, right, panels);
        Span<double> tile = stackalloc double[TileRows * TileColumns];
        for (int band = 0; band < size; band += BandRows)
        {
            for (int column = 0; column < size; column += TileColumns)
            {
                ReadOnlySpan<double> panel = panels.AsSpan(column * size, size * TileColumns);
                for (int row = band; row < Math.Min(size, band + BandRows); row += TileRows)
                {
                    // A tile at the edge works on a copy, of which only its own entries are kept.
                    if (row + TileRows <= size && column + TileColumns <= size)
                    {
                        AddTile(left.Slice(row * size, TileRows * size), panel, sum[(row * size + column)..], size);
                    }
                    else
                    {
                        AddEdge(size, left, panel, sum, row, column, tile);
                    }
                }
            }
        }

        ArrayPool<double>.Shared.Return(panels);
    }

    /// <summary>Copies each group of columns to a panel of its own, padded with zeros.</summary>
    private static void Pack(int size, ReadOnlySpan<double> matrix, Span<double> panels)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column += TileColumns)
            {
                Span<double> target = panels.Slice(column * size + row * TileColumns, TileColumns);
                int width = Math.Min(TileColumns, size - column);
                matrix.Slice(row * size + column, width).CopyTo(target);
                target[width..].Clear();
            }
        }
    }

    private static void AddEdge(
        int size,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> panel,
        Span<double> sum,
        int row,
        int column,
        Span<double> tile
    )
    {
        int first = Math.Min(row, size - TileRows);
        int width = Math.Min(TileColumns, size - column);
        for (int own = row; own < first + TileRows; own++)
        {
            sum.Slice(own * size + column, width).CopyTo(tile[((own - first) * TileColumns)..]);
        }

        AddTile(left.Slice(first * size, TileRows * size), panel, tile, TileColumns);
        for (int own = row; own < first + TileRows; own++)
        {
            tile.Slice((own - first) * TileColumns, width).CopyTo(sum[(own * size + column)..]);
        }
    }

    /// <summary>Adds four rows times a panel to the tile whose rows lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile(ReadOnlySpan<double> rows, ReadOnlySpan<double> panel, Span<double> tile, int stride)
    {
        nint size = rows.Length / TileRows;
        nuint second = (nuint)stride;
        ref double factors = ref MemoryMarshal.GetReference(rows);
        ref double entries = ref MemoryMarshal.GetReference(panel[..((int)size * TileColumns)]);
        ref double sums = ref MemoryMarshal.GetReference(tile[..(3 * stride + TileColumns)]);
        Vector256<double> a0 = Vector256.LoadUnsafe(ref sums, 0);
        Vector256<double> a1 = Vector256.LoadUnsafe(ref sums, 4);
        Vector256<double> b0 = Vector256.LoadUnsafe(ref sums, second);
        Vector256<double> b1 = Vector256.LoadUnsafe(ref sums, second + 4);
        Vector256<double> c0 = Vector256.LoadUnsafe(ref sums, 2 * second);
        Vector256<double> c1 = Vector256.LoadUnsafe(ref sums, 2 * second + 4);
        Vector256<double> d0 = Vector256.LoadUnsafe(ref sums, 3 * second);
        Vector256<double> d1 = Vector256.LoadUnsafe(ref sums, 3 * second + 4);
        for (nint k = 0; k < size; k++)
        {
            Vector256<double> lower = Vector256.LoadUnsafe(ref entries, (nuint)k * TileColumns);
            Vector256<double> upper = Vector256.LoadUnsafe(ref entries, (nuint)k * TileColumns + 4);
            Vector256<double> factor = Vector256.Create(Unsafe.Add(ref factors, k));
            a0 = Vector256.FusedMultiplyAdd(factor, lower, a0);
            a1 = Vector256.FusedMultiplyAdd(factor, upper, a1);
            factor = Vector256.Create(Unsafe.Add(ref factors, size + k));
            b0 = Vector256.FusedMultiplyAdd(factor, lower, b0);
            b1 = Vector256.FusedMultiplyAdd(factor, upper, b1);
            factor = Vector256.Create(Unsafe.Add(ref factors, 2 * size + k));
            c0 = Vector256.FusedMultiplyAdd(factor, lower, c0);
            c1 = Vector256.FusedMultiplyAdd(factor, upper, c1);
            factor = Vector256.Create(Unsafe.Add(ref factors, 3 * size + k));
            d0 = Vector256.FusedMultiplyAdd(factor, lower, d0);
            d1 = Vector256.FusedMultiplyAdd(factor, upper, d1);
        }

        a0.StoreUnsafe(ref sums, 0);
        a1.StoreUnsafe(ref sums, 4);
        b0.StoreUnsafe(ref sums, second);
        b1.StoreUnsafe(ref sums, second + 4);
        c0.StoreUnsafe(ref sums, 2 * second);
        c1.StoreUnsafe(ref sums, 2 * second + 4);
        d0.StoreUnsafe(ref sums, 3 * second);
        d1.StoreUnsafe(ref sums, 3 * second + 4);
    }
}
