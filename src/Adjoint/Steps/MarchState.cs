using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>All that one step hands to the next, so that a run can go on from a stored copy.</summary>
/// <param name="Time">The mesh point.</param>
/// <param name="State">The exact state there.</param>
/// <param name="Scale">The last step's scale; empty before the first.</param>
/// <param name="Hints">The step control's memory. Any values are sound.</param>
internal sealed record MarchState(Rational Time, BigFloat[] State, long[] Scale, double[] Hints);
