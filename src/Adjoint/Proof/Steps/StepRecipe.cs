using Certode.Galerkin;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>The choices that make a step repeatable. No bound trusts them.</summary>
/// <param name="Method">The method.</param>
/// <param name="Bits">The bits kept of the next state.</param>
/// <param name="GuardBits">The further bits that the step works with.</param>
/// <param name="Scale">The power of two by which each variable is divided in matrices.</param>
internal sealed record StepRecipe(Method Method, int Bits, int GuardBits, long[] Scale);
