using Certode.Arbitrary;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>Makes nodes, each formula once. Not for several threads at a time.</summary>
internal sealed class NodeStore
{
    // Keys are classes: a collection over one of our structs would be compiled anew at each start of the process.
    private readonly HashSet<Node> known = new(new SameFormula());
    private readonly List<Node> nodes = [];
    private int[] visits = [];
    private int visit;
    private long work;
    private int forgiven;

    /// <summary>The place that new nodes are given.</summary>
    public Place? Place { get; set; }

    /// <summary>Counts toward the limits from here on, for a graph that serves many modes in turn.</summary>
    public void RenewLimits() => (work, forgiven) = (0, nodes.Count);

    public Node Number(Rational value) =>
        Keep(new(nodes.Count, Operation.Constant) { IsNumber = true, Number = value });

    public Node Leaf(Operation operation, int component = -1) =>
        Keep(new(nodes.Count, operation) { LastVariable = component });

    public Node Make(Operation operation, Node left, Node? right = null) =>
        Keep(new(nodes.Count, operation, left, right) { Place = Place });

    public Node? Find(Operation operation, Node left, Node right) =>
        known.TryGetValue(new(-1, operation, left, right), out Node? node) ? node : null;

    /// <summary>
    /// The roots and all that they are computed from, operands first. Only nodes that pass the test are opened.
    /// </summary>
    public Node[] Below(List<Node> roots, Func<Node, bool> opens)
    {
        if (visits.Length < nodes.Count)
        {
            visits = new int[2 * nodes.Count];
        }

        visit++;
        List<int> found = [];
        foreach (Node root in roots)
        {
            Visit(root, found);
        }

        for (int index = 0; index < found.Count; index++)
        {
            Node node = nodes[found[index]];
            if (node.HasOperands && opens(node))
            {
                Visit(node.Left, found);
                Visit(node.Right, found);
            }
        }

        Spend(found.Count);
        found.Sort();
        var ordered = new Node[found.Count];
        for (int index = 0; index < ordered.Length; index++)
        {
            ordered[index] = nodes[found[index]];
        }

        return ordered;
    }

    private void Visit(Node node, List<int> found)
    {
        if (visits[node.Id] != visit)
        {
            visits[node.Id] = visit;
            found.Add(node.Id);
        }
    }

    private Node Keep(Node candidate)
    {
        Spend(1);
        if (known.TryGetValue(candidate, out Node? node))
        {
            return node;
        }

        known.Add(candidate);
        nodes.Add(candidate);
        return candidate;
    }

    private void Spend(int amount)
    {
        work += amount;
        if (nodes.Count - forgiven > Limits.CompiledOperations || work > Limits.CompilationWork)
        {
            throw new ProblemException(
                $"the equations and their derivatives are too large: the limit is {Limits.Text(Limits.CompiledOperations)} operations"
            );
        }
    }

    private sealed class SameFormula : IEqualityComparer<Node>
    {
        public bool Equals(Node? x, Node? y) =>
            x!.Operation == y!.Operation
            && (
                x.HasOperands
                    ? x.Left == y.Left && x.Right == y.Right
                    : x.LastVariable == y.LastVariable && x.IsNumber == y.IsNumber && x.Number == y.Number
            );

        public int GetHashCode(Node node) =>
            node.HasOperands ? (((node.Left.Id * 1_000_003) + node.Right.Id) * 31) + (int)node.Operation
            : node.IsNumber ? (node.Number.Numerator.GetHashCode() * 1_000_003) + node.Number.Denominator.GetHashCode()
            : node.LastVariable;
    }
}
