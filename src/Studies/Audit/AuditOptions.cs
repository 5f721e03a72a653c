using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>How to audit another solver's output.</summary>
public sealed record AuditOptions
{
    private readonly Rational? tolerance;

    /// <summary>
    /// An error is reliable where it is at most this plus <see cref="RelativeTolerance"/> times the size of the exact
    /// value. By default it is 0.001, or 0 for a variable that has a relative tolerance.
    /// </summary>
    public Rational Tolerance
    {
        get => AbsoluteBeside(RelativeTolerance);
        init => tolerance = value;
    }

    /// <summary>The part of the tolerance that goes with the size of the exact value; 0 by default.</summary>
    public Rational RelativeTolerance { get; init; }

    /// <summary>For the variables that it names, in any letter case, this replaces <see cref="Tolerance"/>.</summary>
    public IReadOnlyDictionary<string, Rational>? Tolerances { get; init; }

    /// <summary>For the variables that it names, this replaces <see cref="RelativeTolerance"/>.</summary>
    public IReadOnlyDictionary<string, Rational>? RelativeTolerances { get; init; }

    /// <summary>
    /// How the exact solution is enclosed. <see cref="SolveOptions.From"/> is the time of the initial values, and rows
    /// beyond <see cref="SolveOptions.To"/> are left out. Without digits or a precision, enough are chosen to resolve
    /// each row's error.
    /// </summary>
    public SolveOptions Reference { get; init; } = new();

    /// <summary>
    /// Whether to estimate which stretches of the run caused the error, which costs a second, cheaper solve.
    /// </summary>
    public bool FindCauses { get; init; } = true;

    internal Rational AbsoluteBeside(Rational relative) => tolerance ?? (relative.IsZero ? new Rational(1, 1000) : 0);
}
