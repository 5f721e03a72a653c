using System.Diagnostics;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// A slope or one of its derivatives, with the last two components that it was taken by; 0 where there are fewer.
/// </summary>
internal sealed record Partial(int Row, int Earlier, int Last, Node Value);

/// <summary>Symbolic differentiation in reverse mode: one pass over a formula gives its whole gradient.</summary>
internal sealed class Differentiator(ExpressionGraph graph)
{
    /// <summary>
    /// The derivatives that are not identically zero, for the components from the last one on, in order.
    /// </summary>
    public List<Partial> Gradient(Partial source)
    {
        (Node function, int first) = (source.Value, source.Last);
        Node[] nodes = graph.Store.Below([function], node => node.LastVariable >= first);
        Dictionary<Node, Node> weights = new() { [function] = graph.One };
        List<Partial> gradient = [];
        for (int index = nodes.Length - 1; index >= 0; index--)
        {
            Node node = nodes[index];
            if (node.LastVariable < first || !weights.TryGetValue(node, out Node? weight) || weight == graph.Zero)
            {
                continue;
            }

            if (node.Operation == Operation.Variable)
            {
                gradient.Add(new(source.Row, first, node.LastVariable, weight));
                continue;
            }

            if (node.Left.LastVariable >= first)
            {
                Accumulate(weights, node.Left, graph.Multiply(weight, ByLeft(node)));
            }

            if (
                node.Right.LastVariable >= first
                && node.Operation is Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Atan2
            )
            {
                Accumulate(weights, node.Right, graph.Multiply(weight, ByRight(node)));
            }
        }

        gradient.Sort((left, right) => left.Last - right.Last);
        return gradient;
    }

    private void Accumulate(Dictionary<Node, Node> weights, Node node, Node term) =>
        weights[node] = weights.TryGetValue(node, out Node? sum) ? graph.Add(sum, term) : term;

    private Node ByLeft(Node node)
    {
        Node x = node.Left;
        return node.Operation switch
        {
            Operation.Add or Operation.Subtract => graph.One,
            Operation.Multiply => node.Right,
            Operation.Negate => graph.MinusOne,
            Operation.Square => graph.Add(x, x),
            Operation.Reciprocal => graph.Negate(Square(node)),
            Operation.Sqrt => graph.Reciprocal(graph.Add(node, node)),
            Operation.Exp => node,
            Operation.Log => graph.Reciprocal(x),
            Operation.Sin => graph.Function(Operation.Cos, x),
            Operation.Cos => graph.Negate(graph.Function(Operation.Sin, x)),
            Operation.Tan => graph.Add(graph.One, Square(node)),
            Operation.Asin => AsinSlope(x),
            Operation.Acos => graph.Negate(AsinSlope(x)),
            Operation.Atan => graph.Reciprocal(graph.Add(graph.One, Square(x))),
            Operation.Atan2 => graph.Divide(node.Right, SquaredDistance(node)),
            Operation.Sinh => graph.Function(Operation.Cosh, x),
            Operation.Cosh => graph.Function(Operation.Sinh, x),
            Operation.Tanh => graph.Subtract(graph.One, Square(node)),
            Operation.Softplus => graph.Function(Operation.Logistic, x),
            Operation.Logistic => graph.Multiply(node, graph.Subtract(graph.One, node)),
            Operation.Exprel or Operation.ExprelSlope or Operation.ExprelCurvature => graph.Function(
                node.Operation + 1,
                x
            ),
            _ => throw new UnreachableException(),
        };
    }

    private Node ByRight(Node node) =>
        node.Operation switch
        {
            Operation.Add => graph.One,
            Operation.Subtract => graph.MinusOne,
            Operation.Multiply => node.Left,
            _ => graph.Negate(graph.Divide(node.Left, SquaredDistance(node))),
        };

    private Node Square(Node x) => graph.Multiply(x, x);

    private Node SquaredDistance(Node angle) => graph.Add(Square(angle.Left), Square(angle.Right));

    private Node AsinSlope(Node x) =>
        graph.Reciprocal(graph.Function(Operation.Sqrt, graph.Subtract(graph.One, Square(x))));
}
