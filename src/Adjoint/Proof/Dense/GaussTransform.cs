using Certode.Arbitrary.Packed;
using Certode.Galerkin;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Adjoint.Proof.Dense;

/// <summary>
/// Encloses, to full precision, the Legendre coefficients of the integral of an interpolant at Gauss nodes
/// (docs/internals/dense-and-signed.md, E2).
/// </summary>
internal sealed class GaussTransform
{
    // Row k holds w_j P_k(τ_j) / 2 over the nodes j.
    private readonly PackedVector[] rows;
    private readonly PackedVector product;

    public GaussTransform(int nodes, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(nodes % 2, 0);
        (Nodes, Limbs) = (nodes, limbs);
        int half = (nodes + 1) / 2,
            working = limbs + 2;
        PackedVector[] legendre = NodeFinder.Legendre(new(MethodFamily.ContinuousGauss, nodes), half, working);
        PackedVector term = new(half),
            halfWeights = new(half),
            zero = new(half);
        halfWeights.SetZero();
        zero.SetZero();
        for (int k = 0; k < nodes; k++)
        {
            term.SetProduct(legendre[k], legendre[k], working);
            term.SetMultiple(term, 2 * k + 1, working);
            halfWeights.SetSum(halfWeights, term, working);
        }

        new PackedFunctions(half).Reciprocal(halfWeights, halfWeights, working);
        rows = PackedVector.Registers(nodes, nodes);
        for (int k = 0; k < nodes; k++)
        {
            term.SetProduct(legendre[k], halfWeights, working);
            rows[k].SetUnfolded(k % 2 == 0 ? term : zero, k % 2 == 0 ? zero : term, working);
        }

        product = new(nodes);
    }

    /// <summary>The number of nodes, which is even.</summary>
    public int Nodes { get; }

    public int Limbs { get; }

    /// <summary>
    /// Sets m + 1 registers of one lane to the coefficients of ∫K from −1, where K has these values at the nodes.
    /// </summary>
    public void Integrate(PackedVector slopes, PackedVector[] coefficients)
    {
        for (int k = 0; k < Nodes; k++)
        {
            // (P2) This sum is k_k / (2k + 1), which adds to c_{k+1} and is taken from c_{k−1}.
            product.SetProduct(rows[k], slopes, Limbs + 1);
            coefficients[k + 1].SetTotal(product, Limbs + 1);
            if (k == 0)
            {
                coefficients[0].Set(coefficients[1], Limbs + 1);
            }
            else
            {
                coefficients[k - 1].SetDifference(coefficients[k - 1], coefficients[k + 1], Limbs + 1);
            }
        }
    }
}
