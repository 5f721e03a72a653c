using Certode.Adjoint;
using Certode.Arbitrary;
using static Certode.Dynamics.Tests.Truth;

namespace Certode.Dynamics.Tests;

/// <summary>Derivatives of final values against closed forms, and none where they do not exist.</summary>
public class SensitivityTests
{
    private static Certificate Solve(string lines) =>
        Certifier.Solve(
            Ode(lines),
            new()
            {
                Sensitivity = true,
                Digits = 20,
                Threads = 1,
            }
        );

    [Theory]
    [InlineData(
        "par a=2, b=a^2 | x'=-b*x | init x=sqrt(a) | @ total=1",
        "x=exp(-4) b=-sqrt(2)*exp(-4) a=exp(-4)*(1/sqrt(8)-4*sqrt(2))"
    )]
    [InlineData("par n=2 | x'=x^n | init x=1 | @ total=1/2", "x=4 n=2-2*ln(2)")]
    [InlineData("par a=1 | x'=a*y/(exp(y)-1) | y'=0 | @ total=1", "a=1 y=-1/2")]
    [InlineData("par keep=0.8 | x'=v | v'=-2 | global -1 x {v=-keep*v} | init x=1 | @ total=2", "x=1 v=1/5 keep=2")]
    [InlineData("par on=1 | x'=heav(t-on)-x | @ total=2", "x=exp(-2) on=-exp(-1)")]
    [InlineData("par p=3, w=1 | x'=heav(w-mod(t,p)) | @ total=6.5", "p=-2 w=2")]
    [InlineData("par c=1 | x'=1+2*heav(x-c) | @ total=2", "x=3 c=-2")]
    [InlineData("par u=1 | x'=u | global 1 x-1 {u=-2*u} | @ total=2", "x=-2 u=-4")]
    [InlineData("par k=3 | x'=x | global 1 t-1 {x=k*x^2} | init x=1 | @ total=2", "x=6*exp(3) k=exp(3)")]
    [InlineData("x'=1+abs(x) | @ total=1", "x=exp(1)")]
    public void EachDerivativeIsTheExactOne(string lines, string derivatives)
    {
        Certificate certificate = Solve(lines);
        Assert.True(certificate.IsCertified, certificate.Reason);
        foreach (string[] pair in derivatives.Split(' ').Select(entry => entry.Split('=')))
        {
            Proves(certificate.Sensitivity["x"][pair[0]], pair[1], 20);
        }
    }

    [Theory]
    [InlineData("par p=1 | x'=(p==1) | @ total=1")]
    [InlineData("par p=0 | x'=heav(p) | @ total=1")]
    [InlineData("par p=0 | x'=abs(p) | @ total=1")]
    [InlineData("par p=0 | x'=1 | init x=abs(p) | @ total=1")]
    [InlineData("par p=1 | x'=heav(t-p) | @ total=1")]
    [InlineData("par p=0 | x'=1+heav(t-p) | @ total=1")]
    [InlineData("par p=1 | x'=heav(t-p)*heav(1-t) | @ total=2")]
    [InlineData("par p=0 | x'=heav(-p^2) | @ total=1")]
    [InlineData("par p=0 | !q=atan2(p,-1) | x'=0 | x(0)=q | @ total=1")]
    [InlineData("par p=0 | x'=0 | global 1 t-1 {x=x+atan2(p,-1)} | @ total=2")]
    public void NoneIsGivenWhereThereIsNone(string lines)
    {
        Certificate certificate = Solve(lines);
        Assert.Equal(certificate.To, certificate.Reached);
        Assert.False(certificate.Sensitivity["x"]["p"].IsFinite);
        Assert.StartsWith("No derivative by p is given", certificate.Reason);
        Proves(certificate.Sensitivity["x"]["x"], "1", 20);
    }

    [Theory]
    [InlineData("sign(max(x,0))")]
    [InlineData("if(max(x,0))then(1)else(0)")]
    [InlineData("abs(x)+sign(2*max(x,0))")]
    public void NoneIsGivenFromAKinkThatFeedsAJump(string slope)
    {
        Certificate certificate = Solve($"x'=-1 | y'={slope} | @ total=1");
        Assert.Equal(certificate.To, certificate.Reached);
        Assert.False(certificate.Sensitivity["y"]["x"].IsFinite);
        Assert.StartsWith("No derivative by x is given", certificate.Reason);
    }

    [Fact]
    public void ADerivativeHoldsForEachChoiceOfTheUncertainInputs()
    {
        Ball byA = Solve("par a=1, b=2*a+/-0.01 | x'=-b*x | init x=1 | @ total=1").Sensitivity["x"]["a"];
        Holds(byA, "-2*exp(-1.99)");
        Holds(byA, "-2*exp(-2.01)");
        Assert.InRange(byA.Radius.ToDouble(), 0, 0.004);
    }
}
