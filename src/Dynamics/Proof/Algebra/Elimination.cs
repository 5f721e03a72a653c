using Certode.Arbitrary;

namespace Certode.Dynamics.Proof.Algebra;

/// <summary>Gaussian elimination on balls (docs/internals/orbits.md, L1).</summary>
internal static class Elimination
{
    /// <summary>Encloses A⁻¹B, or gives null.</summary>
    public static BallMatrix? Solve(BallMatrix matrix, BallMatrix rightSide)
    {
        // Any factor keeps the solutions. One near the inverse also keeps elimination from inflating the radii.
        int bits = Math.Max(matrix.Precision, rightSide.Precision);
        BallMatrix? factor = Approximate(matrix.WithPrecision(bits), BallMatrix.Identity(matrix.Rows));
        return factor is null ? null : Eliminate(factor * matrix, factor * rightSide, entry => entry);
    }

    /// <summary>About A⁻¹B for the midpoints, with no bound.</summary>
    public static BallMatrix? Approximate(BallMatrix matrix, BallMatrix rightSide) =>
        matrix.IsFinite && rightSide.IsFinite
            ? Eliminate(matrix.Midpoint, rightSide.Midpoint, entry => Ball.Exact(entry.Midpoint, entry.Precision))
            : null;

    private static BallMatrix? Eliminate(BallMatrix matrix, BallMatrix rightSide, Func<Ball, Ball> keep)
    {
        int size = matrix.Rows;
        Ball[][] rows = [.. Enumerable.Range(0, size).Select(i => (Ball[])[.. matrix.Row(i), .. rightSide.Row(i)])];
        for (int k = 0; k < size; k++)
        {
            int best = Enumerable.Range(k, size - k).MaxBy(i => rows[i][k].LowerMagnitude);
            (rows[k], rows[best]) = (rows[best], rows[k]);
            Ball[] pivotRow = rows[k];
            if (pivotRow[k].ContainsZero)
            {
                return null;
            }

            for (int j = k + 1; j < pivotRow.Length; j++)
            {
                pivotRow[j] = keep(pivotRow[j] / pivotRow[k]);
            }

            foreach (Ball[] row in rows.Where(row => row != pivotRow && !row[k].IsZero))
            {
                for (int j = k + 1; j < row.Length; j++)
                {
                    row[j] = pivotRow[j].IsZero ? row[j] : keep(row[j] - (row[k] * pivotRow[j]));
                }
            }
        }

        var solution = new BallMatrix(size, rightSide.Columns, (i, j) => rows[i][size + j]);
        return solution.IsFinite ? solution : null;
    }
}
