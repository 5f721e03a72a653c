using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>Gives guards that differ by a constant factor one form, so that they switch together.</summary>
internal static class GuardForm
{
    /// <summary>The guard's sign is that of Form times Orientation, which is ±1. Both have the same domain.</summary>
    public static (Node Form, int Orientation) Of(ExpressionGraph graph, Node guard)
    {
        (List<(Node Atom, Rational Weight)> terms, Rational constant) = Open(graph, guard);
        if (terms.Count == 0)
        {
            return (graph.Number(constant), 1);
        }

        (Node first, Rational leading) = terms[0];
        if (terms.Exists(term => term.Weight.IsZero))
        {
            return (guard, 1);
        }

        if (terms.Count == 1 && constant.IsZero && SignOfFactor(graph, first) is { } factor)
        {
            (Node form, int orientation) = Of(graph, first.Right);
            return (form, orientation * factor * leading.Sign);
        }

        Node sum = graph.Zero;
        foreach ((Node atom, Rational weight) in terms)
        {
            sum = graph.Add(sum, graph.Multiply(graph.Number(weight / leading), atom));
        }

        return (graph.Add(sum, graph.Number(constant / leading)), leading.Sign);
    }

    /// <summary>A variable that occurs only linearly in the guard, and its value where the guard is zero.</summary>
    public static (int Variable, Node Value)? Solve(ExpressionGraph graph, Node guard)
    {
        (List<(Node Atom, Rational Weight)> terms, Rational constant) = Open(graph, guard);
        foreach (
            (Node atom, Rational weight) in terms
                .Where(term => term.Atom.Operation == Operation.Variable && !term.Weight.IsZero)
                .OrderBy(term => term.Atom.LastVariable)
        )
        {
            Node rest = graph.Number(-constant / weight);
            foreach ((Node other, Rational share) in terms.Where(term => term.Atom != atom))
            {
                rest = graph.Add(rest, graph.Multiply(graph.Number(-share / weight), other));
            }

            if (!graph.Store.Below([rest], _ => true).Contains(atom))
            {
                return (atom.LastVariable, rest);
            }
        }

        return null;
    }

    /// <summary>Whether this is a sum of squares with positive weights, whose root is then Lipschitz.</summary>
    public static bool IsSumOfSquares(ExpressionGraph graph, Node radicand)
    {
        (List<(Node Atom, Rational Weight)> terms, Rational constant) = Open(graph, radicand);
        return !radicand.IsConstant
            && constant.IsZero
            && terms.TrueForAll(term => term.Weight.Sign > 0 && term.Atom.Operation == Operation.Square);
    }

    /// <summary>
    /// Whether this is zero wherever it is defined, as 0/y is, which the graph keeps for the sake of its domain.
    /// </summary>
    public static bool IsMultipleOfZero(ExpressionGraph graph, Node node)
    {
        (List<(Node Atom, Rational Weight)> terms, Rational constant) = Open(graph, node);
        return constant.IsZero && terms.TrueForAll(term => term.Weight.IsZero);
    }

    private static int? SignOfFactor(ExpressionGraph graph, Node atom)
    {
        if (atom.IsConstant || atom.Operation != Operation.Multiply || !atom.Left.IsConstant)
        {
            return null;
        }

        Ball factor = TapeWriter.Constants(graph.Store, [atom.Left]).Enclose(CompiledSystem.CheckBits)[0];
        return factor.ContainsZero ? null : factor.Midpoint.Sign;
    }

    private static bool IsLinear(Node node) =>
        node.Operation is Operation.Add or Operation.Subtract or Operation.Negate
        || (node.Operation == Operation.Multiply && node.Left.IsNumber);

    // A term that cancels is kept, with the weight 0, if it may be undefined.
    private static (List<(Node Atom, Rational Weight)> Terms, Rational Constant) Open(ExpressionGraph graph, Node root)
    {
        Node[] nodes = graph.Store.Below([root], IsLinear);
        Dictionary<Node, Rational> weights = new() { [root] = Rational.One };
        void Pass(Node node, Rational weight) =>
            weights[node] = weights.GetValueOrDefault(node, Rational.Zero) + weight;

        List<(Node Atom, Rational Weight)> terms = [];
        Rational constant = Rational.Zero;
        for (int index = nodes.Length - 1; index >= 0; index--)
        {
            Node node = nodes[index];
            Rational weight = weights.GetValueOrDefault(node, Rational.Zero);
            if (node.IsNumber)
            {
                constant += weight * node.Number;
            }
            else if (!IsLinear(node))
            {
                terms.Add((node, weight));
            }
            else if (node.Operation == Operation.Multiply)
            {
                Pass(node.Right, weight * node.Left.Number);
            }
            else if (node.Operation == Operation.Negate)
            {
                Pass(node.Left, -weight);
            }
            else
            {
                Pass(node.Left, weight);
                Pass(node.Right, node.Operation == Operation.Add ? weight : -weight);
            }
        }

        terms.RemoveAll(term => term.Weight.IsZero && term.Atom.IsTotal);
        terms.Reverse();
        return (terms, constant);
    }
}
