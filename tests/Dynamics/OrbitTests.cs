using Certode.Arbitrary;
using Certode.Equations;
using static Certode.Dynamics.Tests.Truth;

namespace Certode.Dynamics.Tests;

/// <summary>Orbits of particular models, and the reasons where there is no proof.</summary>
public class OrbitTests
{
    private static Outcome<PeriodicOrbit> Orbit(string lines, string section = null, string period = null) =>
        Prover.Orbit(
            Ode(lines),
            new()
            {
                Section = section,
                Period = period,
                Digits = 20,
                Threads = 1,
            }
        );

    private static Problem LorenzGuess => Problem.Example("lorenz").With("x", -13.76).With("y", -19.58).With("z", 27);

    [Fact]
    public void LorenzsShortestOrbitHasItsKnownDigits()
    {
        PeriodicOrbit orbit = Certified(
            Prover.Orbit(
                LorenzGuess,
                new()
                {
                    Section = "z > 27",
                    Period = "1.56",
                    Digits = 55,
                }
            )
        );

        Assert.True(Ball.Parse("1.5586522107161747275678702092126960705285+/-1e-40").Contains(orbit.Period));
        Assert.True(Ball.Parse("-13.7636106821342005250144010543616538641009+/-1e-40").Contains(orbit.State["x"]));
        Assert.True(orbit.State["z"].IsExact && orbit.Period.ProvedDigits >= 55);
        Holds(orbit.Multipliers[0].Re, Ball.Parse("4.7129472734240821825+/-1e-19"));

        // The divergence is constant, so the product of the multipliers is known.
        Holds(orbit.Multipliers[0].Re * orbit.Multipliers[1].Re, Ball.Exp(Value("-41/3") * orbit.Period));
        Assert.True(orbit.Multipliers[1].Re.ProvedDigits >= 6);
        Assert.Equal(Stability.Unstable, orbit.Stability);
    }

    [Theory]
    [InlineData("40", Stability.Stable)]
    [InlineData("-1/10", Stability.Unstable)]
    public void ACycleIsFoundFromAfarWithoutAPeriod(string pull, Stability stability)
    {
        PeriodicOrbit orbit = Certified(
            Orbit($"par a={pull} | x'=a*x*(1-x^2-y^2)-y | y'=a*y*(1-x^2-y^2)+x | init x=0.3", "y > 0")
        );
        Proves(orbit.Period, "2*pi", 20);
        Proves(orbit.State["x"], "1", 20);
        Proves(orbit.Multipliers[0].Re, $"exp(-4*pi*({pull}))", 6);
        Assert.Equal(stability, orbit.Stability);
    }

    [Fact]
    public void AGuessOnARestPointFindsTheCycleAboutIt() =>
        Proves(Certified(Orbit("x'=x*(1-x^2-y^2)-y | y'=y*(1-x^2-y^2)+x")).Period, "2*pi", 20);

    [Fact]
    public void AForcedSolutionHasThePeriodOfItsForcing()
    {
        PeriodicOrbit orbit = Certified(Orbit("par w=3 | x'=-x+cos(w*t) | @ t0=1", period: "2*pi/w"));
        Proves(orbit.State[0], "(cos(3)+3*sin(3))/10", 20);
        Proves(orbit.Period, "2*pi/3", 20);
        Proves(orbit.Multipliers[0].Re, "exp(-2*pi/3)", 6);
    }

    [Fact]
    public void PulsesAndKicksAreForcingToo()
    {
        Proves(Certified(Orbit("x'=-x+heav(1-mod(t,3))", period: "3")).State[0], "(exp(1)-1)/(exp(3)-1)", 20);
        PeriodicOrbit kicked = Certified(Orbit("x'=-x | global 1 mod(t,1)-0.5 {x=x/2+1} | @ t0=0.25", period: "1"));
        Proves(kicked.State[0], "exp(-0.75)/(1-exp(-1)/2)", 20);
        Proves(kicked.Multipliers[0].Re, "exp(-1)/2", 6);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("v < 0")]
    public void ASwitchEntersTheMultiplier(string section)
    {
        // Each half turn is a damped one about ±1, and so shrinks a distance from the cycle by exp(-pi/10).
        PeriodicOrbit orbit = Certified(Orbit("x'=v | v'=-0.2*v-1.01*(x-sign(v)) | init x=1, v=0.5", section));
        Proves(orbit.Period, "2*pi", 20);
        Proves(orbit.Multipliers[0].Re, "exp(-pi/5)", 6);
        if (section is not null)
        {
            Proves(orbit.State["x"], "(1+exp(-pi/10))/(1-exp(-pi/10))", 20);
            Assert.NotEqual(section, orbit.IsolatingSection);
        }
    }

