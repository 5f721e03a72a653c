using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class SwitchTests
{
    // Each value is XPPAUT's, with a = 2 and b = 3.
    [Theory]
    [InlineData("heav(a-2)+2*heav(-a)+4*heav(b)", "5")]
    [InlineData("sign(a-2)+2*sign(-a)+4*sign(b)", "2")]
    [InlineData("abs(-a)+abs(b)+min(a,b)*max(a,b)", "11")]
    [InlineData("(a<b)+2*(a<2)+4*(a<=2)+8*(a>b)+16*(a>=2)+32*(a==2)+64*(a!=2)", "53")]
    [InlineData("(a&b)+2*(a&0)+4*(0|b)+8*(0|0)+16*(not(a))+32*(not(0))", "37")]
    [InlineData("flr(-a/b)+10*flr(a)+100*ceil(a/b)+1000*ceil(-a)", "-1881")]
    [InlineData("mod(7,b)+10*mod(-7,b)+100*mod(-6,b)", "21")]
    [InlineData("mod(7,-b)+10*mod(-7,-b)+100*mod(-6,-b)", "-39")]
    [InlineData("if(a-b)then(5)else(1/(a-2))", "5")]
    [InlineData("IF(a>b)THEN(ln(-a))ELSE(if(a-2)then(1)else(7))", "7")]
    [InlineData("a<b+1", "2")]
    [InlineData("b*a<b", "3")]
    [InlineData("-a<b", "-1")]
    [InlineData("b>a^2", "1")]
    [InlineData("a<b&b<a|a>1", "1")]
    [InlineData("1+a&b", "2")]
    [InlineData("0|a-b", "-2")]
    [InlineData("not(a)*b+not(a)<b", "0")]
    [InlineData("heav(a>b)", "1")]
    public void SwitchesFollowXppaut(string formula, string value)
    {
        var constant = Problem.Parse($"par a=2,b=3\nx'={formula}");
        AssertExactly(value, constant.FirstSlopes());
        AssertExactly(value, Problem.Parse(constant.ToOde()).FirstSlopes());

        var live = Problem.Parse($"x'={formula}\na'=0\nb'=0");
        Assert.True(live.HasSwitch);
        AssertExactly(value, SlopesAt(live, 0, 0, 2, 3)[..1]);
    }

    [Theory]
    [InlineData("x'=heav(pi-3)+flr(exp(2))", "8")]
    [InlineData("par k=2+/-0.5\nx'=heav(k-1)+flr(k/3)", "1 0")]
    [InlineData("par a=-3,b=abs(a)\nx'=x+b\ninit x=max(a,1)", "4")]
    [InlineData("par on=0\nx'=if(on)then(abs(x))else(1)", "1")]
    [InlineData("ceil(x)=5\nx'=ceil(1)", "5")]
    public void SwitchesWithOneSettingFold(string text, string slopes) =>
        AssertExactly(slopes, Problem.Parse(text).FirstSlopes());

    [Fact]
    public void AnAssignedParameterJoinsTheStateAndKeepsItsSwitches()
    {
        var problem = Problem.Parse("par on=0\n!level=2*on\nx'=heav(level-1)\nglobal 1 t-1 {on=1}");
        AssertExactly("0 0", SlopesAt(problem, 0, 0, 0));
        AssertExactly("1 0", SlopesAt(problem, 0, 0, 1));
    }

    [Fact]
    public void GuardsOnABranchNotTakenAreNotAskedFor()
    {
        PointDecider decider = new(Problem.Parse("x'=if(t>1)\\\nthen(abs(x))\\\nelse(sign(x))"), 0, [5]);
        decider.Compile();
        Assert.Equal([(SwitchKind.Greater, 1), (SwitchKind.If, 1), (SwitchKind.Sign, 3)], decider.Asked);
    }

    [Fact]
    public void OperationsThatCanFailKnowTheirLine()
    {
        var problem = Problem.Parse("f(u)=sqrt(u)\nq=1/x\nx'=f(x)+q+\\\nx^0.3");
        SystemCompiler compiler = new(problem);
        Node[] nodes = compiler.Graph.Store.Below([compiler.Lower(problem.VariableDefinitions[0].Formula)], _ => true);
        Assert.Equal(
            [(Operation.Sqrt, 1), (Operation.Reciprocal, 2), (Operation.Log, 4)],
            nodes.Where(node => node.IsPartial).Select(node => (node.Operation, node.Place!.Line))
        );
    }

    // From x = 1, y = 2 and k = 3.
    [Theory]
    [InlineData("{x=y;y=x}", "x y", "2 2")]
    [InlineData("{k=10;x=k;y=x+1;}", "k x y", "10 3 4")]
    [InlineData("{x=5;y=q+f(0)}", "x y", "5 105")]
    [InlineData("{x=x+1;X=x*x;out_put=1}", "x", "4")]
    public void AssignmentsActInXppautsOrder(string assignments, string names, string values)
    {
        var problem = Problem.Parse($"par k=3\nq=100*x\nf(u)=x+u\nx'=1\ny'=1\nglobal -1 {{x-y}} {assignments}");
        foreach (Problem copy in (Problem[])[problem, Problem.Parse(problem.ToOde())])
        {
            Assert.Equal(-1, Assert.Single(copy.Resets).Sign);
            List<Assignment> outcome = Reset.Outcome(copy.Resets);
            Assert.Equal(names.Split(' '), outcome.Select(assignment => assignment.Name));
            AssertExactly(values, ValuesAt(copy, outcome.Select(assignment => assignment.Value), 1, 2, 3));
        }
    }

    [Fact]
    public void ArraysOfResetsAreWrittenOut()
    {
        var problem = Problem.Parse("v[1..3]'=1\nglobal 1 v[1..3]-[j] {v[j]=0}");
        Assert.Equal(["v1", "v2", "v3"], problem.Resets.Select(reset => Assert.Single(reset.Assignments).Name));
        AssertExactly("9 8 7", ValuesAt(problem, problem.Resets.Select(reset => reset.Guard), 10, 10, 10));
    }

    [Fact]
    public void ResetsInCodeAssignAtOnce()
    {
        Problem problem = Problem
            .Create((t, u) => [Expression.If(t < 1, Expression.Abs(u[1]), 7), 0], [1, 2], ["x", "y"])
            .WithReset(1, (t, u) => u[0] - t, (t, u) => [("x", u[1]), ("y", u[0] * Expression.Parameter("k", 5))]);
        foreach (Problem copy in (Problem[])[problem, Problem.Parse(problem.ToOde())])
        {
            AssertExactly("2 0", SlopesAt(copy, 0, 1, -2));
            AssertExactly("2 5", ValuesAt(copy, Reset.Outcome(copy.Resets).Select(set => set.Value), 1, 2));
        }

        Assert.Throws<ProblemException>(() => problem.WithReset(2, (t, u) => t, (t, u) => [("x", 0)]));
        Assert.Throws<ProblemException>(() => problem.WithReset(1, (t, u) => t, (t, u) => [("z", 0)]));
    }

    [Theory]
    [InlineData("x + 1 > 2*e", nameof(SwitchKind.Greater), "4 18")]
    [InlineData("f(X)=-k", nameof(SwitchKind.Equal), "6 -2")]
    [InlineData("(x>0)<=q", nameof(SwitchKind.LessOrEqual), "1 4")]
    public void ConditionsCompareWholeFormulas(string text, string comparison, string sides)
    {
        var problem = Problem.Parse("par k=2\nf(u)=k*u\nq=x+1\nx'=1\naux e=x^2");
        Condition condition = problem.ReadCondition(text);
        Assert.Equal(comparison, condition.Comparison.ToString());
        AssertExactly(sides, ValuesAt(problem, [condition.Left, condition.Right], 3));
    }

    [Theory]
    [InlineData("x", "expected <")]
    [InlineData("0<x<1", "single comparison")]
    [InlineData("y>1", "'y' is not defined")]
    public void BadConditionsAreNamed(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<ProblemException>(() => Problem.Parse("x'=1").ReadCondition(text)).Message,
            StringComparison.Ordinal
        );

    private static Ball[] SlopesAt(Problem problem, Rational time, params Rational[] state) =>
        new PointDecider(problem, time, state).Compile().Slopes.At(time, state);

    private static Ball[] ValuesAt(Problem problem, IEnumerable<Expression> formulas, params Rational[] state)
    {
        PointDecider decider = new(problem, 0, state);
        Lowering lowering = decider.Compiler.LoweringWith(decider);
        return TapeWriter.Write(decider.Compiler.Graph.Store, [.. formulas.Select(lowering.Lower)]).At(0, state);
    }

    // Sets the switches as they are at one point.
    private sealed class PointDecider(Problem problem, Rational time, Rational[] state) : ISwitchDecider
    {
        public SystemCompiler Compiler { get; } = new(problem);

        public List<(SwitchKind, int?)> Asked { get; } = [];

        public CompiledSystem Compile() => Compiler.CompileMode(Compiler.Slopes(Compiler.LoweringWith(this)));

        public int Sign(Node guard, Expression source) => Value(guard, source).Sign;

        public BigInteger Floor(Node guard, Expression source) => Rational.Floor(Value(guard, source));

        // The guards here are simple fractions, so rounding to 20 decimals undoes the rounding of the balls.
        private Rational Value(Node guard, Expression source)
        {
            Asked.Add((source.Kind, source.Place?.Line));
            Ball value = TapeWriter.Write(Compiler.Graph.Store, [guard]).At(time, state)[0];
            var scale = BigInteger.Pow(10, 20);
            return new(Rational.Floor((value.Midpoint.ToRational() * scale) + new Rational(1, 2)), scale);
        }
    }
}
