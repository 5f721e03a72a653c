using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// A guess at one step of a polynomial set, in the time s that runs from 0 to 1 over it. Any guess is sound.
/// </summary>
/// <param name="Length">The step's length h, which is negative if time runs backward.</param>
/// <param name="Path">
/// For each component, the coefficients of W(ξ, s). Those without s are taken from the set instead.
/// </param>
/// <param name="Flow">
/// Entry by entry, the coefficients of the matrix Y(s). Those without s are taken from the identity.
/// </param>
internal sealed record SetProposal(Rational Length, double[][] Path, double[][] Flow);
