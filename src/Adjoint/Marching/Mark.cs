using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>A mesh point that is kept for the result.</summary>
/// <param name="Time">The time.</param>
/// <param name="State">The computed state, uncertain parameters included.</param>
/// <param name="Bound">A proved bound on its error.</param>
/// <param name="Steps">The steps that lead here.</param>
/// <param name="Bits">The precision here.</param>
internal sealed record Mark(Rational Time, BigFloat[] State, Magnitude[] Bound, int Steps, int Bits);
