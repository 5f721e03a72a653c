using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Equations;

namespace Certode.Dynamics;

/// <summary>
/// A proved equilibrium: for each choice of the uncertain parameters, all slopes vanish at some point of <see cref="State"/>,
/// and at no other point within <see cref="Isolation"/> of it.
/// </summary>
public sealed class Equilibrium
{
    private Equilibrium(Finding finding)
    {
        Model model = finding.Whole<Rest>().Model;
        State = new(model.Names, [.. finding.Unknowns]);
        Isolation = finding.Isolation;
        Eigenvalues = finding.Spectrum;
        Stability = finding.Stability;
        Problem = model.Problem;
        HasUncertainParameters = model.Deviations.Count > 0;
    }

    /// <summary>The problem.</summary>
    public Problem Problem { get; }

    /// <summary>The variables.</summary>
    public NamedValues<Ball> State { get; }

    /// <summary>Any other equilibrium differs from this one by more than this, in some variable.</summary>
    public Magnitude Isolation { get; }

    /// <summary>The eigenvalues of the linearised equations, the one with the largest real part first.</summary>
    public IReadOnlyList<Eigenvalue> Eigenvalues { get; }

    /// <summary>Stable if all eigenvalues have a negative real part, and unstable if one has a positive real part.</summary>
    public Stability Stability { get; }

    internal bool HasUncertainParameters { get; }

    internal static Equilibrium Of(Finding finding) => new(finding);
}
