using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// A real power, written as a positive power of a base that is finite, or as one over that (docs/internals/switches.md,
/// K10).
/// </summary>
/// <param name="Base">The base, or its reciprocal.</param>
/// <param name="Exponent">The exponent, or its negative.</param>
/// <param name="IsDivisor">Whether the original is one over this power.</param>
internal sealed record VanishingPower(Node Base, Node Exponent, bool IsDivisor)
{
    /// <summary>The form of a power on a box; null if it has none there.</summary>
    public static VanishingPower? Of(ExpressionGraph graph, Node radicand, Node exponent, Func<Node, Ball> enclose)
    {
        Ball power = enclose(exponent);
        if (power.ContainsZero)
        {
            return null;
        }

        bool isInverted = !enclose(radicand).IsFinite;
        Node value = isInverted ? graph.Divide(graph.One, radicand) : radicand;
        return isInverted && (radicand.HasZeroDivisor || !radicand.HasDivisor || !enclose(value).IsFinite)
            ? null
            : new(value, power.IsPositive ? exponent : graph.Negate(exponent), isInverted == power.IsPositive);
    }

    /// <summary>The original, given a node for the value of this power.</summary>
    public Node From(ExpressionGraph graph, Node value) => IsDivisor ? graph.Divide(graph.One, value) : value;
}
