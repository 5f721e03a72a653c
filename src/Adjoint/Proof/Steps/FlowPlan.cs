namespace Certode.Adjoint.Proof.Steps;

/// <summary>How a step matrix is to be enclosed by collocation. Any choice is sound.</summary>
/// <param name="Nodes">The nodes of the rule on each piece.</param>
/// <param name="Pieces">A power of two.</param>
/// <param name="Outer">An ellipse about the step.</param>
/// <param name="Local">An ellipse about a piece, in the piece's own variable.</param>
internal sealed record FlowPlan(int Nodes, int Pieces, Ellipse Outer, Ellipse Local)
{
    public const int MaxNodes = 32;
    public const int MaxPieces = 64;
}
