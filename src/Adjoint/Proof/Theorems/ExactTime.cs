using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>A time that is a constant formula, such as 2*pi.</summary>
internal sealed class ExactTime
{
    private static readonly Problem Blank = Problem.Parse("time'=0");

    private readonly Tape tape;

    /// <exception cref="ProblemException">The text is no constant formula.</exception>
    public ExactTime(string formula)
    {
        Expression value = FormulaReader.Formula(Blank, formula);
        var compiler = new SystemCompiler(Blank);
        Node node = compiler.Lower(value);

        // Reports print the text beside what is proved, so it may carry no comment.
        if (!node.IsConstant || formula.Contains('#'))
        {
            throw new ProblemException($"the formula '{formula}' is not a constant");
        }

        Fraction = node.IsNumber ? node.Number : null;
        tape = TapeWriter.Write(compiler.Graph.Store, [node]);
    }

    /// <summary>The value, where the formula works out to a fraction.</summary>
    public Rational? Fraction { get; }

    /// <summary>Indeterminate if the formula may be undefined.</summary>
    public Ball Enclose(int bits) => tape.Evaluate([], Ball.Zero, bits)[0];
}
