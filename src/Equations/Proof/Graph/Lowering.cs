using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>Turns expressions into nodes of a graph.</summary>
/// <param name="graph">Receives the nodes.</param>
/// <param name="meaning">The formula that a name stands for. Names bound with <see cref="Bind"/> are not asked for.</param>
internal sealed class Lowering(ExpressionGraph graph, Func<string, Expression> meaning)
{
    private readonly Dictionary<Expression, Node> lowered = [];
    private readonly Dictionary<string, Node> names = new(StringComparer.OrdinalIgnoreCase);

    public void Bind(string name, Node node) => names[name] = node;

    // A long sum is a deep tree, so this keeps its own stack.
    public Node Lower(Expression root)
    {
        Stack<Expression> pending = new();
        pending.Push(root);
        while (pending.TryPeek(out Expression? top))
        {
            Expression? first = top.Form == Form.Symbol && !names.ContainsKey(top.Name) ? meaning(top.Name) : top.Left,
                second = top.Right ?? first;
            Node? left = null,
                right = null;
            if (first is not null && !lowered.TryGetValue(first, out left))
            {
                pending.Push(first);
            }
            else if (second is not null && !lowered.TryGetValue(second, out right))
            {
                pending.Push(second);
            }
            else if (!lowered.ContainsKey(pending.Pop()))
            {
                lowered[top] = Combine(top, left!, right!);
            }
        }

        return lowered[root];
    }

    private Node Combine(Expression expression, Node left, Node right) =>
        expression.Form switch
        {
            Form.Number => graph.Number(expression.Number),
            Form.Pi => graph.Store.Leaf(Operation.Constant),
            Form.Time => graph.Store.Leaf(Operation.Time),
            Form.Symbol => left is null ? names[expression.Name] : names[expression.Name] = left,
            Form.Quotient => graph.Divide(left, right),
            Form.Power => graph.Power(left, right),
            _ => graph.Apply(expression.Operation, left, right),
        };
}
