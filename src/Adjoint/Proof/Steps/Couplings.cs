using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>The Jacobian's pattern. A sparse matrix is an array of values, one for each of its entries.</summary>
internal sealed class Couplings
{
    private readonly int[] rows,
        columns;
    private readonly int[][] inColumns;
    private readonly bool[] reaches;

    public Couplings(CompiledSystem system)
        : this(system.Dimension, system.JacobianEntries) { }

    private Couplings(int size, JacobianEntry[] entries)
    {
        Size = size;
        Count = entries.Length;
        rows = Array.ConvertAll(entries, entry => entry.Row);
        columns = Array.ConvertAll(entries, entry => entry.Column);
        ILookup<int, int> byColumn = Enumerable.Range(0, Count).ToLookup(entry => columns[entry]);
        inColumns = new int[size][];
        for (int column = 0; column < size; column++)
        {
            inColumns[column] = [.. byColumn[column]];
        }

        reaches = new bool[size * size];
        var drivers = new List<int>[size];
        for (int row = 0; row < size; row++)
        {
            drivers[row] = [];
        }

        foreach (JacobianEntry entry in entries)
        {
            drivers[entry.Row].Add(entry.Column);
        }

        for (int row = 0; row < size; row++)
        {
            MarkDrivers(row, drivers, reaches.AsSpan(row * size, size));
        }
    }

    public int Size { get; }

    public int Count { get; }

    public ReadOnlySpan<int> Rows => rows;

    public ReadOnlySpan<int> Columns => columns;

    /// <summary>
    /// Where a product of one or more such matrices can be non-zero. Elsewhere Φ equals the identity.
    /// </summary>
    public ReadOnlySpan<bool> Reaches => reaches;

    /// <summary>The pattern in which every variable drives every other.</summary>
    public static Couplings Full(int size)
    {
        var entries = new JacobianEntry[size * size];
        for (int index = 0; index < entries.Length; index++)
        {
            entries[index] = new(index / size, index % size);
        }

        return new Couplings(size, entries);
    }

    /// <summary>The entries of one column.</summary>
    public ReadOnlySpan<int> InColumn(int column) => inColumns[column];

    /// <summary>
    /// Whether a row vector that is zero outside these places can have a product that is not zero in a column.
    /// </summary>
    public bool Feeds(ReadOnlySpan<bool> isLive, int column)
    {
        foreach (int entry in inColumns[column])
        {
            if (isLive[rows[entry]])
            {
                return true;
            }
        }

        return false;
    }

    public double[] ToMatrix(ReadOnlySpan<double> entries)
    {
        double[] matrix = new double[Size * Size];
        for (int entry = 0; entry < Count; entry++)
        {
            matrix[rows[entry] * Size + columns[entry]] = entries[entry];
        }

        return matrix;
    }

    /// <summary>At least |matrix| × |vector|, with zeros kept. The image must not overlap the vector.</summary>
    public void Apply(ReadOnlySpan<double> entries, ReadOnlySpan<double> vector, Span<double> image)
    {
        image.Clear();
        for (int entry = 0; entry < Count; entry++)
        {
            image[rows[entry]] += UpperBound.Lift(entries[entry]) * UpperBound.Lift(vector[columns[entry]]);
        }

        double allowance = UpperBound.Allowance(Size + 1);
        foreach (ref double value in image)
        {
            value *= allowance;
        }
    }

    /// <summary>Marks each variable from which a path of one or more entries leads to the row.</summary>
    private static void MarkDrivers(int row, List<int>[] drivers, Span<bool> marks)
    {
        List<int> found = [row];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int driver in drivers[found[next]])
            {
                if (!marks[driver])
                {
                    marks[driver] = true;
                    found.Add(driver);
                }
            }
        }
    }
}
