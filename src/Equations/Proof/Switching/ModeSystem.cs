using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The equations of a problem with its switches set by a list of answers, in the order in which they are asked. If the
/// mode has slacks, one more answer follows for each kink and power: the number of its slack from 1, negated for a divisor,
/// or 0. So the formulas are those of the mode, and only then do the slacks become zero (docs/internals/switches.md, K8).
/// </summary>
internal sealed class ModeSystem
{
    /// <exception cref="ProblemException">The answers do not fit, or a constant of this mode is undefined.</exception>
    public ModeSystem(Problem problem, IReadOnlyList<BigInteger> answers)
    {
        Answers = [.. answers];
        if (!problem.IsSwitched)
        {
            (System, Questions) = (problem.Compile(), []);
            return;
        }

        var compiler = new SystemCompiler(problem);
        var script = new Script(compiler, answers, []);
        List<Node> slopes = script.Slopes();
        if (script.Asked.Count < answers.Count)
        {
            compiler = new(problem);
            script = new(compiler, answers, [.. answers.Skip(script.Asked.Count)]);
            slopes = script.Slopes();
        }

        System = compiler.CompileMode(slopes);
        Questions = [.. script.Asked, .. script.AskedLast];
    }

    public CompiledSystem System { get; }

    public IReadOnlyList<BigInteger> Answers { get; }

    /// <summary>The switch that each answer went to.</summary>
    public IReadOnlyList<Expression> Questions { get; }

    /// <summary>Whether a power is among the first questions too, with the answer 1 if it is loose.</summary>
    public static bool IsSquareRoot(Expression power) =>
        power.Form != Form.Power || (power.Right!.Form == Form.Number && power.Right.Number == new Rational(1, 2));

    private sealed class Script(SystemCompiler compiler, IReadOnlyList<BigInteger> answers, BigInteger[] last)
        : ISwitchDecider
    {
        // The variables beyond the state and the time.
        private readonly Dictionary<BigInteger, Node> slacks = [];

        public List<Expression> Asked { get; } = [];

        public List<Expression> AskedLast { get; } = [];

        private ExpressionGraph Graph => compiler.Graph;

        private int FirstSlack => compiler.State.Count + 1;

        public List<Node> Slopes()
        {
            List<Node> slopes = compiler.Slopes(compiler.LoweringWith(this));
            Node?[] zeros = [.. new Node?[FirstSlack], .. slacks.Select(_ => Graph.Zero), null];
            return slacks.Count == 0 ? slopes : slopes.ConvertAll(new Substitution(Graph, zeros).Of);
        }

        public int Sign(Node guard, Expression source) => Floor(guard, source).Sign;

        public BigInteger Floor(Node guard, Expression source) => Next(answers, Asked, source);

        public (int Side, Node? Slack) Kink(Node guard, Expression source) => (Sign(guard, source), StandIn(source));

        public Node? Power(Node radicand, Node exponent, Expression source)
        {
            bool isLoose = IsSquareRoot(source) && !Next(answers, Asked, source).IsZero;
            return StandIn(source) ?? (isLoose ? Graph.Zero : null);
        }

        private Node? StandIn(Expression source)
        {
            BigInteger answer = last.Length > 0 ? Next(last, AskedLast, source) : 0;
            if (answer.IsZero)
            {
                return null;
            }

            BigInteger number = BigInteger.Abs(answer);
            slacks.TryAdd(number, Graph.Store.Leaf(Operation.Variable, FirstSlack + slacks.Count));
            return answer.Sign < 0 ? Graph.Divide(Graph.One, slacks[number]) : slacks[number];
        }

        private static BigInteger Next(IReadOnlyList<BigInteger> given, List<Expression> asked, Expression source)
        {
            asked.Add(source);
            return asked.Count <= given.Count
                ? given[asked.Count - 1]
                : throw new ProblemException("the settings of the switches do not fit the equations");
        }
    }
}
