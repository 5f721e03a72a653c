using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>The Jacobian's pattern. A sparse matrix is an array of values, one for each of its entries.</summary>
internal sealed class Couplings
{
    private readonly int[] rows,
        columns;
    private readonly bool[] reaches;

    public Couplings(CompiledSystem system)
    {
        Size = system.Dimension;
        Count = system.JacobianEntries.Length;
        rows = new int[Count];
        columns = new int[Count];
        reaches = new bool[Size * Size];
        for (int entry = 0; entry < Count; entry++)
        {
            (rows[entry], columns[entry]) = system.JacobianEntries[entry];
            reaches[rows[entry] * Size + columns[entry]] = true;
        }

        for (int via = 0; via < Size; via++)
        {
            for (int row = 0; row < Size; row++)
            {
                for (int column = 0; column < Size && reaches[row * Size + via]; column++)
                {
                    reaches[row * Size + column] |= reaches[via * Size + column];
                }
            }
        }
    }

    public int Size { get; }

    public int Count { get; }

    public ReadOnlySpan<int> Rows => rows;

    public ReadOnlySpan<int> Columns => columns;

    /// <summary>Where a product of one or more such matrices can be non-zero. Elsewhere Φ equals the identity.</summary>
    public ReadOnlySpan<bool> Reaches => reaches;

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
}
