namespace Certode.Adjoint;

/// <summary>How a step matrix is to be enclosed by collocation.</summary>
/// <param name="Rule">The rule on each piece.</param>
/// <param name="Pieces">A power of two.</param>
/// <param name="Outer">An ellipse about the step, with its Jacobian.</param>
/// <param name="Local">An ellipse about a piece, in the piece's own variable.</param>
internal sealed record FlowPlan(FlowRule Rule, int Pieces, EllipseBounds Outer, Ellipse Local);
