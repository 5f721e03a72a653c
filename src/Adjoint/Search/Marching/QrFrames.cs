using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Marching;

/// <summary>Frames that follow the set's longest directions, as in Lohner's method.</summary>
internal sealed class QrFrames : IFrameGuide
{
    public static QrFrames Guide { get; } = new();

    public double[] Propose(int size, double[] image, long[] weights)
    {
        double[] transposed = new double[size * size];
        PivotedQr(size, image, weights, transposed);
        return transposed;
    }

    /// <summary>
    /// Qᵀ of a Householder QR factorisation with pivoting: next comes the column whose remainder, times 2^weight, is
    /// longest. Rows are pivoted too, so that components which the matrix does not couple are not mixed.
    /// </summary>
    /// <param name="size">The dimension.</param>
    /// <param name="matrix">The matrix, which is overwritten.</param>
    /// <param name="weights">A binary exponent for each column, which is overwritten.</param>
    /// <param name="transposedFrame">Receives Qᵀ.</param>
    private static void PivotedQr(int size, Span<double> matrix, Span<long> weights, Span<double> transposedFrame)
    {
        Span<double> scratch = 3 * size <= UpperBound.StackLimit ? stackalloc double[3 * size] : new double[3 * size];
        Span<double> squares = scratch[..size],
            normal = scratch.Slice(size, size),
            sums = scratch[(2 * size)..];
        FloatMatrix.SetIdentity(size, transposedFrame);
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
            LaneMath.AddProduct(squares, entries, entries);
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
            if (normal[row] != 0)
            {
                MatrixKernel.AddMultiple(normal[row], matrix.Slice(row * size, size), sums);
            }
        }

        for (int row = firstRow; row < size; row++)
        {
            if (normal[row] != 0)
            {
                MatrixKernel.AddMultiple(-factor * normal[row], sums, matrix.Slice(row * size, size));
            }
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
