using System.Text;
using Certode.Arbitrary;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

public class FormatTests
{
    [Theory]
    [InlineData("2^3^2", "64")]
    [InlineData("2**3**2", "64")]
    [InlineData("-a^2", "-4")]
    [InlineData("(-a)^3", "-8")]
    [InlineData("a/b/2", "1/3")]
    [InlineData("a-b-1", "-2")]
    [InlineData("a^-b*2", "1/4")]
    [InlineData("a*-b^2", "-18")]
    [InlineData("a--b", "5")]
    [InlineData("0^0", "1")]
    [InlineData("0.1+.2e1+1.E-3", "2.101")]
    [InlineData("LOG(exp(a))+Ln(1)+log10(1000)", "5")]
    [InlineData("4*atan2(1,-1)/pi", "3")]
    [InlineData("6*(asin(.5)+acos(.5))/PI+4*atan(1)/pi", "4")]
    [InlineData("sin(pi/6)+cos(pi)+tan(pi/4)", "1/2")]
    [InlineData("sinh(ln(2))+10*cosh(ln(2))+100*tanh(ln(2))", "73.25")]
    [InlineData("8^(1/3)+9^1.5+4^-.5+sqrt(a)^2", "31.5")]
    [InlineData("sum(1,b)of(i'^2)", "14")]
    [InlineData("sum(0.7,2.7)of(i')+sum(-1.5,0)of(i')+sum(1,0)of(5)", "2")]
    public void FormulasFollowXppaut(string formula, string value) =>
        AssertExactly(value, Problem.Parse($"par a=2,b=3\nx'={formula}").FirstSlopes());

    [Theory]
    [InlineData("dV/dT = v*2\nv(0)=3", "6")]
    [InlineData("P a=1 b = 8 / 3,c\nparams d=2;\nnum e=5\nx'=a+b+c+d+e", "32/3")]
    [InlineData("p = 2\nd=3\ni =4\nb = 5\nx ' = p*d*i*b", "120")]
    [InlineData("x'=f(1)\nf(a)=g(2)\ng (b) = a+b\npar a=10", "12")]
    [InlineData("f(x,t)=x-t\nx'=f(f(5,1),f(x,1))", "5")]
    [InlineData("!c=2*a\nq=c+x\nx'=q\npar a=4\ni x=1", "9")]
    [InlineData("x'=1+\\\n  2 \\ # why\n +3 # note\ny'=1", "6 1")]
    [InlineData("x[1..3]'=[j]*x[j-1]+[j*2]\nx0'=x[3]\ninit x[0..3]=[j+1]", "3 8 15 4")]
    [InlineData("x[1..2]'=[j-3]^2", "-4 -1")]
    [InlineData("%[1..2]\nx[j]'=y[j]\ny[j]'=[j]\ny[j](0)=10*[j]\n%\nz'=7", "10 1 20 2 7")]
    [InlineData("u[0..2]'=sum(0,2)of(shift(u0,i')*([j]-i'))\nu[0..2](0)=[j]", "-5 -2 1")]
    [InlineData("par a=1\n!k=5\npar b=2\nx'=shift(a,1)", "5")]
    [InlineData("x'=x\ninit x=1\nx(0)=2", "2")]
    [InlineData(
        "\" {a=1} note\nx'=t\nb x-x'\nbndry (x-1)\nset s {x=1,\\\nmeth=disc}\nonly x\n@ xp=x t0=2,meth=cvode\nd\ny'=heav(",
        "2"
    )]
    [InlineData("x'=1\nunused(x)=if(x>0)then(1)else(0)\nspare=abs(x)", "1")]
    public void StatementsAreRead(string text, string slopes) =>
        AssertExactly(slopes, Problem.Parse(text).FirstSlopes());

    [Fact]
    public void NamesAndTimesAreKept()
    {
        var problem = Problem.Parse("dW/dt=v\nv'=-w\npar k=1\naux P.E.=k*w^2\ninit w=3\n@ TOTAL=0.3, t0=-1/3");
        Assert.Equal(["W", "v"], problem.Variables);
        Assert.Equal(["k"], problem.Parameters);
        Assert.Equal(["P.E."], problem.Auxiliaries);
        Assert.Equal(new Rational(-1, 30), problem.EndTime);
        AssertExactly("9", problem.Compile().Auxiliaries.At(0, 3, 0));
        Assert.Null(Problem.Parse("x'=1").EndTime);
    }

    [Theory]
    [InlineData("x'=1\naux noise=ran(x)", "line 2, column 1: aux 'noise' is left out, as 'ran'")]
    [InlineData("x'=1\naux X=2", "line 2, column 1: aux 'X' is left out")]
    [InlineData("x'=1\n# y'=2+\\\n  x", "line 3, column 3: this line is a comment")]
    public void WhatIsLeftOutIsReported(string text, string warning)
    {
        var problem = Problem.Parse(text);
        Assert.StartsWith(warning, Assert.Single(problem.Warnings), StringComparison.Ordinal);
        Assert.Empty(problem.Auxiliaries);
    }

    [Fact]
    public void EncodingsAndTypographyReadLikeACleanFile()
    {
        const string Clean = "# Rössler\npar a=1e-3\nx' = -a*x\ninit x=1+/-0.1\n";
        string expected = Problem.Parse(Clean).ToOde(),
            windows = Clean.Replace("\n", "\r\n", StringComparison.Ordinal);
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        byte[][] files =
        [
            .. encodings.Select(encoding => encoding.GetBytes(windows)),
            .. encodings
                .Append(Encoding.UTF32)
                .Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(windows)]),
            [(byte)'#', 0x93, 0x85, .. Encoding.Latin1.GetBytes(Clean.Replace("+/-", "±", StringComparison.Ordinal))],
            Encoding.UTF8.GetBytes("par\ta=1e\u22123\rx\u2019\u00A0=\t\u2212a\u00D7x\r\tinit x=1+/\u22120.1"),
        ];
        string path = Path.GetTempFileName();
        try
        {
            Assert.All(files, bytes =>
            {
                File.WriteAllBytes(path, bytes);
                Assert.Equal(expected, Problem.FromFile(path).ToOde());
            });
        }
        finally
        {
            File.Delete(path);
        }
    }
}
