using Certode.Arbitrary;

namespace Certode.Dynamics.Search;

/// <summary>About A = Q T Q*, with T triangular and Q unitary, by the shifted QR algorithm at the matrix's own precision.</summary>
internal sealed class SchurForm
{
    // A shift that makes no progress, as on a cyclic matrix, is replaced so often.
    private const int SweepsBetweenOddShifts = 10;

    private readonly int size;
    private readonly int bits;
    private readonly RoughComplex[,] triangle;
    private readonly RoughComplex[,] basis;

    public SchurForm(BallMatrix matrix)
    {
        size = matrix.Rows;
        bits = matrix.Precision;
        triangle = new RoughComplex[size, size];
        basis = new RoughComplex[size, size];
        for (int i = 0; i < size; i++)
        {
            basis[i, i] = Ball.One.WithPrecision(bits);
            for (int j = 0; j < size; j++)
            {
                triangle[i, j] = matrix[i, j].WithPrecision(bits);
                Size = Magnitude.Max(Size, triangle[i, j].Size);
            }
        }

        for (int column = 0; column < size; column++)
        {
            for (int row = size - 1; row > column + 1; row--)
            {
                Clear(row, column);
            }
        }

        for (int last = size - 1; last > 0; last--)
        {
            Deflate(last);
        }
    }

    /// <summary>The largest entry of A.</summary>
    public Magnitude Size { get; }

    /// <summary>
    /// The eigenvectors of a nearby matrix whose eigenvalues lie at least a gap apart. A matrix with a repeated eigenvalue may
    /// have too few of its own.
    /// </summary>
    public (BallMatrix Re, BallMatrix Im) Eigenvectors(Magnitude gap)
    {
        var values = new RoughComplex[size];
        for (int k = 0; k < size; k++)
        {
            values[k] = triangle[k, k];
            while (values.Take(k).Any(other => (other - values[k]).Size < gap))
            {
                values[k] += Ball.Exact(gap.ToBigFloat(), bits);
            }
        }

        RoughComplex[][] vectors = [.. Enumerable.Range(0, size).Select(k => Eigenvector(values, k))];
        return (new(size, size, (i, j) => vectors[j][i].Re), new(size, size, (i, j) => vectors[j][i].Im));
    }

    private RoughComplex[] Eigenvector(RoughComplex[] values, int k)
    {
        var weights = new RoughComplex[size];
        weights[k] = Ball.One;
        RoughComplex Combine(RoughComplex[,] matrix, int row, int first) =>
            Enumerable
                .Range(first, k + 1 - first)
                .Aggregate(default(RoughComplex), (sum, j) => sum + (matrix[row, j] * weights[j]));

        for (int i = k - 1; i >= 0; i--)
        {
            weights[i] = Combine(triangle, i, i + 1) / (values[k] - values[i]);
        }

        Ball unit = Ball.One.ScaleByPowerOfTwo(-weights.Max(weight => weight.Size).Exponent);
        return [.. Enumerable.Range(0, size).Select(row => Combine(basis, row, 0) * unit)];
    }

    private void Deflate(int last)
    {
        for (int sweep = 1; sweep <= 4 * bits && !IsNegligible(last); sweep++)
        {
            int first = last - 1;
            while (first > 0 && !IsNegligible(first))
            {
                first--;
            }

            RoughComplex shift =
                sweep % SweepsBetweenOddShifts == 0
                    ? triangle[last, last] + (triangle[last, last - 1] * new RoughComplex(Ball.One, Ball.One / 2))
                    : CornerEigenvalue(last);
            Rotate(first + 1, triangle[first, first] - shift, triangle[first + 1, first]);
            for (int row = first + 2; row <= last; row++)
            {
                Clear(row, row - 2);
            }
        }
    }

    private bool IsNegligible(int row) => triangle[row, row - 1].Size <= Size.ScaleByPowerOfTwo(2 - bits);

    // Wilkinson's shift: the eigenvalue of the last 2 × 2 block that is nearer its last entry.
    private RoughComplex CornerEigenvalue(int last)
    {
        RoughComplex half = (triangle[last - 1, last - 1] - triangle[last, last]) * (Ball.One / 2);
        RoughComplex root = ((half * half) + (triangle[last - 1, last] * triangle[last, last - 1])).Sqrt();
        return triangle[last, last] + ((half - root).Size < (half + root).Size ? half - root : half + root);
    }

    private void Clear(int row, int column)
    {
        Rotate(row, triangle[row - 1, column], triangle[row, column]);
        triangle[row, column] = default;
    }

    // The similarity on this row and the one above it that turns (upper, lower) into (r, 0).
    private void Rotate(int row, RoughComplex upper, RoughComplex lower)
    {
        if (lower.Size.IsZero)
        {
            return;
        }

        Ball inverse = Ball.One / Ball.Sqrt(upper.Norm + lower.Norm);
        RoughComplex c = upper * inverse;
        RoughComplex s = lower * inverse;
        for (int k = 0; k < size; k++)
        {
            Mix(ref triangle[row - 1, k], ref triangle[row, k], c.Conjugate, s.Conjugate);
        }

        for (int k = 0; k < size; k++)
        {
            Mix(ref triangle[k, row - 1], ref triangle[k, row], c, s);
            Mix(ref basis[k, row - 1], ref basis[k, row], c, s);
        }
    }

    private static void Mix(ref RoughComplex x, ref RoughComplex y, RoughComplex c, RoughComplex s) =>
        (x, y) = ((c * x) + (s * y), (c.Conjugate * y) - (s.Conjugate * x));
}
