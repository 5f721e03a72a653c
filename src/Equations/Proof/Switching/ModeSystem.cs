using System.Numerics;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// The equations of a problem with its switches set by a list of answers, in the order in which they are asked.
/// </summary>
internal sealed class ModeSystem
{
    /// <exception cref="ProblemException">The answers do not fit, or a constant of this mode is undefined.</exception>
    public ModeSystem(Problem problem, IReadOnlyList<BigInteger> answers)
    {
        var compiler = new SystemCompiler(problem);
        var script = new Script(compiler.Graph, answers);
        System = problem.IsSwitched ? compiler.CompileMode(script) : problem.Compile();
        Answers = [.. answers];
        Questions = script.Asked;
    }

    public CompiledSystem System { get; }

    public IReadOnlyList<BigInteger> Answers { get; }

    /// <summary>The switch that each answer went to.</summary>
    public IReadOnlyList<Expression> Questions { get; }

    private sealed class Script(ExpressionGraph graph, IReadOnlyList<BigInteger> answers) : ISwitchDecider
    {
        public List<Expression> Asked { get; } = [];

        public int Sign(Node guard, Expression source) => Floor(guard, source).Sign;

        public BigInteger Floor(Node guard, Expression source)
        {
            Asked.Add(source);
            return Asked.Count <= answers.Count
                ? answers[Asked.Count - 1]
                : throw new ProblemException("the settings of the switches do not fit the equations");
        }

        public Node? Root(Node radicand, Expression source) => Floor(radicand, source).IsZero ? null : graph.Zero;
    }
}
