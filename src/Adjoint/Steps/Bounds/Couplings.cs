using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>The Jacobian's pattern. A sparse matrix is an array of values, one for each of its entries.</summary>
internal sealed class Couplings
{
    public Couplings(CompiledSystem system)
    {
        (Size, Count) = (system.Dimension, system.JacobianEntries.Length);
        (Rows, Columns, Reaches) = (new int[Count], new int[Count], new bool[Size * Size]);
        for (int entry = 0; entry < Count; entry++)
        {
            (Rows[entry], Columns[entry]) = system.JacobianEntries[entry];
            Reaches[Rows[entry] * Size + Columns[entry]] = true;
        }

        for (int via = 0; via < Size; via++)
        {
            for (int row = 0; row < Size; row++)
            {
                for (int column = 0; column < Size && Reaches[row * Size + via]; column++)
                {
                    Reaches[row * Size + column] |= Reaches[via * Size + column];
                }
            }
        }
    }

    public int Size { get; }

    public int Count { get; }

    public int[] Rows { get; }

    public int[] Columns { get; }

    /// <summary>Where a product of one or more such matrices can be non-zero. Elsewhere Φ equals the identity.</summary>
    public bool[] Reaches { get; }

    public double[] ToMatrix(ReadOnlySpan<double> entries)
    {
        double[] matrix = new double[Size * Size];
        for (int entry = 0; entry < Count; entry++)
        {
            matrix[Rows[entry] * Size + Columns[entry]] = entries[entry];
        }

        return matrix;
    }

    /// <summary>At least |matrix| × |vector|, with zeros kept. The image must not overlap the vector.</summary>
    public void Apply(ReadOnlySpan<double> entries, ReadOnlySpan<double> vector, Span<double> image)
    {
        image.Clear();
        for (int entry = 0; entry < Count; entry++)
        {
            image[Rows[entry]] += UpperBound.Lift(entries[entry]) * UpperBound.Lift(vector[Columns[entry]]);
        }

        double allowance = UpperBound.Allowance(Size + 1);
        foreach (ref double value in image)
        {
            value *= allowance;
        }
    }
}
