namespace Certode.Adjoint.Proof.Steps;

/// <summary>A basis in which A may be nearly block diagonal. Any choice is sound.</summary>
/// <param name="Vectors">V, whose columns are the basis.</param>
/// <param name="Inverse">A guess at V⁻¹.</param>
/// <param name="StartsPair">Whether each vector turns in a plane with the next, as for a complex pair of eigenvalues.</param>
internal sealed record Basis(double[] Vectors, double[] Inverse, bool[] StartsPair);
