using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// A proof that a run's maximum-norm error is within a tolerance at every time from the start to some time.
/// </summary>
public sealed record CertifiedHorizon
{
    internal CertifiedHorizon(Rational time, string? limit) => (Time, Limit) = (time, limit);

    /// <summary>That time.</summary>
    public Rational Time { get; }

    /// <summary>What ended the proof; null if the run was simply not taken further.</summary>
    public string? Limit { get; internal init; }
}
