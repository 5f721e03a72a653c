using Certode.Arbitrary;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Proof;

/// <summary>What is proved of one step's polynomial U = u + ∫K (docs/internals/proof.md, P1).</summary>
/// <param name="Tables">The method's tables.</param>
/// <param name="Span">The interval.</param>
/// <param name="Next">The exact state from which the next step starts.</param>
/// <param name="Jump">U(1) − Next.</param>
/// <param name="Residual">For each component, a bound on |U′ − F(U)| at all nodes.</param>
/// <param name="Polynomial">U and K in the Legendre basis.</param>
internal sealed record Step(
    MethodTables Tables,
    StepSpan Span,
    BigFloat[] Next,
    Ball[] Jump,
    Magnitude[] Residual,
    LegendreSeries Polynomial
);
