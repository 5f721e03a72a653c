namespace Certode.Studies;

/// <summary>What dominates a measured error.</summary>
public enum ErrorRegime
{
    /// <summary>
    /// Neither alone: the error is as large as the solution, before its asymptote, near the optimum, or zero.
    /// </summary>
    Neither,

    /// <summary>Discretisation.</summary>
    Discretisation,

    /// <summary>Round-off.</summary>
    Roundoff,
}
