using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class ErrorTests
{
    public static TheoryData<string> LimitNames => [.. PastLimits.Keys];

    private static Dictionary<string, Func<string>> PastLimits { get; } =
        new()
        {
            ["brackets are nested"] = () => "x'=" + new string('(', 100_000),
            ["definitions are nested"] = () => "x'=a0\n" + Lines(500, n => $"a{n}=a{n + 1}") + "a500=1",
            ["operations when functions"] = () =>
                "x'=f60(x)\nf0(x)=x\n" + Lines(60, n => $"f{n + 1}(x)=f{n}(x)+f{n}(x)"),
            ["2,000 variables"] = () => "x[0..5000]'=1",
            ["100,000 indices"] = () => "x[0..2000000000]'=1",
            ["with arrays written out"] = () => "x'=1\ninit x=[1..90000]" + new string(' ', 1000) + "+1",
            ["exponent is beyond"] = () => "x'=1e99999999999999999999",
            ["20,000 characters"] = () => "x'=" + new string('1', 30_000),
            ["name has more than"] = () => "x'=" + new string('a', 1000),
            ["100 arguments"] = () => $"f({string.Join(',', Enumerable.Range(0, 200).Select(n => $"a{n}"))})=1",
            ["digits when written out"] = () => "x[1..1000]'=1e9999",
            ["text is longer"] = () => new string(' ', 4_000_001),
        };

    [Theory]
    [InlineData("x'=1\ny'=2*heav(x)", 2, 6, "'heav' cannot be certified")]
    [InlineData("f(x)=ABS(x)\nx'=f(x)", 1, 6, "'abs' cannot be certified")]
    [InlineData("q=if(x>0)then(1)else(0)\nx'=q", 1, 7, "'>' cannot be certified")]
    [InlineData("x'=(x>=1)", 1, 6, "'>=' cannot be certified")]
    [InlineData("x'=delay(x,1)\nx(0)=1-t", 1, 4, "'delay' cannot be certified")]
    [InlineData("x'=ran(1)", 1, 4, "'ran' cannot be certified")]
    [InlineData("x'=w\nwiener w", 2, 1, "'wiener' cannot be certified")]
    [InlineData("x'=1\nglobal 1 x-1 {x=0}", 2, 1, "'global' cannot be certified")]
    [InlineData("x'=1\nglobal 2 x {x=0}", 2, 8, "starts with its sign")]
    [InlineData("x'=1\nq=1\nglobal 1 x {q=0}", 3, 13, "'q' is neither")]
    [InlineData("par k=0+/-1\nx'=1\ninit x=heav(k)", 3, 8, "one setting")]
    [InlineData("x'=heav(sin(pi))", 1, 4, "cannot tell")]
    [InlineData("tabular f % 3 0 1 t", 1, 1, "'tabular' cannot be certified")]
    [InlineData("markov z 2\n{0} {1}", 1, 1, "'markov' cannot be certified")]
    [InlineData("x(t+1)=x", 1, 1, "'x(t+1)' cannot be certified")]
    [InlineData("x'=x\n@ dt=1,METH=Disc", 2, 8, "a map")]
    [InlineData("x'=y\n0=y-x", 2, 1, "differential-algebraic")]
    [InlineData("u(t)=1+int[.5]{1#u}", 1, 8, "integral equations")]
    [InlineData("x'=1\n#include more.ode", 2, 1, "'#include'")]
    [InlineData("x'=1+\\\n   2*y", 2, 6, "'y' is not defined")]
    [InlineData("x[1..3]'=x[j+1]", 1, 10, "'x4' is not defined")]
    [InlineData("x[0..3]'=x[j-1]", 1, 11, "negative")]
    [InlineData("x'=x[j]", 1, 5, "needs a range")]
    [InlineData("x'=(1+x", 1, 8, "expected ')'")]
    [InlineData("x'=2x", 1, 4, "a product needs a '*'")]
    [InlineData("x'=2 x", 1, 6, "expected an operator")]
    [InlineData("x'=1\n+k*x", 2, 1, "belongs to no statement")]
    [InlineData("x'=1\n - x", 2, 2, "belongs to no statement")]
    [InlineData("x'=1\n+ 3", 2, 1, "belongs to no statement")]
    [InlineData("y -x+sin(t)\nx'=1", 1, 1, "belongs to no statement")]
    [InlineData("x'=1\ndy -x", 2, 1, "belongs to no statement")]
    [InlineData("x'=1\ny' -x", 2, 4, "expected '='")]
    [InlineData("x'=1\ndy dt=-x", 2, 1, "no known statement")]
    [InlineData("x'=1\nux e=x", 2, 1, "no known statement")]
    [InlineData("par s=1\nwiener w\nx'=s*w", 2, 1, "'wiener' cannot be certified")]
    [InlineData("par s=0+/-1\nwiener w\nx'=s*w", 2, 1, "'wiener' cannot be certified")]
    [InlineData("par s=0\nwiener w\nx'=s*w+w", 2, 1, "'wiener' cannot be certified")]
    [InlineData("par s=0\nx'=s*ran(1)\nglobal 1 x {s=1}", 3, 13, "turns off noise")]
    [InlineData("x'=sum(0,1)of(ran(1))", 1, 15, "'ran' cannot be certified")]
    [InlineData("2\nvar x\no 1", 1, 1, "calls for 2 formulas")]
    [InlineData("par a=1 000\nx'=a", 1, 9, "name=value pairs")]
    [InlineData("x''=-x", 1, 1, "two equations")]
    [InlineData("x'=sin(x,1)", 1, 4, "takes 1 argument")]
    [InlineData("par a=1\nx'=a(x)", 2, 4, "not a function")]
    [InlineData("par a=1,5\nx'=a", 1, 9, "expected a name")]
    [InlineData("par a=1b=2\nx'=a", 1, 9, "name=value pairs")]
    [InlineData("x'=1\n@ total=2,5", 2, 11, "name=value pairs")]
    [InlineData("x'=1\n@ total=2*pi", 2, 9, "a decimal or a fraction")]
    [InlineData("par X=1\nx'=1", 2, 1, "already defined on line 1")]
    [InlineData("t'=1", 1, 1, "built-in")]
    [InlineData("a=b\nb=a\nx'=a", 2, 3, "in terms of itself")]
    [InlineData("a=delay(x,1)+b\nb=a\nx'=a", 1, 3, "delay equations")]
    [InlineData("par a=a\nx'=1", 1, 7, "in terms of itself")]
    [InlineData("f(x)=f(x)\nx'=f(1)", 1, 6, "in terms of itself")]
    [InlineData("x'=1\ninit y=1", 2, 6, "no differential equation")]
    [InlineData("x'=1\nx(0)=t", 2, 6, "must be a constant")]
    [InlineData("!a=x\nx'=a", 1, 2, "derived parameter")]
    [InlineData("x'=1\ninit x=1+/--2", 2, 12, "negative")]
    [InlineData("x'=1+/-0.1", 1, 5, "only a parameter or an initial value")]
    [InlineData("x'=q\naux q=1", 1, 4, "aux quantity")]
    [InlineData("x'=shift(x,1)", 1, 10, "outside")]
    [InlineData("x'=sum(0,x)of(1)", 1, 4, "exact constants")]
    [InlineData("\u001B[1mx'=1", 1, 1, "control character U+001B")]
    [InlineData("par k=1+/-2\nx'=1\ninit x=sqrt(k)", 3, 8, "for some choice")]
    [InlineData("par k=0+/-1e20\nx'=1\ninit x=exp(k)", 3, 8, "too large for some choice")]
    [InlineData("x'=1\ninit x=1+-0.1", 2, 9, "write '+/-'")]
    [InlineData("# nothing", 1, 1, "no differential equation")]
    [InlineData("par a=0\ny'=1\nx'=x/a", 3, 1, "a divisor may be zero")]
    [InlineData("x'=0*ln(-1)", 1, 1, "logarithm")]
    [InlineData("x'=1\ninit x=sqrt(-1)", 2, 8, "square root")]
    public void ErrorsNameTheirPlaceAndCause(string text, int line, int column, string cause)
    {
        ProblemException error = Assert.Throws<ProblemException>(() => Problem.Parse(text).Compile());
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
        Assert.Equal((line, column), (error.Line, error.Column));
        Assert.Equal(text.Split('\n')[line - 1], error.LineText);
    }

    [Theory]
    [MemberData(nameof(LimitNames))]
    public void LimitsAreNamed(string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<ProblemException>(() => Problem.Parse(PastLimits[cause]())).Cause,
            StringComparison.Ordinal
        );

    [Fact]
    public void LongFormulasAndChainsNeedNoDeepStack()
    {
        var problem = Problem.Parse(
            "a0=x\n"
                + Lines(3000, n => $"a{n + 1}=a{n}+y")
                + "x'=a3000\ny'=x"
                + string.Concat(Enumerable.Repeat("+y+x", 10_000))
                + "\ninit x=1,y=2"
        );
        AssertExactly("6001 30001", problem.FirstSlopes());
        AssertExactly("6001 30001", Problem.Parse(problem.ToOde()).FirstSlopes());
    }

    [Fact]
    public void UnreadableFilesAreNamed()
    {
        Assert.Equal(
            "absent.ode: there is no such file",
            Assert.Throws<ProblemException>(() => Problem.FromFile("absent.ode")).Message
        );
        Assert.Contains(
            "folder",
            Assert.Throws<ProblemException>(() => Problem.FromFile(AppContext.BaseDirectory)).Cause,
            StringComparison.Ordinal
        );
    }

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(n => line(n) + "\n"));
}
