using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Tapes;

namespace Certode.Dynamics.Proof;

/// <summary>An exact number as a fraction times whole powers of atoms: π, √2, an uncertain parameter, or any other node.</summary>
internal sealed class Monomial
{
    // A formula is a graph that may share its parts, so opening it needs a limit.
    private const int MaxDepth = 10;

    private readonly Rational factor;
    private readonly Dictionary<Node, int> powers;

    private Monomial(Rational factor, Dictionary<Node, int> powers)
    {
        this.factor = factor;
        this.powers = factor.IsZero ? [] : powers;
    }

    public static Monomial Zero { get; } = new(0, []);

    public bool IsZero => factor.IsZero;

    /// <summary>The value, if it is plainly a whole number.</summary>
    public BigInteger? Whole => powers.Count == 0 && factor.IsInteger ? factor.Numerator : null;

    public static Monomial Of(Node node) => Of(node, 0);

    public Monomial Negated() => new(-factor, powers);

    public Monomial Times(Monomial other)
    {
        Dictionary<Node, int> product = new(powers);
        foreach ((Node atom, int power) in other.powers)
        {
            product[atom] = product.GetValueOrDefault(atom) + power;
        }

        return new(factor * other.factor, product.Where(entry => entry.Value != 0).ToDictionary());
    }

    /// <summary>The quotient; null for a divisor that is plainly zero.</summary>
    public Monomial? Over(Monomial other) =>
        other.IsZero
            ? null
            : Times(new(1 / other.factor, other.powers.ToDictionary(entry => entry.Key, entry => -entry.Value)));

    /// <summary>The sum; null where that is no monomial.</summary>
    public Monomial? Plus(Monomial other)
    {
        if (IsZero || other.IsZero)
        {
            return IsZero ? other : this;
        }

        return Over(other)!.powers.Count == 0 ? new(factor + other.factor, powers) : null;
    }

    private static Monomial Of(Node node, int depth)
    {
        var atom = new Monomial(1, new() { [node] = 1 });
        if (node.IsNumber || depth == MaxDepth)
        {
            return node.IsNumber ? new(node.Number, []) : atom;
        }

        Monomial Left() => Of(node.Left, depth + 1);
        Monomial Right() => Of(node.Right, depth + 1);
        return node.Operation switch
        {
            Operation.Negate => Left().Negated(),
            Operation.Multiply or Operation.Square => Left().Times(Right()),
            Operation.Reciprocal => new Monomial(1, []).Over(Left()) ?? atom,
            Operation.Add => Left().Plus(Right()) ?? atom,
            Operation.Subtract => Left().Plus(Right().Negated()) ?? atom,
            _ => atom,
        };
    }
}
