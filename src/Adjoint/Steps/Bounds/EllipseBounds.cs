using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Finite bounds that hold on and inside an ellipse, where F(U) is therefore analytic (docs/internals/proof.md, P4).</summary>
/// <param name="Ellipse">The ellipse. The bounds hold out to its rounded semi-major axis.</param>
/// <param name="Residual">B_R ≥ |R|.</param>
/// <param name="Jacobian">At least |A| in the scaled variables, entry by entry; empty if it was not asked for.</param>
internal sealed record EllipseBounds(Ellipse Ellipse, Magnitude[] Residual, double[] Jacobian);
