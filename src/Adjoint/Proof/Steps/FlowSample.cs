namespace Certode.Adjoint.Proof.Steps;

/// <summary>An unproved quadrature point inside a step, in the step's scaled variables.</summary>
/// <param name="Position">Its τ in [−1, 1].</param>
/// <param name="Weight">Its share of the step; a step's weights add up to 1.</param>
/// <param name="Flow">Φ(1, τ), so that the dual there is Flowᵀ z(1).</param>
/// <param name="Jacobian">A(τ) = (h/2) Df.</param>
/// <param name="State">U(τ), scaled.</param>
internal sealed record FlowSample(double Position, double Weight, double[] Flow, double[] Jacobian, double[] State);
