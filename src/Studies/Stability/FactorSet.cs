using System.Text.Json.Serialization;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// The four stability factors of one dual solution z, in the Euclidean norm. They are estimates, not bounds.
/// </summary>
public readonly record struct FactorSet
{
    internal FactorSet(Magnitude data, Magnitude discretisation, Magnitude roundoff, Magnitude randomRoundoff) =>
        (Data, Discretisation, Roundoff, RandomRoundoff) = (data, discretisation, roundoff, randomRoundoff);

    /// <summary>S_D = ‖z(0)‖.</summary>
    [JsonRequired]
    public Magnitude Data { get; init; }

    /// <summary>S_G = ∫‖z′‖, as for cG(1).</summary>
    [JsonRequired]
    public Magnitude Discretisation { get; init; }

    /// <summary>S_C = ∫‖z‖.</summary>
    [JsonRequired]
    public Magnitude Roundoff { get; init; }

    /// <summary>S_C2 = (∫‖z‖²)^½.</summary>
    [JsonRequired]
    public Magnitude RandomRoundoff { get; init; }

    internal static FactorSet Max(FactorSet left, FactorSet right) =>
        new(
            Magnitude.Max(left.Data, right.Data),
            Magnitude.Max(left.Discretisation, right.Discretisation),
            Magnitude.Max(left.Roundoff, right.Roundoff),
            Magnitude.Max(left.RandomRoundoff, right.RandomRoundoff)
        );
}
