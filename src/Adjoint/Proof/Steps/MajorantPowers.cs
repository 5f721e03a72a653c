using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// The sparse matrix P ≥ I + B/c, which has no negative entry, and sums over its powers (docs/internals/proof.md, P7).
/// </summary>
internal sealed class MajorantPowers
{
    // So many columns of the powers are taken at once, in two registers, so that they stay in the cache.
    private const int Width = 8;

    // The power, the next one, their largest and the three sums.
    private const int Strips = 6;

    private readonly int size;
    private readonly int[] rowEnds;
    private readonly int[] columns;
    private readonly double[] entries;

    // For each column, the first row with an entry in it or a later one, and the end of those with one in it or an earlier one.
    private readonly int[] firstRows;
    private readonly int[] endRows;

    /// <param name="size">The dimension.</param>
    /// <param name="majorant">B.</param>
    /// <param name="shift">c, which is positive and at least each −B_ii.</param>
    public MajorantPowers(int size, ReadOnlySpan<double> majorant, double shift)
    {
        this.size = size;
        rowEnds = new int[size];
        columns = new int[majorant.Length - majorant.Count(0.0) + size];
        entries = new double[columns.Length];
        firstRows = [.. Enumerable.Range(0, size)];
        endRows = new int[size];
        int count = 0;
        for (int row = 0; row < size; row++)
        {
            int first = count;
            for (int column = 0; column < size; column++)
            {
                double entry = majorant[row * size + column];
                if (entry != 0 || row == column)
                {
                    double share = Math.BitIncrement(entry / shift);
                    entries[count] = row == column ? Math.BitIncrement(1 + share) : share;
                    columns[count++] = column;
                    firstRows[column] = Math.Min(firstRows[column], row);
                    endRows[column] = row + 1;
                }
            }

            // Each row makes up for the roundings of its own sum.
            Span<double> own = entries.AsSpan(first, count - first);
            Entrywise.Lift(own, UpperBound.Allowance(own.Length), own);
            rowEnds[row] = count;
        }

        for (int column = 1; column < size; column++)
        {
            endRows[column] = Math.Max(endRows[column], endRows[column - 1]);
            firstRows[^(column + 1)] = Math.Min(firstRows[^(column + 1)], firstRows[^column]);
        }
    }

    /// <summary>Sets the image to at least max(y, Py) for a vector y ≥ 1, and returns at least its largest ratio to y.</summary>
    public double Raise(ReadOnlySpan<double> vector, Span<double> image)
    {
        double ratio = 1;
        for (int row = 0, entry = 0; row < size; row++)
        {
            double sum = 0;
            for (; entry < rowEnds[row]; entry++)
            {
                sum = Math.FusedMultiplyAdd(entries[entry], vector[columns[entry]], sum);
            }

            image[row] = Math.Max(vector[row], sum);
            ratio = Math.Max(ratio, image[row] / vector[row]);
        }

        return ratio * UpperBound.Allowance(1);
    }

    /// <summary>Sets three sums over k, but for one rounding a term. Each weight is at least 2^-500.</summary>
    /// <param name="chances">The weights p_k.</param>
    /// <param name="times">The weights s_k.</param>
    /// <param name="growth">Σ p_k max(I, P, …, P^k).</param>
    /// <param name="integral">Σ s_k P^k.</param>
    /// <param name="flow">Σ p_k P^k.</param>
    public void Sum(
        ReadOnlySpan<double> chances,
        ReadOnlySpan<double> times,
        Span<double> growth,
        Span<double> integral,
        Span<double> flow
    )
    {
        int length = size * Width;
        using var room = new Scratch(Strips * length);
        Span<double> sums = room.Span[(2 * length)..];
        for (int first = 0; first < size; first += Width)
        {
            int width = Math.Min(Width, size - first);
            Span<double> power = room.Span[..length];
            Span<double> next = room.Span.Slice(length, length);
            room.Span.Clear();
            for (int column = 0; column < width; column++)
            {
                power[(first + column) * Width + column] = 1;
            }

            // Outside these rows the next power is zero, and so are all before it.
            int start = first;
            int end = first + width;
            for (int k = 0; k < chances.Length; k++)
            {
                start = firstRows[start];
                end = endRows[end - 1];
                Advance(power, next, sums, chances[k], times[k], start..end);
                Span<double> used = power;
                power = next;
                next = used;
            }

            for (int row = 0; row < size; row++)
            {
                ReadOnlySpan<double> own = sums.Slice(row * 4 * Width, 4 * Width);
                for (int column = 0, index = row * size + first; column < width; column++, index++)
                {
                    growth[index] = own[Width + column];
                    integral[index] = own[2 * Width + column];
                    flow[index] = own[3 * Width + column];
                }
            }
        }
    }

    /// <summary>Adds a power to the sums, which follow its largest value in each row, and sets the next power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(
        ReadOnlySpan<double> power,
        Span<double> next,
        Span<double> sums,
        double chance,
        double time,
        Range rows
    )
    {
        ReadOnlySpan<Row> from = MemoryMarshal.Cast<double, Row>(power);
        Span<Row> to = MemoryMarshal.Cast<double, Row>(next);
        Span<Totals> totals = MemoryMarshal.Cast<double, Totals>(sums);
        ReadOnlySpan<int> ends = rowEnds.AsSpan(..rows.End);
        int start = rows.Start.Value;
        ReadOnlySpan<int> places = columns;
        ReadOnlySpan<double> factors = entries;
        Vector256<double> chances = Vector256.Create(chance);
        Vector256<double> times = Vector256.Create(time);
        for (int row = start, entry = start == 0 ? 0 : ends[start - 1]; row < ends.Length; row++)
        {
            // Starting from 2^-500, no entry of a power is so small that a product underflows.
            Vector256<double> lower = Vector256.Create(UpperBound.Smallest);
            Vector256<double> upper = lower;
            for (int end = ends[row]; entry < end; entry++)
            {
                Vector256<double> factor = Vector256.Create(factors[entry]);
                ref readonly Row source = ref from[places[entry]];
                lower = Vector256.FusedMultiplyAdd(factor, source.Lower, lower);
                upper = Vector256.FusedMultiplyAdd(factor, source.Upper, upper);
            }

            ref Row target = ref to[row];
            target.Lower = lower;
            target.Upper = upper;

            // With positive factors alone no NaN arises, so any maximum will do.
            ref Totals own = ref totals[row];
            lower = from[row].Lower;
            upper = from[row].Upper;
            own.Integral.Add(times, lower, upper);
            own.Flow.Add(chances, lower, upper);
            own.Largest.Lower = lower = Vector256.MaxNative(own.Largest.Lower, lower);
            own.Largest.Upper = upper = Vector256.MaxNative(own.Largest.Upper, upper);
            own.Growth.Add(chances, lower, upper);
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Row
    {
        public Vector256<double> Lower;
        public Vector256<double> Upper;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<double> factor, Vector256<double> lower, Vector256<double> upper)
        {
            Lower = Vector256.FusedMultiplyAdd(factor, lower, Lower);
            Upper = Vector256.FusedMultiplyAdd(factor, upper, Upper);
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Totals
    {
        public Row Largest;
        public Row Growth;
        public Row Integral;
        public Row Flow;
    }
}
