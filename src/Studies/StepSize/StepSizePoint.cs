using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Studies;

/// <summary>The measured error of a method in plain doubles at one step size.</summary>
public sealed record StepSizePoint
{
    internal StepSizePoint(
        double step,
        int runs,
        double error,
        Magnitude randomEstimate,
        Magnitude worstCase,
        ErrorRegime regime
    ) =>
        (Step, Runs, Error, RandomEstimate, WorstCase, Regime) = (step, runs, error, randomEstimate, worstCase, regime);

    /// <summary>The mean length of the steps.</summary>
    public double Step { get; }

    /// <summary>The number of runs, whose steps lie within 1% of the mean.</summary>
    public int Runs { get; }

    /// <summary>
    /// The root mean square of their maximum-norm errors at the end time; NaN if some run could not solve a step.
    /// </summary>
    public double Error { get; }

    /// <summary>Theorem 2's estimate of the round-off error, S_C2 ε/√h.</summary>
    public Magnitude RandomEstimate { get; }

    /// <summary>Theorem 1's, S_C ε/h, in which all roundings push the same way.</summary>
    public Magnitude WorstCase { get; }

    /// <summary>Which fit the point belongs to.</summary>
    public ErrorRegime Regime { get; internal init; }
}
