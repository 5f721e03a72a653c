using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Finite bounds that hold on and inside an ellipse, where F(U) is therefore analytic (docs/internals/proof.md, P4).
/// </summary>
[method: KernelOnly]
internal sealed class EllipseBounds(Ellipse ellipse, Magnitude[] residual, double[]? jacobian, double[] spread)
{
    /// <summary>The bounds hold out to its rounded semi-major axis.</summary>
    public Ellipse Ellipse => ellipse;

    /// <summary>B_R ≥ |R|.</summary>
    public ReadOnlySpan<Magnitude> Residual => residual;

    public bool HasJacobian => jacobian is not null;

    /// <summary>At least |A| in the scaled variables, entry by entry.</summary>
    public ReadOnlySpan<double> Jacobian => jacobian ?? throw new InvalidOperationException("A was not bounded here.");

    /// <summary>Where A is bounded: at least its distance from a constant matrix that is no larger than that bound.</summary>
    public ReadOnlySpan<double> Spread => spread;
}
