using Certode.Arbitrary;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics;

/// <summary>An immutable matrix of balls, which stands for every real matrix with its entries in them.</summary>
public sealed class BallMatrix
{
    private readonly Ball[] entries;

    /// <summary>The matrix whose entry in each row and column the function gives.</summary>
    public BallMatrix(int rows, int columns, Func<int, int, Ball> entry)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentNullException.ThrowIfNull(entry);
        Rows = rows;
        Columns = columns;
        entries = new Ball[checked(rows * columns)];
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = entry(index / columns, index % columns);
        }
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The largest precision of an entry, in bits.</summary>
    public int Precision => BallVector.Create(entries).Precision;

    /// <summary>Whether each entry is finite.</summary>
    public bool IsFinite => Array.TrueForAll(entries, entry => entry.IsFinite);

    /// <summary>The exact matrix of the midpoints.</summary>
    public BallMatrix Midpoint => Map(entry => Ball.Exact(entry.Midpoint, entry.Precision));

    /// <summary>One entry.</summary>
    public Ball this[int row, int column] =>
        (uint)row < Rows && (uint)column < Columns
            ? entries[(row * Columns) + column]
            : throw new ArgumentOutOfRangeException((uint)row < Rows ? nameof(column) : nameof(row));

    /// <summary>A block, such as <c>matrix[1.., ..2]</c>.</summary>
    public BallMatrix this[Range rows, Range columns]
    {
        get
        {
            (int top, int height) = rows.GetOffsetAndLength(Rows);
            (int left, int width) = columns.GetOffsetAndLength(Columns);
            return new(height, width, (i, j) => this[top + i, left + j]);
        }
    }

    /// <summary>The matrix of these rows, as in <c>FromRows([1, 2], [3, 4])</c>.</summary>
    /// <exception cref="ArgumentException">The rows differ in length.</exception>
    public static BallMatrix FromRows(params IReadOnlyList<BallVector> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        int columns = rows.Count == 0 ? 0 : rows[0].Count;
        Require(rows.All(row => row.Count == columns), "The rows differ in length.");
        return new(rows.Count, columns, (i, j) => rows[i][j]);
    }

    /// <summary>The identity matrix.</summary>
    public static BallMatrix Identity(int size) => new(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>Encloses the sum.</summary>
    /// <exception cref="ArgumentException">The shapes differ.</exception>
    public static BallMatrix operator +(BallMatrix left, BallMatrix right)
    {
        Require(left.Rows == right.Rows && left.Columns == right.Columns, "The matrices differ in shape.");
        return new(left.Rows, left.Columns, (i, j) => left[i, j] + right[i, j]);
    }

    /// <summary>Encloses the difference.</summary>
    /// <exception cref="ArgumentException">The shapes differ.</exception>
    public static BallMatrix operator -(BallMatrix left, BallMatrix right) => left + right.Map(entry => -entry);

    /// <summary>Encloses the multiple.</summary>
    public static BallMatrix operator *(Ball factor, BallMatrix matrix) => matrix.Map(entry => factor * entry);

    /// <summary>Encloses the product.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public static BallMatrix operator *(BallMatrix left, BallMatrix right)
    {
        Require(left.Columns == right.Rows, $"A product cannot join {left.Columns} columns with {right.Rows} rows.");
        return new(left.Rows, right.Columns, (i, j) =>
        {
            Ball sum = Ball.Zero;
            for (int k = 0; k < left.Columns; k++)
            {
                Ball x = left[i, k];
                Ball y = right[k, j];
                bool vanishes = (x.IsZero && y.IsFinite) || (y.IsZero && x.IsFinite);
                sum = vanishes ? sum : sum + (x * y);
            }

            return sum;
        });
    }

    /// <summary>Encloses the product.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public static BallVector operator *(BallMatrix matrix, BallVector vector) => (matrix * OfColumn(vector)).Column(0);

    /// <summary>One row.</summary>
    public BallVector Row(int row) => [.. Enumerable.Range(0, Columns).Select(column => this[row, column])];

    /// <summary>One column.</summary>
    public BallVector Column(int column) => [.. Enumerable.Range(0, Rows).Select(row => this[row, column])];

    /// <summary>The matrix with rows and columns exchanged.</summary>
    public BallMatrix Transpose() => new(Columns, Rows, (i, j) => this[j, i]);

    /// <summary>A matrix that holds this one, with each entry rounded to so many bits.</summary>
    public BallMatrix WithPrecision(int precision) => Map(entry => entry.WithPrecision(precision));

    /// <summary>
    /// Encloses the solution X of A X = B, for every A in this matrix and B in the right side. A result proves that each
    /// such A is invertible; null says that this could not be proved.
    /// </summary>
    /// <exception cref="ArgumentException">This matrix is not square, or the right side has another number of rows.</exception>
    public BallMatrix? Solve(BallMatrix rightSide)
    {
        ArgumentNullException.ThrowIfNull(rightSide);
        Require(
            Rows == Columns && rightSide.Rows == Rows,
            "A system needs a square matrix, and a right side with as many rows."
        );
        return Elimination.Solve(this, rightSide);
    }

    /// <summary>As <see cref="Solve(BallMatrix)"/>, for one vector.</summary>
    /// <exception cref="ArgumentException">This matrix is not square, or the right side has another length.</exception>
    public BallVector? Solve(BallVector rightSide) => Solve(OfColumn(rightSide))?.Column(0);

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', Enumerable.Range(0, Rows).Select(Row));

    internal static BallMatrix OfColumn(BallVector column) => new(column.Count, 1, (i, _) => column[i]);

    internal static BallMatrix Indeterminate(int rows, int columns) => new(rows, columns, (_, _) => Ball.Indeterminate);

    /// <summary>This matrix with further columns on its right.</summary>
    internal BallMatrix Beside(BallMatrix right) =>
        new(Rows, Columns + right.Columns, (i, j) => j < Columns ? this[i, j] : right[i, j - Columns]);

    /// <summary>This matrix with further rows below it.</summary>
    internal BallMatrix Above(BallMatrix lower) =>
        new(Rows + lower.Rows, Columns, (i, j) => i < Rows ? this[i, j] : lower[i - Rows, j]);

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }

    private BallMatrix Map(Func<Ball, Ball> function) => new(Rows, Columns, (i, j) => function(this[i, j]));
}
