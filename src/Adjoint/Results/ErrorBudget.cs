using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>A proved bound on one error, by cause.</summary>
/// <param name="Data">From uncertain inputs, and from rounding the initial values.</param>
/// <param name="Discretisation">From the method: the paper's E_G.</param>
/// <param name="Roundoff">From finite precision, in the steps (the paper's E_C) and in the dual.</param>
/// <param name="Nonlinear">From linearising about the computed solution.</param>
public sealed record ErrorBudget(Magnitude Data, Magnitude Discretisation, Magnitude Roundoff, Magnitude Nonlinear)
{
    /// <summary>The sum of the four, rounded up.</summary>
    public Magnitude Total => Data + Discretisation + Roundoff + Nonlinear;
}
