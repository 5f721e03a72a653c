using Certode.Arbitrary;
using Certode.Equations;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Switching;

/// <summary>Switches and resets with values in closed form.</summary>
public class SwitchTests
{
    private const int Digits = 20;

    [Theory]
    [InlineData("x'=heav(t-1)*heav(2.5-t)", 3, "1.5")]
    [InlineData("x'=heav(t)+heav(-t)+heav(t-3)", 3, "3")]
    [InlineData("x'=if(mod(t,0.3)<0.1)then(1)else(0)", 6, "2")]
    [InlineData("x'=mod(t,1)+flr(t)+ceil(t)", 3, "10.5")]
    [InlineData("x'=mod(t,1)", -2, "-1")]
    [InlineData("x'=(t>1)&(t<2)|not(t<2.5)", 3, "1.5")]
    [InlineData("x'=heav(t-pi)", 4, "4-pi")]
    [InlineData("x'=sign(sin(pi*t))", 3, "1")]
    [InlineData("x'=1+abs(x)", 2, "exp(2)-1")]
    [InlineData("x'=1+abs(x)", -2, "1-exp(2)")]
    [InlineData("x'=2+sign(x)+abs(3*x)/3-abs(x);init x=-1", 2, "3")]
    [InlineData("x'=(x>0)*2+(x<=0);init x=-1", 2, "2")]
    [InlineData("x'=min(max(x,1),2);init x=0", 3, "2+2*(2-ln(2))")]
    [InlineData("x'=1+flr(x)", 2, "3+4*(2-11/6)")]
    [InlineData("x'=1+heav(heav(x-1)-0.5)", 2, "3")]
    [InlineData("x'=if(t<1)then(1)else(1/t)", 2, "1+ln(2)")]
    [InlineData("x'=if(x>0)then(-1)else(0);init x=1", 2, "0")]
    [InlineData("z'=-z;x'=abs(abs(z)+x)+1", 1, "exp(1)-1")]
    [InlineData("y'=-y/(2+x);x'=heav(y)", 2, "2")]
    [InlineData("x'=heav(x)", 2, "2")]
    [InlineData("x'=max(0,y);y'=z;z'=1", 1, "1/6")]
    [InlineData("x'=abs(y);y'=3*(t-1)^2;init y=-1", 2, "1/2")]
    [InlineData("x'=abs(y);y'=2*(t-1);init y=1", 2, "2/3")]
    [InlineData("x'=sqrt(u^2+w^2);u'=3;w'=-4", 2, "10")]
    [InlineData("x'=heav(t-1)*heav(2-t)*heav(0.1-mod(t,0.25))", 3, "0.4")]
    [InlineData("x'=heav(0.1-mod(t,0.25))*heav(t-1.05)", 2, "0.35")]
    [InlineData("p=flr(4*t);x'=heav(t-2)*p+p", 1, "1.5")]
    public void ASwitchedSolutionHasItsDigits(string lines, int end, string value) => HoldsAt(lines, end, value);

