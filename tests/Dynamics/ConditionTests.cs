using Certode.Arbitrary;
using Certode.Dynamics.Proof;
using Certode.Dynamics.Search;
using static Certode.Dynamics.Tests.Truth;

namespace Certode.Dynamics.Tests;

/// <summary>Each further condition of the theorems refuses a case that would otherwise be proved, and is false.</summary>
public class ConditionTests
{
    private const string Circle = "x'=x*(1-x^2-y^2)-y | y'=y*(1-x^2-y^2)+x | init x=1";

    private static Finding Conclude(string section, int turns)
    {
        var subject = new FreeOrbit(new(Ode(Circle)), section, Truth.Runner);
        ProvedZero zero = new ZeroSearch(subject, [Magnitude.One, Magnitude.One, Magnitude.One]).Isolate(
            BallVector.FromDoubles(1, 0, turns * Math.Tau),
            []
        );
        Proves(zero.Enclosure[2], $"{turns}*2*pi", 12);
        return subject.Conclude(zero, InvariantSearch.Eigenvalues);
    }

    [Fact]
    public void OneTurnInTheRightDirectionPasses() => Assert.Equal(Stability.Stable, Conclude("y > 0", 1).Stability);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void SeveralTurnsAreNoLeastPeriod(int turns) =>
        Assert.Contains("least", Assert.Throws<NoProofException>(() => Conclude("y > 0", turns)).Message);

    [Fact]
    public void TheSectionMustBeCrossedInItsDirection() =>
        Assert.Contains("direction", Assert.Throws<NoProofException>(() => Conclude("y < 0", 1)).Message);

    [Theory]
    [InlineData("cos(2*t)", "pi", true)]
    [InlineData("cos(2*t)", "3*pi", true)]
    [InlineData("cos(2*t)", "pi/2", false)]
    [InlineData("cos(2*t)", "3.14159265358979323846264338327950288", false)]
    [InlineData("sin(w*t+x)", "2*pi/w", true)]
    [InlineData("sin(w*t)", "2*pi/1.5", false)]
    [InlineData("sin(sqrt(2)*t)+cos(3*sqrt(2)*t-1)", "2*pi/sqrt(2)", true)]
    [InlineData("sin(t)+sin(sqrt(2)*t)", "2*pi", false)]
    [InlineData("sin(t)^2+abs(cos(t))+sin(t)*cos(t)+tan(t)", "pi", true)]
    [InlineData("sin(t)^3", "pi", false)]
    [InlineData("abs(sin(t)+1)", "pi", false)]
    [InlineData("heav(sin(t))", "pi", false)]
    [InlineData("heav(1-mod(t,w))", "w", true)]
    [InlineData("heav(1-mod(t,3))", "2", false)]
    [InlineData("mod(t,-3)", "3", false)]
    [InlineData("t-flr(t)", "1", true)]
    [InlineData("t-flr(t)", "1/2", false)]
    [InlineData("if((t-2*flr(t/2))<1)then(1)else(x)", "2", true)]
    [InlineData("sin(t*x)", "2*pi", false)]
    [InlineData("sin(t^2)", "2*pi", false)]
    [InlineData("sin(t)*heav(100-t)", "2*pi", false)]
    [InlineData("sin(t)+0*heav(100-t)", "2*pi", true)]
    [InlineData("sin(t)+0*sqrt(100-t)", "2*pi", false)]
    [InlineData("sin(t)+0*if(t>1)then(x/2)else(1/w)", "2*pi", true)]
    [InlineData("sin(t)+0*if(t>1)then(1/x)else(0)", "2*pi", false)]
    [InlineData("sin(t)+0*((t>1)&(ln(x)>0))", "2*pi", false)]
    [InlineData("sin(t) | global 1 t-100 {x=0}", "2*pi", false)]
    [InlineData("sin(t) | global 1 x-9 {x=t}", "2*pi", false)]
    public void OnlyAPeriodOfTheFormulasIsTaken(string forcing, string period, bool holds)
    {
        var model = new Model(Ode($"par w=1.5+/-0.1 | x'=-x+{forcing}"));
        Assert.Equal(
            holds,
            Record.Exception(() => new ForcedOrbit(model, period, Truth.Runner)) is not NoProofException
        );
    }

