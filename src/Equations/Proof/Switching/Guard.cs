using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>A formula whose sign a mode relies on.</summary>
/// <param name="Form">The formula, in its common form.</param>
/// <param name="Side">Its sign, ±1, wherever the mode holds.</param>
/// <param name="Source">Its first use.</param>
internal sealed record Guard(Node Form, int Side, GuardSource Source)
{
    /// <summary>Whether it is exactly zero at the instant at which the mode begins.</summary>
    public bool StartsAtZero { get; init; }

    /// <summary>Whether only abs, min and max use it, so that the equations are Lipschitz across it.</summary>
    public bool IsKink { get; init; }

    /// <summary>Its derivative along the mode's solutions; null if it depends on a slack.</summary>
    public Node? Rate { get; init; }
}