    [Theory]
    [InlineData("x'=1|global 1 x-1 {x=0}", "2.5", "0.5")]
    [InlineData("x'=1|global -1 x-1 {x=0}", "2.5", "2.5")]
    [InlineData("x'=1|global 0 x-1 {x=0.25}", "2", "0.5")]
    [InlineData("x'=1|global 1 x-1 {x=0}", "2", "0")]
    [InlineData("x'=-x|global 1 t-1 {x=x+1}", "1", "1")]
    [InlineData("x'=-x|global 1 t-1 {x=x+1}", "2", "exp(-1)")]
    [InlineData("x'=-x|global 0 t {x=3}", "1", "3*exp(-1)")]
    [InlineData("x'=-x|init x=1|global 1 t {x=3}", "1", "exp(-1)")]
    [InlineData("par a=0|x'=a*x|init x=1|global 1 t-1 {a=2}", "2", "exp(2)")]
    [InlineData("par next=1|x'=-x|global 1 t-next {x=x+1;next=next+1}", "3", "1+exp(-1)+exp(-2)")]
    [InlineData("x'=-x|global -1 mod(t,1)-0.5 {x=x+1}", "2.25", "exp(-0.25)+exp(-1.25)")]
    [InlineData("x'=0|y'=y|init y=1|global 1 y-2 {y=3;x=y}", "1", "3")]
    [InlineData("x'=0|y'=y|z'=0|init y=1|global 1 y-2 {z=5}|global 1 z-4 {x=t}", "1", "ln(2)")]
    [InlineData("par last=-9|x'=heav(t-last)*heav(last+0.1-t)|y'=y|init y=1|global 1 y-2 {y=1;last=t}", "2", "0.2")]
    [InlineData("x'=0|y'=y|f'=0|init y=1|global 1 y-2 {f=1}|global 1 f {x=x+1}", "2", "1")]
    [InlineData("x'=0|y'=y|f'=0|init y=1,f=-1|global 1 y-2 {f=1}|global 0 f {x=x+1}", "2", "1")]
    [InlineData("x'=0|y'=y|init y=1|global 1 heav(y-2)-1 {x=x+1}", "2", "0")]
    [InlineData("x'=0|y'=y|init y=1|global -1 mod(y,2) {x=x+1}", "2", "0")]
    [InlineData("x'=0|global 1 sign(t-1) {x=x+1}", "2", "1")]
    [InlineData("x'=v|v'=-2|init x=1|global -1 x {v=-v/2}", "2.25", "1/16")]
    [InlineData("x'=v|v'=-2|init x=1|global -1 x {v=-v/2;x=0}", "2.25", "1/16")]
    public void AResetActsAsInXppaut(string lines, string end, string value) =>
        HoldsAt(Problem.Parse(lines.Replace('|', '\n')), Rational.Parse(end), value);

