using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Steps;

/// <summary>What is asked of the next step.</summary>
/// <param name="Bits">The state is rounded to these bits, and the local error aims at 2^−Bits of each component's size.</param>
/// <param name="Floors">For each component, the size below which its tolerance stops falling.</param>
/// <param name="MinLength">No shorter step is tried, except to land on a stop.</param>
internal sealed record StepGoal(int Bits, Magnitude[] Floors, Rational MinLength)
{
    /// <summary>A fixed degree, or null to choose one.</summary>
    public int? Degree { get; init; }

    /// <summary>A fixed positive length, or null to choose one.</summary>
    public Rational? Length { get; init; }

    /// <summary>The length of the whole run, over which a high degree's tables must pay for themselves; null if it is long.</summary>
    public Rational? RunLength { get; init; }

    /// <summary>A limit on chosen lengths.</summary>
    public Rational? MaxLength { get; init; }
}
