using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>A formula taken apart into a constant and whole powers of other nodes.</summary>
internal sealed class Monomial(ExpressionGraph graph)
{
    // A formula is a graph that may share its parts, so taking it apart needs limits.
    private const int MaxOpened = 48;
    private const int MaxOpenedPower = 1 << 8;

    private int opened;

    public Node Scale { get; private set; } = graph.One;

    /// <summary>Each base once. A base that is cancelled stays, with the power 0.</summary>
    public List<Factor> Factors { get; } = [];

    public static Monomial Of(ExpressionGraph graph, Node x) => new Monomial(graph).Times(x, 1);

    public long PowerOf(Node x) => Factors.Find(factor => factor.Base == x)?.Power ?? 0;

    /// <summary>Multiplies by a power of x, which is taken apart.</summary>
    public Monomial Times(Node x, long power)
    {
        opened = 0;
        Open(x, power);
        return this;
    }

    public Monomial Times(Monomial other, long power)
    {
        Times(other.Scale, power);
        other.Factors.ForEach(factor => TimesBase(factor.Base, checked(factor.Power * power)));
        return this;
    }

    /// <summary>Multiplies by a power of x, which is kept whole.</summary>
    public void TimesBase(Node x, long power)
    {
        int index = Factors.FindIndex(factor => factor.Base == x);
        if (index < 0)
        {
            Factors.Add(new(x, power));
        }
        else
        {
            Factors[index] = new(x, checked(Factors[index].Power + power));
        }
    }

    /// <summary>Divides by a factor that is about to be replaced by an equal one.</summary>
    public void Remove(Factor replaced)
    {
        TimesBase(replaced.Base, -replaced.Power);
        Factors.RemoveAll(factor => factor.Base == replaced.Base && factor.Power == 0);
    }

    /// <summary>The product. It is undefined wherever a base is, a cancelled one too.</summary>
    public Node ToNode()
    {
        Node product = Scale;
        foreach ((Node x, long power) in Factors)
        {
            product = power == 0 ? graph.Guarded(product, x) : graph.Multiply(product, graph.WholePower(x, power));
        }

        return product;
    }

    private void Open(Node x, long power)
    {
        if (x.IsConstant && !x.HasDivisor)
        {
            Scale = graph.Multiply(Scale, graph.WholePower(x, power));
            return;
        }

        bool opens = ++opened <= MaxOpened && Math.Abs(power) <= MaxOpenedPower;
        switch (x.Operation)
        {
            case Operation.Negate when opens:
                Open(graph.MinusOne, power);
                Open(x.Left, power);
                break;
            case Operation.Multiply when opens:
                Open(x.Left, power);
                Open(x.Right, power);
                break;
            case Operation.Square when opens:
                Open(x.Left, 2 * power);
                break;
            case Operation.Reciprocal when opens && x.Left == graph.Zero:
                TimesBase(graph.Zero, -power);
                break;
            case Operation.Reciprocal when opens:
                Open(x.Left, -power);
                break;
            default:
                TimesBase(x, power);
                break;
        }
    }
}

/// <summary>A whole power of a node.</summary>
internal sealed record Factor(Node Base, long Power);
