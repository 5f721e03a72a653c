using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Proof;

/// <summary>A map whose zeros are the equilibria, or the periodic orbits, of a model. Its parameters are the deviations.</summary>
internal interface IInvariant : IMap
{
    Model Model { get; }

    /// <summary>The tightest balls that are known for the unknowns.</summary>
    BallVector Unknowns(ProvedZero zero);

    /// <summary>Checks what else the theorem needs of a zero of this map, and decides its stability.</summary>
    /// <exception cref="NoProofException">A condition cannot be proved.</exception>
    Finding Conclude(ProvedZero zero, Func<BallMatrix, Gershgorin?> eigenvalues);
}
