using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The formulas of one run, with their programs and derivatives, made as its modes need them. They are functions of a
/// point: the state, then the time, then the slacks. It serves one thread.
/// </summary>
internal sealed class Formulas
{
    // A train of pulses makes new guards without end.
    private const int MaxRemembered = 1 << 14;

    private readonly Dictionary<Node, Tape> tapes = [];
    private readonly Dictionary<Node, List<Partial>> gradients = [];

    public Formulas(Problem problem)
    {
        Problem = problem;
        Compiler = new SystemCompiler(problem);
        Size = Compiler.State.Count;
        Time = Variable(Size);
        Constants = new SwitchFolder(Graph);
    }

    public Problem Problem { get; }

    public SystemCompiler Compiler { get; }

    public ExpressionGraph Graph => Compiler.Graph;

    /// <summary>The components of the state, and so the index of the time in a point.</summary>
    public int Size { get; }

    /// <summary>The time, as a variable.</summary>
    public Node Time { get; }

    /// <summary>Decides the switches of constants.</summary>
    public SwitchFolder Constants { get; }

    /// <summary>The parts on which the problem may not depend in a Lipschitz way.</summary>
    public IReadOnlySet<Expression> Steep => field ??= SteepParts.Of(Problem);

    public Node Variable(int index) => Graph.Store.Leaf(Operation.Variable, index);

    public bool HasSlack(Node node) => node.LastVariable > Size;

    /// <summary>The places in a point that a formula reads.</summary>
    public IEnumerable<int> Reads(Node node) =>
        TapeOf(node).Instructions.Where(read => read.Operation == Operation.Variable).Select(read => read.Left);

    /// <summary>The root r of a guard whose form is t − r.</summary>
    public Rational? RootOf(Node form) =>
        form == Time ? Rational.Zero
        : form.Operation != Operation.Add ? null
        : form.Left == Time && form.Right.IsNumber ? -form.Right.Number
        : form.Right == Time && form.Left.IsNumber ? -form.Left.Number
        : (Rational?)null;

    public Tape TapeOf(Node node) => Remember(tapes, node, () => TapeWriter.Write(Graph.Store, [node]));

    /// <summary>Finite only where the formula is analytic on the whole box.</summary>
    public Ball Enclose(Node node, Ball[] point, int bits) =>
        node.IsNumber ? Ball.FromRational(node.Number, bits)
        : node.Operation == Operation.Variable ? point[node.LastVariable]
        : TapeOf(node).EvaluateAnalytic(point, Ball.Indeterminate, bits)[0];

    public Disc Enclose(Node node, Disc[] point)
    {
        Tape tape = TapeOf(node);
        Span<Disc> output = [Disc.Zero];
        tape.Evaluate(point, Disc.Indeterminate, new Disc[tape.Instructions.Length], output);
        return output[0];
    }

    /// <summary>The derivatives that are not identically zero. <see cref="Partial.Last"/> is the variable.</summary>
    public List<Partial> GradientOf(Node node) =>
        Remember(gradients, node, () => new Differentiator(Graph).Gradient(new(0, 0, 0, node)));

    /// <summary>The derivative of a guard without slack along solutions with these slopes.</summary>
    public Node RateOf(Node guard, Func<int, Node> slope)
    {
        Node rate = Graph.Zero;
        foreach (Partial partial in GradientOf(guard))
        {
            rate = Graph.Add(
                rate,
                partial.Last == Size ? partial.Value : Graph.Multiply(partial.Value, slope(partial.Last))
            );
        }

        return rate;
    }

    private static T Remember<T>(Dictionary<Node, T> known, Node node, Func<T> make)
    {
        if (!known.TryGetValue(node, out T? value))
        {
            if (known.Count == MaxRemembered)
            {
                known.Clear();
            }

            known[node] = value = make();
        }

        return value;
    }
}
