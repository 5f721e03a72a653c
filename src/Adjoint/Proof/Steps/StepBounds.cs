using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// The numbers in a <see cref="ProvedStep"/>, as plain data (docs/internals/proof.md).
/// The step is mapped to τ in [−1, 1],
/// F = (h/2) f, and Φ is the flow of v′ = DF(U) v. Matrices are row-major and act on the scaled variables
/// u_i / 2^Scale[i]; vectors are unscaled.
/// </summary>
internal sealed record StepBounds
{
    public required Rational Start { get; init; }

    public required Rational End { get; init; }

    public required StepRecipe Recipe { get; init; }

    /// <summary>The exact state from which the next step starts.</summary>
    public required BigFloat[] Next { get; init; }

    /// <summary>M = Φ(1, −1).</summary>
    public required IntervalMatrix StepMatrix { get; init; }

    /// <summary>G ≥ |Φ(τ, σ)| for all σ ≤ τ.</summary>
    public required double[] Growth { get; init; }

    /// <summary>J ≥ ∫|Φ(τ, σ)| dσ over [−1, τ], for all τ.</summary>
    public required double[] GrowthIntegral { get; init; }

    /// <summary>With <see cref="Roundoff"/>, a bound on |d + j|.</summary>
    public required Magnitude[] Discretisation { get; init; }

    /// <summary>The share of |d + j| that is due to the discrete residual and the jump.</summary>
    public required Magnitude[] Roundoff { get; init; }

    /// <summary>The jump j = U(1) − Next, with its sign.</summary>
    public required Ball[] Jump { get; init; }

    /// <summary>A bound on sup|R| over the step.</summary>
    public required Magnitude[] Residual { get; init; }

    /// <summary>Encloses U over the step. f is analytic on these discs and <see cref="Time"/>.</summary>
    public required Disc[] Range { get; init; }

    /// <summary>The Legendre coefficients of U, component after component; empty where they were not kept.</summary>
    public Disc[] Coefficients { get; init; } = [];

    /// <summary>Encloses t over the step.</summary>
    public required Disc Time { get; init; }

    /// <summary>Unproved samples inside the step, for the stability factors.</summary>
    public required FlowSample[] Samples { get; init; }

    /// <summary>The power of two by which each variable is divided in the matrices.</summary>
    public required long[] Scale { get; init; }
}
