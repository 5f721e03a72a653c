using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// A formula taken apart into a sum of other nodes, each times a fraction. A plain number is a multiple of 1.
/// </summary>
internal sealed class LinearForm
{
    private const int MaxOpened = 48;

    private readonly ExpressionGraph graph;
    private readonly Dictionary<Node, Node> weights = [];
    private int opened;

    public LinearForm(ExpressionGraph graph, Node x)
    {
        this.graph = graph;
        Open(x, graph.One);
    }

    /// <summary>The terms that hold a 1/0, counted before like ones are added up.</summary>
    public int ZeroDivisorTerms { get; private set; }

    public static bool IsSum(Node x) => x.Operation is Operation.Add or Operation.Subtract;

    public List<Monomial> Terms()
    {
        List<Monomial> terms = [];
        foreach ((Node term, Node weight) in weights)
        {
            terms.Add(Monomial.Of(graph, weight).Times(term, 1));
        }

        return terms;
    }

    /// <summary>This over the other, if that is a number other than 0, as for 0.1 − 0.01 v and 1 − 0.1 v.</summary>
    public Node? Ratio(LinearForm other)
    {
        Node? ratio = null;
        foreach ((Node term, Node weight) in other.weights)
        {
            Node own = weights.GetValueOrDefault(term, graph.Zero);
            if (!weight.IsNumber || !own.IsNumber || weight == graph.Zero || own == graph.Zero)
            {
                return null;
            }

            Node share = graph.Number(own.Number / weight.Number);
            ratio ??= share;
            if (share != ratio)
            {
                return null;
            }
        }

        return weights.Count == other.weights.Count ? ratio : null;
    }

    /// <summary>This minus the other, if they differ only in their constants.</summary>
    public Node? Offset(LinearForm other) =>
        VaryingTermsAreIn(other) && other.VaryingTermsAreIn(this) ? graph.Subtract(Constant(), other.Constant()) : null;

    private bool VaryingTermsAreIn(LinearForm other)
    {
        foreach ((Node term, Node weight) in weights)
        {
            if (!term.IsConstant && other.weights.GetValueOrDefault(term) != weight)
            {
                return false;
            }
        }

        return true;
    }

    private Node Constant()
    {
        Node sum = graph.Zero;
        foreach ((Node term, Node weight) in weights)
        {
            sum = term.IsConstant ? graph.Add(sum, graph.Multiply(weight, term)) : sum;
        }

        return sum;
    }

    private void Open(Node x, Node weight)
    {
        bool opens = ++opened <= MaxOpened;
        if (opens && IsSum(x))
        {
            Open(x.Left, weight);
            Open(x.Right, x.Operation == Operation.Add ? weight : graph.Negate(weight));
        }
        else if (opens && x.Operation == Operation.Negate)
        {
            Open(x.Left, graph.Negate(weight));
        }
        else if (opens && x.Operation == Operation.Multiply && x.Left.IsNumber)
        {
            Open(x.Right, graph.Multiply(weight, x.Left));
        }
        else if (x.IsNumber)
        {
            Add(graph.One, graph.Multiply(weight, x));
        }
        else
        {
            Add(x, weight);
        }
    }

    private void Add(Node term, Node weight)
    {
        ZeroDivisorTerms += term.HasZeroDivisor ? 1 : 0;
        weights[term] = graph.Add(weights.GetValueOrDefault(term, graph.Zero), weight);
        if (weights[term] == graph.Zero && term.IsTotal)
        {
            weights.Remove(term);
        }
    }
}
