using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof;
using Certode.Galerkin.Proof.Evaluation;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Search;

/// <summary>
/// Follows the residual through a few corrections by the linearised equations, r − δ + A Sδ. That takes short products
/// only, which stay in the cache, where F and U take long ones. It is a guess: the residual that is proved is always evaluated in full.
/// </summary>
internal sealed class LinearResidual(CompiledSystem system, Stages stages, TableProducts products, int nodes)
{
    private readonly PackedVector[] jacobian = PackedVector.Registers(system.JacobianEntries.Length, nodes);
    private readonly PackedVector[] integrals = PackedVector.Registers(system.Dimension, nodes),
        totals = PackedVector.Registers(system.Dimension, 1);

    public PackedVector[] Residuals { get; } = PackedVector.Registers(system.Dimension, nodes);

    /// <summary>Evaluates A at the present U.</summary>
    public void Linearise(int limbs) => stages.Linearise(jacobian, limbs);

    /// <summary>Sets <see cref="Residuals"/> to what these terms make of the given ones.</summary>
    public void Follow(PackedVector[] before, PackedVector[] terms, int limbs)
    {
        products.Integrate(terms, integrals, totals, limbs - 1);
        for (int c = 0; c < terms.Length; c++)
        {
            Residuals[c].SetDifference(before[c], terms[c], limbs);
        }

        for (int entry = 0; entry < jacobian.Length; entry++)
        {
            (int row, int column) = system.JacobianEntries[entry];
            Residuals[row].SetMultiplyAdd(1, jacobian[entry], integrals[column], Residuals[row], limbs);
        }
    }
}
