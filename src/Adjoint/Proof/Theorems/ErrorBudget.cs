using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>A proved bound on one error, by cause.</summary>
public sealed record ErrorBudget
{
    [KernelOnly]
    internal ErrorBudget(Magnitude data, Magnitude discretisation, Magnitude roundoff, Magnitude nonlinear) =>
        (Data, Discretisation, Roundoff, Nonlinear) = (data, discretisation, roundoff, nonlinear);

    /// <summary>From uncertain inputs, and from rounding the initial values.</summary>
    public Magnitude Data { get; }

    /// <summary>From the method: the paper's E_G.</summary>
    public Magnitude Discretisation { get; }

    /// <summary>From finite precision, in the steps (the paper's E_C) and in the dual.</summary>
    public Magnitude Roundoff { get; }

    /// <summary>From linearising about the computed solution.</summary>
    public Magnitude Nonlinear { get; }

    /// <summary>The sum of the four, rounded up.</summary>
    public Magnitude Total => Data + Discretisation + Roundoff + Nonlinear;
}
