using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Certode.Intervals;

/// <summary>
/// <see cref="MatrixKernel.AddProduct"/> for large matrices: the same chains of operations, in tiles that suit the
/// cache. Terms in which a whole stretch of one factor is zero are skipped, so a band costs far less than a full
/// matrix.
/// </summary>
internal static class PackedProduct
{
    private const int TileRows = 4;
    private const int TileColumns = 8;

    // So many rows of the left factor stay in the second-level cache while all panels pass.
    private const int BandRows = 32;

    // The index of the sum is cut into at most 64 stretches, one for each bit of a mask, of at least 2^3 terms.
    private const int LeastStretchBits = 3;

    public static void Add(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> sum)
    {
        int panelCount = (size + TileColumns - 1) / TileColumns;
        int stretchBits = Math.Max(LeastStretchBits, BitOperations.Log2((uint)size - 1) - 5);
        using var room = new Scratch(panelCount * (size * TileColumns + 1));
        Span<double> panels = room.Span[panelCount..];
        Span<ulong> panelMasks = MemoryMarshal.Cast<double, ulong>(room.Span[..panelCount]);
        Pack(size, right, panels, panelMasks, stretchBits);

        // Zero times infinity is NaN, which must not be lost.
        bool skips = FloatMatrix.IsFinite(left[..(size * size)]) && FloatMatrix.IsFinite(right[..(size * size)]);
        Span<ulong> rowMasks = stackalloc ulong[BandRows / TileRows];
        Span<double> tile = stackalloc double[TileRows * TileColumns];
        for (int band = 0; band < size; band += BandRows)
        {
            int end = Math.Min(size, band + BandRows);
            rowMasks.Clear();
            for (int row = band; row < end; row++)
            {
                rowMasks[(row - band) / TileRows] |= Occupied(left.Slice(row * size, size), stretchBits);
            }

            for (int column = 0; column < size; column += TileColumns)
            {
                ReadOnlySpan<double> panel = panels.Slice(column * size, size * TileColumns);
                for (int row = band; row < end; row += TileRows)
                {
                    ulong mask = rowMasks[(row - band) / TileRows] & panelMasks[column / TileColumns];
                    var terms = new Terms(skips ? mask : ulong.MaxValue, stretchBits);
                    if (terms.Mask == 0)
                    {
                        continue;
                    }

                    if (row + TileRows <= size && column + TileColumns <= size)
                    {
                        ReadOnlySpan<double> rows = left.Slice(row * size, TileRows * size);
                        AddTile(rows, panel, terms, sum[(row * size + column)..], size);
                    }
                    else
                    {
                        AddEdge(size, left, panel, terms, sum, row, column, tile);
                    }
                }
            }
        }
    }

    /// <summary>The stretches of a row that are not all zero.</summary>
    private static ulong Occupied(ReadOnlySpan<double> row, int stretchBits)
    {
        ulong mask = 0;
        int index = 0;
        for (; index + 8 <= row.Length; index += 8)
        {
            bool isZero = (Entrywise.Load(row, index) | Entrywise.Load(row, index + 4)).AsInt64() << 1 == default;
            mask |= (isZero ? 0UL : 1UL) << (index >> stretchBits);
        }

        for (; index < row.Length; index++)
        {
            mask |= (row[index] == 0 ? 0UL : 1UL) << (index >> stretchBits);
        }

        return mask;
    }

    /// <summary>
    /// Copies each group of columns to a panel of its own, padded with zeros, and marks its occupied stretches.
    /// </summary>
    private static void Pack(
        int size,
        ReadOnlySpan<double> matrix,
        Span<double> panels,
        Span<ulong> masks,
        int stretchBits
    )
    {
        Span<double> padded = stackalloc double[TileColumns];
        padded.Clear();
        masks.Clear();
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column += TileColumns)
            {
                scoped ReadOnlySpan<double> source = matrix[(row * size + column)..];
                if (size - column < TileColumns)
                {
                    source[..(size - column)].CopyTo(padded);
                    source = padded;
                }

                Vector256<double> lower = Entrywise.Load(source, 0);
                Vector256<double> upper = Entrywise.Load(source, 4);
                Span<double> target = panels.Slice(column * size + row * TileColumns, TileColumns);
                lower.CopyTo(target);
                upper.CopyTo(target[4..]);
                bool isZero = (lower | upper).AsInt64() << 1 == default;
                masks[column / TileColumns] |= (isZero ? 0UL : 1UL) << (row >> stretchBits);
            }
        }
    }

    /// <summary>A tile at the edge works on a copy, of which only its own entries are kept.</summary>
    private static void AddEdge(
        int size,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> panel,
        Terms terms,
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

        AddTile(left.Slice(first * size, TileRows * size), panel, terms, tile, TileColumns);
        for (int own = row; own < first + TileRows; own++)
        {
            tile.Slice((own - first) * TileColumns, width).CopyTo(sum[(own * size + column)..]);
        }
    }

    /// <summary>Adds four rows times a panel to the tile whose rows lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile(
        ReadOnlySpan<double> rows,
        ReadOnlySpan<double> panel,
        Terms terms,
        Span<double> tile,
        int stride
    )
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
        ref double secondRow = ref Unsafe.Add(ref factors, size);
        ref double thirdRow = ref Unsafe.Add(ref factors, 2 * size);
        ref double fourthRow = ref Unsafe.Add(ref factors, 3 * size);
        for (ulong mask = terms.Mask; mask != 0; )
        {
            // Adding its lowest bit to the mask carries to the end of the first run of ones.
            ulong carried = mask + (mask & (0 - mask));
            nint start = (nint)BitOperations.TrailingZeroCount(mask) << terms.StretchBits;
            nint end = Math.Min(size, (nint)BitOperations.TrailingZeroCount(carried) << terms.StretchBits);
            mask &= carried;
            for (nint k = start; k < end; k++)
            {
                Vector256<double> lower = Vector256.LoadUnsafe(ref entries, (nuint)k * TileColumns);
                Vector256<double> upper = Vector256.LoadUnsafe(ref entries, (nuint)k * TileColumns + 4);
                Vector256<double> factor = Vector256.Create(Unsafe.Add(ref factors, k));
                a0 = Vector256.FusedMultiplyAdd(factor, lower, a0);
                a1 = Vector256.FusedMultiplyAdd(factor, upper, a1);
                factor = Vector256.Create(Unsafe.Add(ref secondRow, k));
                b0 = Vector256.FusedMultiplyAdd(factor, lower, b0);
                b1 = Vector256.FusedMultiplyAdd(factor, upper, b1);
                factor = Vector256.Create(Unsafe.Add(ref thirdRow, k));
                c0 = Vector256.FusedMultiplyAdd(factor, lower, c0);
                c1 = Vector256.FusedMultiplyAdd(factor, upper, c1);
                factor = Vector256.Create(Unsafe.Add(ref fourthRow, k));
                d0 = Vector256.FusedMultiplyAdd(factor, lower, d0);
                d1 = Vector256.FusedMultiplyAdd(factor, upper, d1);
            }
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

    /// <summary>The terms of a tile's sums: those of each stretch of 2^StretchBits whose bit is set.</summary>
    private readonly record struct Terms(ulong Mask, int StretchBits);
}
