using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

internal sealed partial class SystemCompiler
{
    /// <summary>The components of the state.</summary>
    public IReadOnlyList<Definition> State => state;

    /// <summary>
    /// Lowers the problem's formulas into <see cref="Graph"/>, with every switch set by this decider.
    /// </summary>
    public Lowering LoweringWith(ISwitchDecider decider)
    {
        var lowering = new Lowering(graph, name => valueFormulas[name], decider);
        for (int component = 0; component < state.Count; component++)
        {
            lowering.Bind(state[component].Name, graph.Store.Leaf(Operation.Variable, component));
        }

        return lowering;
    }

    /// <summary>The slope of each component.</summary>
    public List<Node> Slopes(Lowering lowering)
    {
        List<Node> slopes = state.ConvertAll(definition => lowering.Lower(definition.Formula));
        for (int row = 0; row < problem.Tangents; row++)
        {
            slopes[problem.Tangents + row] = Tangent(slopes[row]);
        }

        return slopes;
    }

    /// <summary>The equations of one mode.</summary>
    public CompiledSystem CompileMode(List<Node> slopes) => Compile(InitialNodes(), slopes);

    /// <summary>
    /// The names and initial values, with slopes that are defined nowhere: no step of it can be proved.
    /// </summary>
    public CompiledSystem CompileFrame()
    {
        Node nowhere = graph.Store.Make(
            Operation.Reciprocal,
            graph.Store.Make(Operation.Multiply, graph.Zero, graph.Store.Leaf(Operation.Time))
        );
        return Compile(InitialNodes(), state.ConvertAll(_ => nowhere));
    }

    /// <summary>
    /// Whether the equations need modes: for a reset, a switch that does not fold, or a real power whose base starts at zero.
    /// </summary>
    public bool NeedsModes()
    {
        var probe = new Probe(this);
        try
        {
            Slopes(LoweringWith(probe));
        }
        catch (ProblemException) when (probe.HasFound)
        {
            // The probe's answers are arbitrary, so what fails after one says nothing.
        }

        return probe.HasFound || problem.Resets.Length > 0;
    }

    private sealed class Probe(SystemCompiler compiler) : ISwitchDecider
    {
        private readonly Witness live = new();

        public bool HasFound => live.WasAsked;

        private SwitchFolder Folder => field ??= new(compiler.graph, live, compiler.IsSteady, compiler.InitialRanges);

        private Ball[] Centres =>
            field ??= TapeWriter
                .Write(compiler.graph.Store, compiler.InitialNodes())
                .Evaluate(
                    CompiledSystem.Deviations(compiler.state.Count, Magnitude.Zero),
                    Ball.Zero,
                    CompiledSystem.CheckBits
                );

        public int Sign(Node guard, Expression source) => Folder.Sign(guard, source);

        public BigInteger Floor(Node guard, Expression source) => Folder.Floor(guard, source);

        public Node? Power(Node radicand, Node exponent, Expression source)
        {
            if (!radicand.IsConstant && !live.WasAsked)
            {
                Ball start = Ball.FromRational(compiler.problem.StartTime, CompiledSystem.CheckBits);
                Ball Enclose(Node node) =>
                    TapeWriter.Write(compiler.graph.Store, [node]).Evaluate(Centres, start, CompiledSystem.CheckBits)[
                        0
                    ];
                live.WasAsked =
                    VanishingPower.Of(compiler.graph, radicand, exponent, Enclose) is { } power
                    && Enclose(power.Base).ContainsZero;
            }

            return null;
        }
    }

    private sealed class Witness : ISwitchDecider
    {
        public bool WasAsked { get; set; }

        public int Sign(Node guard, Expression source)
        {
            WasAsked = true;
            return 1;
        }

        public BigInteger Floor(Node guard, Expression source) => Sign(guard, source);
    }
}
