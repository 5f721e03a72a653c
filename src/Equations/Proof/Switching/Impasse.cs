namespace Certode.Equations.Proof.Switching;

/// <summary>Why no solution can be followed past a switch or a reset. It never leaves the proof.</summary>
/// <param name="clause">What happens, for the user, with the line.</param>
/// <param name="isCertain">
/// Whether it is so for the exact solution, and not merely for all that its enclosure shows.
/// </param>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1064",
    Justification = "It is always caught inside the kernel."
)]
internal sealed class Impasse(string clause, bool isCertain) : Exception(clause)
{
    public bool IsCertain => isCertain;
}