    [Theory]
    [InlineData("v'=0.5-sign(v)|init v=1", "1.999", "2", "'sign' on line 1 from both sides")]
    [InlineData("y'=0|x'=sign(x)", "0", "0", "'sign' on line 2, from where more than one")]
    [InlineData("x'=(x>0)", "0", "0", "more than one")]
    [InlineData("x'=sqrt(abs(x))", "0", "0", "square root")]
    [InlineData("x'=y|y'=-x|z'=heav(x-1)|init y=1", "1.57", "1.5707963267948967", "'heav' on line 3")]
    [InlineData("h'=v|v'=-2|init h=1|global -1 h {v=-v/2}", "2.999", "3", "reset on line 4")]
    [InlineData("h'=v|v'=-2|init h=1|global -1 h {v=-v/2;h=h+sin(pi)}", "0.999", "1", "line 4")]
    [InlineData("x'=1|y'=-y|init y=1|global 1 x-1 {y=ln(-y)}", "0.999", "1", "reset on line 4")]
    [InlineData("x'=0|y'=-1|z'=heav(atan2(y,x))|init x=-1,y=1", "0.99", "1", "'heav' on line 3")]
    [InlineData("x'=sqrt(x)|y'=y|global 1 y-2 {x=0}|init x=1,y=1", "0.693", "0.69314718056", "root on line 1")]
    [InlineData("x'=max(x,sqrt(x))", "0", "0", "line 1")]
    [InlineData("x'=0|y'=heav(x*ln(1-t))", "0", "1", "line 2")]
    [InlineData("x'=-x|y'=heav(x*ln(1-t))", "0", "1", "line 2")]
    [InlineData("x'=heav(t-9)*(1/heav(1-t))", "1", "1", "divisor")]
    [InlineData("x'=heav(t-9)*mod(1,heav(1-t))", "1", "1", "mod")]
    [InlineData("x'=if(x>0)then(x/(1-t)^2)else(0)|y'=-y^2|init y=1+/-0.3", "0", "1", "line 1")]
    [InlineData("x'=1/heav(1-t)", "1", "1", "divisor")]
    [InlineData("y'=1|x'=sin(y)/ln(1+y)", "0", "0", "a divisor may be zero on line 2")]
    [InlineData("y'=-1|init y=1|x'=asin(2-2*y)", "0.499", "0.5", "asin may reach -1 or 1 on line 3")]
    public void ARunStopsWhereNoUniqueSolutionIsShown(string lines, string earliest, string latest, string words)
    {
        Certificate certificate = Certifier.Solve(
            Problem.Parse(lines.Replace('|', '\n')),
            new() { To = 4, Digits = 6 }
        );
        Assert.False(certificate.IsCertified);
        Assert.InRange(certificate.Reached, Rational.Parse(earliest), Rational.Parse(latest));
        Assert.Contains(words, certificate.Reason);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void ABackwardRunStopsAtAReset(int sign)
    {
        Certificate certificate = Solve($"x'=x;init x=2;global {sign} x-1 {{x=5}}", new() { To = -2 });
        Assert.InRange(certificate.Reached.ToDouble(), -0.6932, -0.6931);
        Assert.Contains("backward", certificate.Reason);
    }

    [Fact]
    public void PulsesOutsideTheirWindowCostNoSteps()
    {
        Certificate certificate = Solve("x'=heav(t-500)*heav(500.1-t)*heav(0.004-mod(t,0.01))", new() { To = 1000 });
        IsCertified(certificate);
        Holds(certificate.Final["x"], Value("0.04"), 15);
        Assert.InRange(certificate.Statistics.Steps, 20, 100);
    }

    [Fact]
    public void ATimeOnACrossingIsReported()
    {
        Certificate certificate = Solve("x'=y*(1+heav(x-1));y'=0*x;init y=1+sin(pi)", new() { To = 2, Every = 1 });
        IsCertified(certificate);
        Holds(certificate.Points[0]["x"], 1, 15);
        Holds(certificate.Final["x"], 3, 15);
    }

    [Fact]
    public void DenseOutputFollowsEachSideOfAResetAndOfASwitch()
    {
        Certificate certificate = Solve("x'=-x+heav(t-2);init x=1;global 1 t-1 {x=x+1}", new() { To = 3 });
        Rational[] times = [.. Enumerable.Range(0, 61).Select(index => new Rational(index, 20))];
        foreach (CertifiedPoint point in certificate.At(times))
        {
            Rational t = point.Time;
            string truth = $"exp(-{t})" + (t >= 1 ? $"+exp(1-{t})" : "") + (t >= 2 ? $"+1-exp(2-{t})" : "");
            Holds(point["x"], Value(truth), 14);
        }
    }

    [Fact]
    public void AnAuxiliaryQuantitySwitchesAtItsOwnTime()
    {
        Certificate certificate = Solve(
            "x'=1-x;aux on=heav(t-1);aux top=max(x,0.5)",
            new() { To = 2, Every = new(1, 2) }
        );
        IsCertified(certificate);
        Assert.Equal([0, 1, 1, 1], certificate.Points.Select(point => point["on"].ToDouble()));
        Holds(certificate.Points[0]["top"], Value("0.5"), 15);
        Holds(certificate.Final["top"], Value("1-exp(-2)"), 15);
    }

    [Fact]
    public void ABoxThatStraddlesAKinkIsEnclosed()
    {
        Certificate certificate = Solve("x'=abs(x);init x=0+/-0.01", new() { To = 1 });
        IsCertified(certificate);
        Assert.True(
            certificate.Final["x"].Contains(Value("0.01*exp(1)"))
                && certificate.Final["x"].Contains(Value("-0.01/exp(1)"))
        );
        Assert.InRange(certificate.Final["x"].Radius.ToDouble(), 0, 0.06);
    }

    [Fact]
    public void AnUncertainPulseIsEnclosed()
    {
        Ball x = Solve("par on=1+/-0.1;x'=-x+heav(t-on)", new() { To = 2 }).Final["x"];
        Assert.True(x.Contains(Value("1-exp(-1.1)")) && x.Contains(Value("1-exp(-0.9)")));
        Assert.InRange(x.Radius.ToDouble(), 0, 0.06);
    }

    [Fact]
    public void ASwitchWrittenInCodeIsSolved()
    {
        Problem problem = Problem.Create((_, u) => [1 + Expression.Abs(u[0])], [-1]);
        Holds(Certifier.Solve(problem, new() { To = 2 }).Final.State[0], Value("exp(2)/2-1"), 15);
    }

    private static void HoldsAt(string lines, int end, string value) => HoldsAt(Parse(lines), end, value);

    private static void HoldsAt(Problem problem, Rational end, string value)
    {
        Certificate certificate = Certifier.Solve(problem, new() { To = end, Digits = Digits });
        IsCertified(certificate);
        Holds(certificate.Final["x"], Value(value), Digits);
    }
}
