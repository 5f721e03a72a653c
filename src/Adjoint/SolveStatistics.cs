using System.Text.Json.Serialization;

namespace Certode.Adjoint;

/// <summary>What the certified run used. Degrees and lengths are zero if it took no step.</summary>
public sealed record SolveStatistics
{
    /// <summary>The steps of the run, over all pieces of a box.</summary>
    [JsonRequired]
    public long Steps { get; init; }

    /// <summary>The lowest degree of a step.</summary>
    public int MinDegree { get; init; }

    /// <summary>The highest degree of a step.</summary>
    public int MaxDegree { get; init; }

    /// <summary>About the length of the shortest step.</summary>
    public double MinStep { get; init; }

    /// <summary>About the length of the longest step.</summary>
    public double MaxStep { get; init; }

    /// <summary>The fewest decimal digits kept at a step.</summary>
    public int MinPrecision { get; init; }

    /// <summary>The most decimal digits kept at a step.</summary>
    public int MaxPrecision { get; init; }

    /// <summary>How many runs were begun, this one included.</summary>
    public int Attempts { get; init; } = 1;

    /// <summary>The pieces into which the box of uncertain inputs was split; 1 if there is none.</summary>
    public int Pieces { get; init; } = 1;

    /// <summary>
    /// The highest degree in the uncertain inputs, if the box was followed as polynomials in them; otherwise 0.
    /// </summary>
    public int SetDegree { get; init; }
}
