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
}
