using Certode.Arbitrary;
using static Certode.Equations.Tests.Evaluation;

namespace Certode.Equations.Tests;

/// <summary>What XPPAUT reads though its manual does not say so.</summary>
public class LooseSyntaxTests
{
    [Theory]
    [InlineData("x[1..2]'=x[j]\ninit x[1...2]=3", "3 3", "'...' is read as '..'")]
    [InlineData("Three decays, [mM] (Smith, 1990)\nx'=1", "1", "no statement")]
    [InlineData("Damped Hodgkin-Huxley model\nx'=1", "1", "no statement")]
    [InlineData("A model\nx'=1", "1", "no statement")]
    [InlineData("Pendulum with a spring\npar a=2\nx'=a", "2", "no statement")]
    [InlineData("3 species\nx'=1", "1", "no statement")]
    [InlineData("x'=1\n-------", "1", "no statement")]
    [InlineData("x'=1\nx - position", "1", "no statement")]
    [InlineData("x'=1\nHere we take x=3", "1", "no statement")]
    [InlineData("x'=1\ndobe\ny'=2", "1", "the file ends here")]
    [InlineData("x'=x+1\npar x(0)=5", "1", "'x(0)=5' has no effect")]
    [InlineData("par a=2 (mV), b=3\nx'=a*b", "6", "'(mV)' has no effect")]
    [InlineData("par a=2e-0.6, b=3\nx'=a*b", "6", "'2e-0.6' is read as 2e-0")]
    [InlineData("x'=x\nx(0)=-70mV", "-70", "'-70mV' is read as -70")]
    [InlineData("x'=1\n@ total=10ms, dt=1", "1", "'10ms' is read as 10")]
    [InlineData("dx/dz=4", "4", "'dz' is read as 'dt'")]
    public void WhatIsOddIsReadWithAWarning(string text, string slopes, string warning)
    {
        var problem = Problem.Parse(text);
        AssertExactly(slopes, problem.FirstSlopes());
        Assert.Contains(warning, Assert.Single(problem.Warnings), StringComparison.Ordinal);
        Assert.Empty(problem.DifferencesFromXppaut());
    }

    [Theory]
    [InlineData("x[3..1]'=[j]", "3 2 1")]
    [InlineData("x'=1 \\\\\r\n+2", "3")]
    [InlineData("x1'=x1\nx[1..1](0)=4\ninit x1=2", "4")]
    [InlineData("par 2k=3, a=(2k)\n2B=2*2k\nd5HT/dt=2B+5HT+a\n1x'=5HT\ninit 5HT=1", "10 1")]
    [InlineData("par s=0\nwiener w\nwiener z[1..2]\nx'=1+s*sqrt(2/x)*w+z1*x*sqrt(s)\ninit x=1", "1")]
    [InlineData("par s=0\n!g=2*s\nf(a)=g*a\nq=delay(x,1)\nx'=f(exp(q))+normal(3,s)+ran(s)", "3")]
    [InlineData("3\nvariables x=1,y\nfixed q\npar a=5\nuser f 2 arg1-arg2\nodes q\no x\no f(a,1)\no x+y\ndone", "4 1")]
    public void WhatIsPlainIsReadWithoutOne(string text, string slopes)
    {
        var problem = Problem.Parse(text);
        AssertExactly(slopes, problem.FirstSlopes());
        AssertExactly(slopes, Problem.Parse(problem.ToOde()).FirstSlopes());
        Assert.Empty(problem.Warnings);
    }

    [Fact]
    public void AParameterThatTurnsOffNoiseCannotChange()
    {
        var problem = Problem.Parse("par s=0, tau=2\nwiener w\nx'=s*sqrt(2/tau)*w+tau");
        Assert.Contains("turns off noise", Assert.Throws<ProblemException>(() => problem.With("s", 1)).Message);
        AssertExactly("3", problem.With("tau", 3).FirstSlopes());
    }

    [Theory]
    [InlineData("", "20")]
    [InlineData("@ dt=-0.05", "-20")]
    [InlineData("@ dt=-0.05, total=2, dtmin=1e-5", "-2")]
    [InlineData("@ dt=-1, total=2, dt=1, dtmax=-1", "2")]
    public void TheRunHasTheLengthAndDirectionOfXppaut(string options, string length)
    {
        var problem = Problem.Parse("x'=1\n" + options);
        Assert.Equal(Rational.Parse(length), problem.RunLength);
        Assert.Equal(problem.RunLength, Problem.Parse(problem.ToOde()).RunLength);
    }

    [Theory]
    [InlineData("par b=8/3", "line 2, column 7: XPPAUT reads this value as 8,")]
    [InlineData("par rest=-65\ninit x=rest", "this value as 0,")]
    [InlineData("x(0)=-2*pi+/-1", "this value as -2,")]
    [InlineData("x(0)=+4", "this value as 0,")]
    [InlineData("par k[1..9]=1/2", "this value as 1,")]
    [InlineData("@ total=5/2", "this time as 5,")]
    [InlineData("@ total = 5", "passes over 'total = 5'")]
    [InlineData("@total=5, t0=1", "passes over 'total=5'")]
    [InlineData("a=b\nb=x", "a stale value of 'b'")]
    [InlineData("# \\alpha\ninit x=1", "part of the comment above")]
    [InlineData("global 0 x-1 {x=0}\nglobal 0 t {x=1/2}", "the sign 0")]
    public void WhatXppautReadsOtherwiseIsNamed(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(Problem.Parse("x'=1\n" + text).DifferencesFromXppaut()));

    [Fact]
    public void PlainAndReplacedValuesAreNoDifference()
    {
        var problem = Problem.Parse("par a=-.5e1, b=8/3, c=+1 +/- 1/2\nx[1..2]'=1\nx[1..2](0)=[j]/2\n@ total=1, dt=.1");
        Assert.Empty(problem.With("b", "7/3").DifferencesFromXppaut());
    }
}
