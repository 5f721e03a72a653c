using Certode.Arbitrary.Packed;

namespace Certode.Galerkin.Search;

/// <summary>An unproved LU factorisation with row pivoting, in place and by columns so that it runs on the lane kernels.</summary>
internal sealed class DenseLu(int size)
{
    private readonly double[] entries = new double[size * size];
    private readonly int[] pivots = new int[size];

    public Span<double> Column(int index) => entries.AsSpan(index * size, size);

    /// <summary>Replaces the columns by their factors. False if the matrix is singular or not finite.</summary>
    public bool TryFactor()
    {
        for (int k = 0; k < size; k++)
        {
            Span<double> column = Column(k);
            Eliminate(column, k);
            int pivot = k;
            for (int i = k + 1; i < size; i++)
            {
                pivot = Math.Abs(column[i]) > Math.Abs(column[pivot]) ? i : pivot;
            }

            (pivots[k], column[k], column[pivot]) = (pivot, column[pivot], column[k]);
            double inverse = 1 / column[k];
            if (!double.IsNormal(inverse))
            {
                return false;
            }

            column[k] = inverse;
            for (int i = k + 1; i < size; i++)
            {
                column[i] *= inverse;
            }
        }

        return true;
    }

    public void Solve(Span<double> vector)
    {
        Eliminate(vector, size);
        for (int k = size - 1; k >= 0; k--)
        {
            Span<double> column = Column(k);
            vector[k] *= column[k];
            LaneMath.AddMultiple(vector[..k], -vector[k], column[..k]);
        }
    }

    private void Eliminate(Span<double> vector, int columns)
    {
        for (int k = 0; k < columns; k++)
        {
            (vector[k], vector[pivots[k]]) = (vector[pivots[k]], vector[k]);
            if (vector[k] != 0)
            {
                LaneMath.AddMultiple(vector[(k + 1)..size], -vector[k], Column(k)[(k + 1)..]);
            }
        }
    }
}
