using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>The measured error of a method in plain doubles at one step size.</summary>
/// <param name="Step">The mean length of the steps.</param>
/// <param name="Runs">The number of runs, whose steps lie within 1% of the mean.</param>
/// <param name="Error">The root mean square of their maximum-norm errors at the end time; NaN if some run could not solve a step.</param>
/// <param name="RandomEstimate">Theorem 2's estimate of the round-off error, S_C2 ε/√h.</param>
/// <param name="WorstCase">Theorem 1's, S_C ε/h, in which all roundings push the same way.</param>
/// <param name="Regime">Which fit the point belongs to.</param>
public sealed record StepSizePoint(double Step, int Runs, double Error, Magnitude RandomEstimate, Magnitude WorstCase, ErrorRegime Regime);
