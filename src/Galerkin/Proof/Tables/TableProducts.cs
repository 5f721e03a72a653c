using Certode.Arbitrary;
using Certode.Arbitrary.Packed;

namespace Certode.Galerkin.Proof.Tables;

/// <summary>Applies a method's tables to slopes at its nodes. It owns scratch, so it serves one thread.</summary>
internal sealed class TableProducts(MethodTables tables, ProductWorkspace workspace)
{
    private readonly PackedVector halfTotal = new(1);
    private readonly PackedVector weighted = new(tables.Weights.Count);
    private PackedVector[] even = [];
    private PackedVector[] odd = [];
    private PackedVector[] evenIntegrals = [];
    private PackedVector[] oddIntegrals = [];
    private PackedVector[] fullBlocks = [];
    private PackedVector[][] lastBlocks = [];

    public MethodTables Tables => tables;

    private bool IsFolded => tables.Parts.Length == 2;

    /// <summary>Encloses the integrals of each interpolant from -1 to every true node, and from -1 to 1.</summary>
    /// <param name="slopes">For each component, its values at the nodes.</param>
    /// <param name="integrals">Receives S times the slopes.</param>
    /// <param name="totals">Receives the weighted sums, in one lane each.</param>
    /// <param name="limbs">The precision, relative to the slopes.</param>
    public void Integrate(
        ReadOnlySpan<PackedVector> slopes,
        ReadOnlySpan<PackedVector> integrals,
        ReadOnlySpan<PackedVector> totals,
        int limbs
    )
    {
        int count = slopes.Length;
        if (!IsFolded)
        {
            for (int c = 0; c < count; c++)
            {
                SetWeightedSum(totals[c], slopes[c], limbs);
            }

            tables.Parts[0].Integration.Multiply(slopes, integrals, limbs, workspace);
            return;
        }

        // (T4)
        Fold(slopes, limbs + 1);
        tables.Parts[0].Integration.Multiply(even.AsSpan(0, count), evenIntegrals.AsSpan(0, count), limbs, workspace);
        tables.Parts[1].Integration.Multiply(odd.AsSpan(0, count), oddIntegrals.AsSpan(0, count), limbs, workspace);
        for (int c = 0; c < count; c++)
        {
            SetWeightedSum(totals[c], even[c], limbs);
            halfTotal.SetScaled(totals[c], -1, limbs + 2);
            integrals[c].SetUnfolded(oddIntegrals[c], evenIntegrals[c], limbs, halfTotal);
        }
    }

    /// <summary>
    /// The Legendre coefficients of each interpolant. That of degree k for component c has the index c m + k, and lies
    /// within its error of coefficient * 2^exponent, where the coefficient is 0 or between 1 and 2 in size.
    /// </summary>
    public void Transform(
        ReadOnlySpan<PackedVector> slopes,
        int limbs,
        Span<double> coefficients,
        Span<long> exponents,
        Span<Magnitude> errors
    )
    {
        int count = slopes.Length;
        int m = tables.Method.NodeCount;
        Reserve(count);
        if (IsFolded)
        {
            Fold(slopes, (limbs / 2) + 6);
        }

        for (int index = 0; index < tables.Parts.Length; index++)
        {
            TablePart part = tables.Parts[index];
            ReadOnlySpan<PackedVector> inputs = IsFolded ? (index == 0 ? even : odd).AsSpan(0, count) : slopes;
            for (int block = 0; block < part.Transform.Length; block++)
            {
                PackedVector[] outputs = block == part.Transform.Length - 1 ? lastBlocks[index] : fullBlocks;
                part.Transform[block].Multiply(inputs, outputs.AsSpan(0, count), part.Depth(block, limbs), workspace);
                for (int c = 0; c < count; c++)
                {
                    for (int row = 0; row < outputs[c].Count; row++)
                    {
                        int target = (c * m) + part.Degree((block * TablePart.BlockRows) + row);
                        coefficients[target] = outputs[c].ReadLane(row, out exponents[target], out errors[target]);
                    }
                }
            }
        }
    }

    private void SetWeightedSum(PackedVector total, PackedVector values, int limbs)
    {
        weighted.SetProduct(tables.Weights, values, limbs + 1);
        total.SetTotal(weighted, limbs + 2);
    }

    private void Fold(ReadOnlySpan<PackedVector> slopes, int limbs)
    {
        Reserve(slopes.Length);
        for (int c = 0; c < slopes.Length; c++)
        {
            slopes[c].Fold(even[c], odd[c], limbs);
        }
    }

    private void Reserve(int count)
    {
        if (count <= even.Length)
        {
            return;
        }

        int lanes = tables.Weights.Count;
        even = PackedVector.Registers(count, lanes);
        odd = PackedVector.Registers(count, lanes);
        evenIntegrals = PackedVector.Registers(count, lanes);
        oddIntegrals = PackedVector.Registers(count, lanes);
        fullBlocks = PackedVector.Registers(count, TablePart.BlockRows);
        lastBlocks = Array.ConvertAll(tables.Parts, part =>
            PackedVector.Registers(count, part.RowsOf(part.Transform.Length - 1))
        );
    }
}
