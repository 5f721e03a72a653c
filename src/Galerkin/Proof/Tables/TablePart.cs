using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Search;

namespace Certode.Galerkin.Proof.Tables;

/// <summary>
/// The matrices that belong to the Legendre degrees First, First + Stride, and so on: all degrees, or the even or the
/// odd ones of a folded table.
/// </summary>
internal sealed class TablePart
{
    /// <summary>The rows of one block of the transform.</summary>
    public const int BlockRows = 16;

    private readonly int first;
    private readonly int stride;
    private readonly int nodeCount;

    /// <param name="first">The lowest degree.</param>
    /// <param name="stride">The distance between degrees.</param>
    /// <param name="transformRows">For each degree k, T_kj over the nodes j.</param>
    /// <param name="integrals">For each degree k, the integral of P_k over the nodes.</param>
    /// <param name="limbs">The precision.</param>
    /// <param name="workspace">Runs the product.</param>
    /// <param name="values">Receives <see cref="Integration"/> in doubles, column by column.</param>
    public TablePart(
        int first,
        int stride,
        PackedVector[] transformRows,
        PackedVector[] integrals,
        int limbs,
        ProductWorkspace workspace,
        Span<double> values
    )
    {
        (this.first, this.stride, nodeCount) = (first, stride, transformRows.Length);
        int lanes = integrals[0].Count;
        DegreeCount = (nodeCount - first + stride - 1) / stride;

        PackedVector[] rows = Select(transformRows);
        PackedVector[] columns = PackedVector.Registers(lanes, DegreeCount);
        for (int j = 0; j < lanes; j++)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            columns[j].SetGather(rows, j, limbs);
        }

        Transform = new PackedMatrix[(DegreeCount + BlockRows - 1) / BlockRows];
        PackedVector[] pieces = [];
        for (int block = 0; block < Transform.Length; block++)
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            int count = RowsOf(block);
            pieces = block == 0 || count < BlockRows ? PackedVector.Registers(lanes, count) : pieces;
            for (int j = 0; j < lanes; j++)
            {
                pieces[j].SetLanes(columns[j], block * BlockRows);
            }

            Transform[block] = new PackedMatrix(count, pieces, Depth(block, limbs));
        }

        PackedVector[] product = PackedVector.Registers(lanes, lanes);
        new PackedMatrix(lanes, Select(integrals), limbs).Multiply(columns, product, limbs, workspace);
        Integration = new PackedMatrix(lanes, product, limbs);
        for (int j = 0; j < lanes; j++)
        {
            ValueError = Magnitude.Max(ValueError, product[j].Approximate(values.Slice(j * lanes, lanes)));
        }
    }

    public int DegreeCount { get; }

    /// <summary>A bound on the error of each entry that was given out in doubles.</summary>
    public Magnitude ValueError { get; }

    /// <summary>This part's share of S: the integrals of its polynomials times its rows of T.</summary>
    public PackedMatrix Integration { get; }

    /// <summary>This part's rows of T, in blocks that each have the depth they need.</summary>
    public PackedMatrix[] Transform { get; }

    public int Degree(int row) => first + (row * stride);

    public int RowsOf(int block) => Math.Min(BlockRows, DegreeCount - (block * BlockRows));

    /// <summary>The limbs that a block needs, as the coefficients fall to about half of the precision.</summary>
    public int Depth(int block, int limbs)
    {
        int highest = Degree((block * BlockRows) + RowsOf(block) - 1);
        return Math.Min(limbs + 1, 4 + ((((highest + 1) * ((limbs / 2) + 1)) + nodeCount - 1) / nodeCount));
    }

    private PackedVector[] Select(PackedVector[] byDegree)
    {
        var selected = new PackedVector[DegreeCount];
        for (int row = 0; row < selected.Length; row++)
        {
            selected[row] = byDegree[Degree(row)];
        }

        return selected;
    }
}