    [Fact]
    public void AResetAtTheStartIsNotCountedTwice() =>
        Refused(Prover.Orbit(Ode("x'=-x | global 1 (mod(t,1)>0)-0.5 {x=x+1}"), new() { Period = "1" }), "start time");

    [Fact]
    public void AnEquilibriumNeedsEquationsWithoutTime()
    {
        Refused(Prover.Equilibrium(Ode("x'=t-x")), "depend on t");
        Refused(Prover.Equilibrium(Ode("x'=-x+0*if(t>1)then(ln(x))else(0)")), "depend on t");
        Proves(Certified(Prover.Equilibrium(Ode("par i=0 | x'=1-x+i*heav(t-5)*heav(9-t)"))).State[0], "1", 15);
    }

    [Fact]
    public void AnEquilibriumOnAGuardIsNotCalledStable() =>
        Refused(Prover.Equilibrium(Ode("x'=-x-y | y'=x-y | global 1 x {y=5}")), "guard");

    [Theory]
    [InlineData("x'=y | y'=-x")]
    [InlineData("par a=0.01+/-0.02 | x'=a*x+y | y'=-x")]
    [InlineData("par a=-0.01+/-0.02 | x'=a*x+y | y'=-x")]
    public void StabilityOnOrAcrossTheBorderIsUnknown(string equations) =>
        Assert.Equal(Stability.Unknown, Certified(Prover.Equilibrium(Ode(equations))).Stability);

    [Fact]
    public void ARangeOfParametersIsCoveredToItsEnds()
    {
        Equilibrium rest = Certified(Prover.Equilibrium(Ode("par a=5+/-4, b=2*a | x'=b/2-x^2 | init x=2")));
        Holds(rest.State[0], "1");
        Holds(rest.State[0], "3");
        Holds(rest.Eigenvalues[0].Re, "-2");
        Holds(rest.Eigenvalues[0].Re, "-6");
        Assert.InRange(rest.State[0].Radius.ToDouble(), 1, 1.05);
        Assert.Equal(Stability.Stable, rest.Stability);
        Refused(Prover.Equilibrium(Ode("par a=1+/-1.001 | x'=a-x^2 | init x=1")), "whole range");
    }

    [Fact]
    public void AnEquilibriumWhereAGuardJumpsIsNotCalledStable() =>
        Refused(
            Prover.Equilibrium(Ode("x'=-(x+1)-y | y'=(x+1)-y | global -1 atan2(y,x) {x=x+5} | init x=-1")),
            "guard"
        );

    [Fact]
    public void AStateBetweenTwoResetsIsNotGiven()
    {
        var cascade = Ode("x'=1 | f'=-f | global 1 x-1 {x=0;f=1} | global 1 f-0.5 {f=0;x=0.5} | init x=0.6");
        Assert.Null(new ReturnMap(cascade, "x<0.125", crossings: 2).Apply(BallVector.FromDoubles(0.125, 0)));
        Refused(Prover.Orbit(cascade, new() { Section = "x<0.125" }), "between two resets");
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(0, false)]
    public void AnIterateDoesNotFireAResetTwice(int sign, bool isGiven)
    {
        var problem = Ode($"x'=1 | y'=1 | global {sign} x-1 {{y=y-2}}");
        var map = new FirstReturn(new(problem), "y<0", 4, Truth.Runner);
        Assert.Equal(isGiven, map.CanRestartFrom(map.From([0, 0]).Value.Event));
    }

    [Fact]
    public void AnIterateGoesOnAfterAllResets() =>
        Proves(new ReturnMap(Ode("v'=2-v | global 1 v-1 {v=0}"), "v>0", crossings: 2).Apply([0]).Time, "2*ln(2)", 12);

    [Fact]
    public void AStateOnAGuardIsThatBeforeTheReset()
    {
        PeriodicOrbit orbit = Certified(Prover.Orbit(Ode("v'=2-v | global 1 v-1 {v=0}"), new() { Section = "v>=1" }));
        Proves(orbit.State[0], "1", 12);
        Assert.True(orbit.IsBeforeReset);
    }
}
