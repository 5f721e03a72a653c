namespace Certode.Equations.Proof.Problems;

/// <summary>A comparison of two formulas of a problem, such as <c>z &gt; 27</c>.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Left">The formula before the comparison.</param>
/// <param name="Comparison">Less, LessOrEqual, Greater, GreaterOrEqual or Equal.</param>
/// <param name="Right">The formula after it.</param>
internal sealed record Condition(string Text, Expression Left, SwitchKind Comparison, Expression Right);
