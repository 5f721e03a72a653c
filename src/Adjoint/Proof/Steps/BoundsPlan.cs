namespace Certode.Adjoint.Proof.Steps;

/// <summary>How a step's own error is to be bounded. Any choice is sound; a poor one costs width.</summary>
///  <param name="Rings">Growing ellipses, for the quadrature's error; may be empty.</param>
/// <param name="Ellipses">Any ellipses, for the interpolation's error.</param>
internal sealed record BoundsPlan(IReadOnlyList<Ring> Rings, IReadOnlyList<Ellipse> Ellipses);

/// <summary>An ellipse, and a guess at the rate of |A| on it, which only sets how a series is split.</summary>
internal readonly record struct Ring(Ellipse Ellipse, double Rate);
