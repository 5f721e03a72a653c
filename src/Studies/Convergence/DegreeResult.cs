using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>How one degree fared in a convergence study.</summary>
/// <param name="Method">The method.</param>
/// <param name="AgreesUntil">The last mesh point up to which it stays within the tolerance of the next degree; null for the highest. This proves nothing.</param>
/// <param name="HasParted">Whether the two were seen to part, so that the agreement did not merely last as long as the runs.</param>
/// <param name="Horizon">The time up to which its error is proved to be within the tolerance.</param>
/// <param name="Samples">Up to a few thousand points of its run.</param>
public sealed record DegreeResult(Method Method, Rational? AgreesUntil, bool HasParted, CertifiedHorizon Horizon, IReadOnlyList<DegreeSample> Samples)
{
    /// <summary>The state at which its run ended.</summary>
    internal BigFloat[] LastState { get; init; } = [];
}
