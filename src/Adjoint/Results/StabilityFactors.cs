using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>How strongly errors reach one final value, from its dual z in the Euclidean norm. Figures to read, not bounds.</summary>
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
}
