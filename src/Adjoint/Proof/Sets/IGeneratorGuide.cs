namespace Certode.Adjoint.Proof.Sets;

/// <summary>Proposes how to shorten a zonotope's list of generators. Any proposal is sound.</summary>
internal interface IGeneratorGuide
{
    /// <param name="generators">The generators, one after another.</param>
    /// <param name="hull">The zonotope's radius in each component.</param>
    /// <returns>Null to keep them all.</returns>
    Merger? Propose(ReadOnlySpan<double> generators, ReadOnlySpan<double> hull);
}
