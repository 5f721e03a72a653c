using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>Rewrites formulas with other nodes for some variables, and remembers what it has rewritten.</summary>
/// <param name="graph">Holds the formulas.</param>
/// <param name="values">What each variable becomes; null leaves it. The time becomes the last entry.</param>
internal sealed class Substitution(ExpressionGraph graph, Node?[] values)
{
    private readonly Dictionary<Node, Node> rewritten = [];

    public Node? this[int variable] => values[variable];

    public Node Of(Node root)
    {
        if (root.IsConstant)
        {
            return root;
        }

        foreach (Node node in graph.Store.Below([root], node => !node.IsConstant && !rewritten.ContainsKey(node)))
        {
            if (!rewritten.ContainsKey(node))
            {
                rewritten[node] = Rewrite(node);
            }
        }

        return rewritten[root];
    }

    private Node Rewrite(Node node)
    {
        if (node.IsConstant)
        {
            return node;
        }

        if (!node.HasOperands)
        {
            int variable = node.Operation == Operation.Time ? values.Length - 1 : node.LastVariable;
            return (variable < values.Length ? values[variable] : null) ?? node;
        }

        (Node left, Node right) = (rewritten[node.Left], rewritten[node.Right]);
        return left == node.Left && right == node.Right ? node : graph.Apply(node.Operation, left, right);
    }
}
