using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>
/// How strongly errors reach one final value, from its dual z in the Euclidean norm. Figures to read, not bounds.
/// </summary>
public sealed record StabilityFactors
{
    internal StabilityFactors(Magnitude sd, Magnitude sg, Magnitude sc, Magnitude sc2) =>
        (SD, SG, SC, SC2) = (sd, sg, sc, sc2);

    /// <summary>‖z(0)‖, for errors in the data.</summary>
    public Magnitude SD { get; }

    /// <summary>∫‖z′‖ dt, for the discretisation error of cG(1).</summary>
    public Magnitude SG { get; }

    /// <summary>∫‖z‖ dt, for round-off at worst.</summary>
    public Magnitude SC { get; }

    /// <summary>(∫‖z‖² dt)^½, for random round-off.</summary>
    public Magnitude SC2 { get; }

    /// <summary>The largest of each factor; zeros if there are none.</summary>
    internal static StabilityFactors Largest(IEnumerable<StabilityFactors> all) =>
        all.Aggregate(new StabilityFactors(default, default, default, default), (left, right) =>
            new(
                Magnitude.Max(left.SD, right.SD),
                Magnitude.Max(left.SG, right.SG),
                Magnitude.Max(left.SC, right.SC),
                Magnitude.Max(left.SC2, right.SC2)
            )
        );
}
