using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>The stability of a solution up to one end time. All figures are estimates.</summary>
/// <param name="Time">The end time T.</param>
/// <param name="Factors">The factors for z_T each variable's unit vector in turn.</param>
/// <param name="Lipschitz">The largest Euclidean norm of the Jacobian that was met up to T.</param>
/// <param name="Size">The largest absolute value of a variable that was met up to T.</param>
public sealed record StabilityPoint(Rational Time, IReadOnlyList<FactorSet> Factors, double Lipschitz, double Size)
{
    /// <summary>Each factor's largest value over the variables.</summary>
    public FactorSet Largest => Factors.Aggregate(FactorSet.Max);
}
