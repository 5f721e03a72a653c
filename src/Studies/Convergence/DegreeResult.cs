using Certode.Arbitrary;
using Certode.Galerkin;

namespace Certode.Studies;

/// <summary>How one degree fared in a convergence study.</summary>
public sealed record DegreeResult
{
    internal DegreeResult(
        Method method,
        Rational? agreesUntil,
        bool hasParted,
        CertifiedHorizon horizon,
        IReadOnlyList<DegreeSample> samples
    ) => (Method, AgreesUntil, HasParted, Horizon, Samples) = (method, agreesUntil, hasParted, horizon, samples);

    /// <summary>The method.</summary>
    public Method Method { get; }

    /// <summary>
    /// The last mesh point up to which it stays within the tolerance of the next degree; null for the highest. This
    /// proves nothing.
    /// </summary>
    public Rational? AgreesUntil { get; }

    /// <summary>
    /// Whether the two were seen to part, so that the agreement did not merely last as long as the runs.
    /// </summary>
    public bool HasParted { get; }

    /// <summary>The time up to which its error is proved to be within the tolerance.</summary>
    public CertifiedHorizon Horizon { get; }

    /// <summary>Up to a few thousand points of its run.</summary>
    public IReadOnlyList<DegreeSample> Samples { get; }

    /// <summary>The state at which its run ended.</summary>
    internal BigFloat[] LastState { get; init; } = [];
}