    [Fact]
    public void AResetEntersTheMultiplier()
    {
        // The speed after a bounce obeys w -> w/2 + 1.
        PeriodicOrbit orbit = Certified(Orbit("h'=v | v'=-2 | global -1 h {v=1-v/2} | init h=3", "v < 0"));
        Proves(orbit.Period, "2", 20);
        Proves(orbit.State["h"], "1", 20);
        Proves(orbit.Multipliers[0].Re, "1/2", 6);
    }

    [Fact]
    public void AnAssignedParameterIsPartOfTheState()
    {
        PeriodicOrbit orbit = Certified(
            Orbit("par u=1 | x'=2*u-x | global 1 x-1 {u=-1} | global -1 x+1 {u=1}", "x < 0")
        );
        Proves(orbit.Period, "2*ln(3)", 20);
        Proves(orbit.State["u"], "-1", 20);
    }

    [Theory]
    [InlineData("x'=v | v'=-sin(x)-0.5*v | init x=0.5", "rest point")]
    [InlineData("x'=v | v'=-sin(x) | init x=0.5", "family")]
    [InlineData("x'=v | v'=-x-1e-12*v | init x=0.5", "slow spiral")]
    [InlineData("x'=1 | v'=x", "too far")]
    public void WhereThereIsNoOrbitTheReasonIsGiven(string lines, string reason) =>
        Refused(Orbit(lines, period: "6.3"), reason);

    [Fact]
    public void OptionsThatDoNotSuitAreRefused()
    {
        Assert.Throws<ArgumentException>(() => Orbit("x'=sin(t)-x"));
        Assert.Throws<ArgumentException>(() => Orbit("x'=sin(t)-x", "x > 0", "2*pi"));
        Assert.Throws<ProblemException>(() => Orbit("x'=-x", "t > 1"));
        Assert.Throws<ProblemException>(() => Orbit("x'=-x", period: "-1"));
        Assert.Throws<ProblemException>(() => Orbit("x'=-x", period: "x"));
    }

    [Theory]
    [InlineData("y > 0", 1, "2*pi")]
    [InlineData("y = 0", 2, "2*pi")]
    [InlineData("y > 0", 2, "4*pi")]
    public void TheReturnMapAndItsDerivativeAreThoseOfTheSpiral(string section, int crossings, string time)
    {
        var map = new ReturnMap(Ode("x'=-x/10-y | y'=x-y/10"), section, crossings);
        BallVector start = [Ball.One.WithPrecision(128), 0];
        Proves(map.Apply(start).Time, time, 30);
        Proves(map.Apply(start).State[0], $"exp(-({time})/10)", 30);

        // A start at the angle y returns that much sooner.
        BallMatrix derivative = map.Derivative(start);
        Proves(derivative[0, 0], $"exp(-({time})/10)", 20);
        Proves(derivative[0, 1], $"exp(-({time})/10)/10", 20);
        Proves(derivative[1, 1], "0", 20);
        Assert.Null(map.Apply([1, -1]));
    }

    [Fact]
    public void TheReturnMapHasNoDerivativeWhereAResetLandsOnTheSection()
    {
        var map = new ReturnMap(Ode("v'=2-v | w'=-w | global 1 v-1 {v=0}"), "v > 0");
        Proves(map.Apply([0, 1]).State[1], "1/2", 12);
        Assert.Null(map.Derivative([0, 1]));
    }
}
