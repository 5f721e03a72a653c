using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>How to audit another solver's output.</summary>
public sealed record AuditOptions
{
    /// <summary>The largest absolute error, in any variable, that counts as reliable; 0.001 by default.</summary>
    public Rational Tolerance { get; init; } = new(1, 1000);

    /// <summary>
    /// How the exact solution is enclosed. <see cref="SolveOptions.From"/> is the time of the initial values, and rows beyond
    /// <see cref="SolveOptions.To"/> are left out. Without digits or a precision, enough are chosen to resolve each row's error.
    /// </summary>
    public SolveOptions Reference { get; init; } = new();

    /// <summary>Whether to estimate which stretches of the run caused the error, which costs a second, cheaper solve.</summary>
    public bool FindCauses { get; init; } = true;
}
