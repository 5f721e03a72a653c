using System.Diagnostics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Turns expressions into nodes of a graph, which are analytic: each switch is replaced by one branch.
/// </summary>
/// <param name="graph">Receives the nodes.</param>
/// <param name="meaning">
/// The formula that a name stands for. Names bound with <see cref="Bind"/> are not asked for.
/// </param>
/// <param name="switches">Chooses the branches. By default only switches of constants are allowed.</param>
internal sealed class Lowering(ExpressionGraph graph, Func<string, Expression> meaning, ISwitchDecider? switches = null)
{
    private readonly ISwitchDecider decider = switches ?? new SwitchFolder(graph);
    private readonly Dictionary<Expression, Node> lowered = [];
    private readonly Dictionary<string, Node> names = new(StringComparer.OrdinalIgnoreCase);

    // For if, & and |: the operand that the first one selects, or null if the first one settles the result.
    private readonly Dictionary<Expression, Expression?> selected = [];

    private readonly List<Expression> roots = [];

    /// <summary>The formulas that have been asked for.</summary>
    public IReadOnlyList<Expression> Roots => roots;

    /// <summary>What a part of them became; null on a branch that was not taken.</summary>
    public Node? this[Expression part] => lowered.GetValueOrDefault(part);

    public void Bind(string name, Node node) => names[name] = node;

    // A long sum is a deep tree, so this keeps its own stack.
    public Node Lower(Expression root)
    {
        Stack<Expression> pending = new();
        pending.Push(root);
        roots.Add(root);
        while (pending.TryPeek(out Expression? top))
        {
            Expression? first = top.Form == Form.Symbol && !names.ContainsKey(top.Name) ? meaning(top.Name) : top.Left;
            Node? left = null,
                right = null;
            if (first is not null && !lowered.TryGetValue(first, out left))
            {
                pending.Push(first);
            }
            else if (Second(top, left) is { } second && !lowered.TryGetValue(second, out right))
            {
                pending.Push(second);
            }
            else if (!lowered.ContainsKey(pending.Pop()))
            {
                lowered[top] = top.Form == Form.Switch ? Branch(top, left!, right) : Placed(top, left, right);
            }
        }

        return lowered[root];
    }

    private Expression? Second(Expression expression, Node? first)
    {
        if (expression is not { Form: Form.Switch, Kind: SwitchKind.If or SwitchKind.And or SwitchKind.Or })
        {
            return expression.Right;
        }

        if (!selected.TryGetValue(expression, out Expression? second))
        {
            bool holds = decider.Sign(first!, expression) != 0;
            second = expression.Kind switch
            {
                SwitchKind.If => holds ? expression.Right!.Left : expression.Right!.Right,
                SwitchKind.And => holds ? expression.Right : null,
                _ => holds ? null : expression.Right,
            };
            selected[expression] = second;
        }

        return second;
    }

    private Node? RealExponent(Expression expression, Node? right) =>
        expression switch
        {
            { Form: Form.Operation, Operation: Operation.Sqrt } => graph.Number(new(1, 2)),
            { Form: Form.Power } when right is { IsConstant: true, IsNumber: false } => right,
            { Form: Form.Power } when right is { IsNumber: true, Number.IsInteger: false } => right,
            _ => null,
        };

    private Node Placed(Expression expression, Node? left, Node? right)
    {
        graph.Store.Place = expression.Place;
        Node? standIn = RealExponent(expression, right) is { } exponent
            ? decider.Power(left!, exponent, expression)
            : null;
        Node node = standIn ?? Combine(expression, left!, right!);
        graph.Store.Place = null;
        return node;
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
            Form.Operation => graph.Apply(expression.Operation, left, right),
            _ => throw new UnreachableException("A reset is lowered from its outcome."),
        };

    private Node Branch(Expression source, Node x, Node? y)
    {
        int Sign(Node guard) => decider.Sign(guard, source);
        int Order() => Sign(graph.Subtract(x, y!));
        return source.Kind switch
        {
            SwitchKind.Heaviside => Truth(Sign(x) >= 0),
            SwitchKind.Sign => graph.Number(Sign(x)),
            SwitchKind.Abs => Abs(source, x),
            SwitchKind.Min => Min(source, x, y!),
            SwitchKind.Max => Max(source, x, y!),
            SwitchKind.Less => Truth(Order() < 0),
            SwitchKind.LessOrEqual => Truth(Order() <= 0),
            SwitchKind.Greater => Truth(Order() > 0),
            SwitchKind.GreaterOrEqual => Truth(Order() >= 0),
            SwitchKind.Equal => Truth(Order() == 0),
            SwitchKind.NotEqual => Truth(Order() != 0),
            SwitchKind.And => Truth(y is not null && Sign(y) != 0),
            SwitchKind.Or => Truth(y is null || Sign(y) != 0),
            SwitchKind.Not => Truth(Sign(x) == 0),
            SwitchKind.Floor => graph.Number(decider.Floor(x, source)),
            SwitchKind.Ceiling => graph.Number(-decider.Floor(graph.Negate(x), source)),
            SwitchKind.Mod => Mod(source, x, y!),
            _ => y!,
        };
    }

    private Node Abs(Expression source, Node x)
    {
        (int side, Node? slack) = decider.Kink(x, source);
        Node branch = side >= 0 ? x : graph.Negate(x);
        return slack is null ? branch : graph.Add(branch, graph.Add(slack, slack));
    }

    private Node Min(Expression source, Node x, Node y)
    {
        (int side, Node? slack) = decider.Kink(graph.Subtract(x, y), source);
        return graph.Subtract(side < 0 ? x : y, slack ?? graph.Zero);
    }

    private Node Max(Expression source, Node x, Node y)
    {
        (int side, Node? slack) = decider.Kink(graph.Subtract(x, y), source);
        return graph.Add(side > 0 ? x : y, slack ?? graph.Zero);
    }

    private Node Truth(bool holds) => holds ? graph.One : graph.Zero;

    // C's fmod, plus y if that is negative. With y = 0 the quotient, and so the result, is undefined.
    private Node Mod(Expression source, Node x, Node y)
    {
        bool isNegative = decider.Sign(y, source) < 0;
        Node size = isNegative ? graph.Negate(y) : y;
        Rational turns = decider.Floor(graph.Divide(x, size), source);
        Node rest = graph.Subtract(x, graph.Multiply(graph.Number(turns), size));
        return isNegative && turns.Sign < 0 && decider.Sign(rest, source) != 0
            ? graph.Add(rest, graph.Add(y, y))
            : rest;
    }
}
