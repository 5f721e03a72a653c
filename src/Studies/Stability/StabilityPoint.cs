using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>The stability of a solution up to one end time. All figures are estimates.</summary>
public sealed record StabilityPoint
{
    internal StabilityPoint(Rational time, IReadOnlyList<FactorSet> factors, double lipschitz, double size) =>
        (Time, Factors, Lipschitz, Size) = (time, factors, lipschitz, size);

    /// <summary>The end time T.</summary>
    public Rational Time { get; }

    /// <summary>The factors for z_T each variable's unit vector in turn.</summary>
    public IReadOnlyList<FactorSet> Factors { get; }

    /// <summary>The largest Euclidean norm of the Jacobian that was met up to T.</summary>
    public double Lipschitz { get; }

    /// <summary>The largest absolute value of a variable that was met up to T.</summary>
    public double Size { get; }

    /// <summary>Each factor's largest value over the variables.</summary>
    public FactorSet Largest => Factors.Aggregate(FactorSet.Max);
}
