using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>A proof that a run's maximum-norm error is within a tolerance at every time from the start to some time.</summary>
/// <param name="Time">That time.</param>
/// <param name="Limit">What ended the proof; null if the run was simply not taken further.</param>
public sealed record CertifiedHorizon(Rational Time, string? Limit);
