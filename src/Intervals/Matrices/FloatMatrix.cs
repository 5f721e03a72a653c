namespace Certode.Intervals;

/// <summary>Unproved linear algebra on square row-major matrices. No bound trusts it.</summary>
internal static class FloatMatrix
{
    public static double[] Identity(int size)
    {
        double[] identity = new double[size * size];
        SetIdentity(size, identity);
        return identity;
    }

    public static void SetIdentity(int size, Span<double> matrix)
    {
        matrix.Clear();
        for (int index = 0; index < size; index++)
        {
            matrix[index * size + index] = 1;
        }
    }

    public static bool IsFinite(ReadOnlySpan<double> entries)
    {
        foreach (double entry in entries)
        {
            if (!double.IsFinite(entry))
            {
                return false;
            }
        }

        return true;
    }

    public static double[] Multiply(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double[] product = new double[size * size];
        MatrixKernel.AddProduct(size, left, right, product);
        return product;
    }

    public static void Transpose(int size, ReadOnlySpan<double> matrix, Span<double> transpose)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                transpose[column * size + row] = matrix[row * size + column];
            }
        }
    }

    /// <summary>The inverse by Gauss–Jordan elimination, or null if the matrix seems singular.</summary>
    public static double[]? Inverse(int size, ReadOnlySpan<double> matrix)
    {
        double[] work = matrix.ToArray(),
            inverse = Identity(size);
        for (int pivot = 0; pivot < size; pivot++)
        {
            int best = LargestInColumn(size, work, pivot, pivot);
            SwapRows(size, work, pivot, best);
            SwapRows(size, inverse, pivot, best);
            Span<double> workRow = work.AsSpan(pivot * size, size),
                inverseRow = inverse.AsSpan(pivot * size, size);
            double divisor = workRow[pivot];
            for (int column = 0; column < size; column++)
            {
                workRow[column] /= divisor;
                inverseRow[column] /= divisor;
            }

            for (int row = 0; row < size; row++)
            {
                double factor = -work[row * size + pivot];
                if (row != pivot && factor != 0)
                {
                    MatrixKernel.AddMultiple(factor, workRow, work.AsSpan(row * size, size));
                    MatrixKernel.AddMultiple(factor, inverseRow, inverse.AsSpan(row * size, size));
                }
            }
        }

        return IsFinite(inverse) ? inverse : null;
    }

    /// <summary>
    /// Qᵀ of a Householder QR factorisation with pivoting: next comes the column whose remainder, times 2^weight, is longest.
    /// Rows are pivoted too, so that components which the matrix does not couple are not mixed.
    /// </summary>
    /// <param name="size">The dimension.</param>
    /// <param name="matrix">The matrix, which is overwritten.</param>
    /// <param name="weights">A binary exponent for each column, which is overwritten.</param>
    /// <param name="transposedFrame">Receives Qᵀ.</param>
    public static void PivotedQr(int size, Span<double> matrix, Span<long> weights, Span<double> transposedFrame)
    {
        Span<double> scratch = 3 * size <= UpperBound.StackLimit ? stackalloc double[3 * size] : new double[3 * size];
        Span<double> squares = scratch[..size],
            normal = scratch.Slice(size, size),
            sums = scratch[(2 * size)..];
        SetIdentity(size, transposedFrame);
        for (int pivot = 0; pivot < size - 1; pivot++)
        {
            int column = LongestColumn(size, matrix, weights, pivot, squares);
            if (column < 0)
            {
                return;
            }

            weights[column] = long.MinValue;
            int row = LargestInColumn(size, matrix, pivot, column);
            SwapRows(size, matrix, pivot, row);
            SwapRows(size, transposedFrame, pivot, row);
            double head = matrix[pivot * size + column],
                length = Math.Sqrt(squares[column]);
            if (length == Math.Abs(head) && IsZeroBelow(size, matrix, pivot, column))
            {
                continue;
            }

            double lead = head + Math.CopySign(length, head),
                factor = Math.Abs(lead) / length;
            normal[pivot] = 1;
            for (row = pivot + 1; row < size; row++)
            {
                normal[row] = matrix[row * size + column] / lead;
            }

            Reflect(size, pivot, normal, factor, matrix, sums);
            Reflect(size, pivot, normal, factor, transposedFrame, sums);
        }
    }

    private static int LongestColumn(
        int size,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<long> weights,
        int firstRow,
        Span<double> squares
    )
    {
        squares.Clear();
        for (int row = firstRow; row < size; row++)
        {
            ReadOnlySpan<double> entries = matrix.Slice(row * size, size);
            for (int column = 0; column < entries.Length; column++)
            {
                squares[column] += entries[column] * entries[column];
            }
        }

        int best = -1;
        double longest = double.NegativeInfinity;
        for (int column = 0; column < size; column++)
        {
            // A double's bits grow like its logarithm, which is near enough to rank by.
            double rank = 2.0 * weights[column] + BitConverter.DoubleToInt64Bits(squares[column]) / (double)(1L << 52);
            if (weights[column] != long.MinValue && squares[column] is > 1e-290 and < 1e290 && rank > longest)
            {
                (best, longest) = (column, rank);
            }
        }

        return best;
    }

    private static void Reflect(
        int size,
        int firstRow,
        ReadOnlySpan<double> normal,
        double factor,
        Span<double> matrix,
        Span<double> sums
    )
    {
        sums.Clear();
        for (int row = firstRow; row < size; row++)
        {
            MatrixKernel.AddMultiple(normal[row], matrix.Slice(row * size, size), sums);
        }

        for (int row = firstRow; row < size; row++)
        {
            MatrixKernel.AddMultiple(-factor * normal[row], sums, matrix.Slice(row * size, size));
        }
    }

    private static bool IsZeroBelow(int size, ReadOnlySpan<double> matrix, int row, int column)
    {
        for (row++; row < size; row++)
        {
            if (matrix[row * size + column] != 0)
            {
                return false;
            }
        }

        return true;
    }

    private static int LargestInColumn(int size, ReadOnlySpan<double> matrix, int firstRow, int column)
    {
        int best = firstRow;
        for (int row = firstRow + 1; row < size; row++)
        {
            best = Math.Abs(matrix[row * size + column]) > Math.Abs(matrix[best * size + column]) ? row : best;
        }

        return best;
    }

    private static void SwapRows(int size, Span<double> matrix, int first, int second)
    {
        for (int column = 0; first != second && column < size; column++)
        {
            (matrix[first * size + column], matrix[second * size + column]) = (
                matrix[second * size + column],
                matrix[first * size + column]
            );
        }
    }
}
