using System.Numerics;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Says how switches are set. Each switch comes down to these two questions (docs/internals/formulas.md), which are
/// asked inner switches first, and only on branches that are taken. The lowered formula equals the original wherever
/// all guards are defined and all answers are true.
/// </summary>
internal interface ISwitchDecider
{
    /// <summary>The sign of the guard: −1, 0 or 1.</summary>
    int Sign(Node guard, Expression source);

    /// <summary>The greatest whole number that is at most the guard.</summary>
    BigInteger Floor(Node guard, Expression source);

    /// <summary>
    /// The same as <see cref="Sign"/> for abs, min and max. An answer that may be wrong comes with a slack: a node that
    /// stands for how far the guard lies on the other side, which is 0 where the answer is right.
    /// </summary>
    (int Side, Node? Slack) Kink(Node guard, Expression source) => (Sign(guard, source), null);

    /// <summary>
    /// A node that stands for a power, or null to take the power. It is asked of square roots, and of constant exponents
    /// other than whole numbers.
    /// </summary>
    Node? Power(Node radicand, Node exponent, Expression source) => null;
}
