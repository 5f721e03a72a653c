using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The equations of a problem with its switches set by a list of answers, in the order in which they are asked. Those
/// for real powers other than square roots come last, and only if one of them is loose.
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

    /// <summary>Whether the answer for a power is among the last.</summary>
    public static bool IsAnsweredLast(Expression power) =>
        power is { Form: Form.Power, Right: { } exponent }
        && !(exponent.Form == Form.Number && exponent.Number == new Rational(1, 2));

    private sealed class Script(SystemCompiler compiler, IReadOnlyList<BigInteger> answers, BigInteger[] last)
        : ISwitchDecider
    {
        // A divisor gets a variable beyond the state and the time, so that it can cancel before it becomes zero.
        private readonly Dictionary<(Node Base, Node Exponent), Node> divisors = [];

        public List<Expression> Asked { get; } = [];

        public List<Expression> AskedLast { get; } = [];

        private ExpressionGraph Graph => compiler.Graph;

        private int FirstDivisor => compiler.State.Count + 1;

        public List<Node> Slopes()
        {
            List<Node> slopes = compiler.Slopes(compiler.LoweringWith(this));
            Node?[] zeros = [.. new Node?[FirstDivisor], .. divisors.Select(_ => Graph.Zero), null];
            return divisors.Count == 0 ? slopes : slopes.ConvertAll(new Substitution(Graph, zeros).Of);
        }

        public int Sign(Node guard, Expression source) => Floor(guard, source).Sign;

        public BigInteger Floor(Node guard, Expression source) => Next(answers, Asked, source);

        public Node? Power(Node radicand, Node exponent, Expression source)
        {
            BigInteger answer =
                !IsAnsweredLast(source) ? Next(answers, Asked, source)
                : last.Length > 0 ? Next(last, AskedLast, source)
                : 0;
            if (answer.Sign >= 0)
            {
                return answer.IsZero ? null : Graph.Zero;
            }

            divisors.TryAdd((radicand, exponent), Graph.Store.Leaf(Operation.Variable, FirstDivisor + divisors.Count));
            return Graph.Divide(Graph.One, divisors[(radicand, exponent)]);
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
