using Certode.Arbitrary;
using Certode.Equations;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Switching;

public class EventTests
{
    private const string Sine = "x'=y;y'=-x;init y=1";
    private const string Bounce = "h'=v;v'=-2;init h=1;global -1 h {v=-v/2}";

    [Theory]
    [InlineData(Sine, "x>0.5", 7, "pi/6", "13*pi/6")]
    [InlineData(Sine, "x<0.5", 7, "5*pi/6")]
    [InlineData(Sine, "x=0", 7, "pi", "2*pi")]
    [InlineData(Sine, "x>0", 7, "2*pi")]
    [InlineData(Sine, "y=0", -5, "-pi/2", "-3*pi/2")]
    [InlineData(Sine, "x=1-1e-25", 2, "asin(1-1e-25)", "pi-asin(1-1e-25)")]
    [InlineData(Sine, "x>1+1e-25", 2)]
    [InlineData(Sine, "abs(x)>0.5", 4, "pi/6", "7*pi/6")]
    [InlineData(Sine, "t>=2", 2, "2")]
    [InlineData(Sine, "t>2", 2)]
    [InlineData(Sine, "mod(t,1)<0.5", 2, "1", "2")]
    [InlineData("x'=1-x;aux twice=2*x", "twice>1", 2, "ln(2)")]
    [InlineData("h'=v;v'=-2;init h=1;global -1 h {v=-v}", "h=0", 4, "1", "3")]
    [InlineData("h'=v;v'=-2;init h=1;global -1 h {v=-v}", "v>0", 4, "1", "3")]
    [InlineData("h'=v;v'=-2;init h=1;global -1 h {v=-v}", "h<0", 4)]
    public void EveryEventIsFoundOnce(string lines, string condition, int end, params string[] times)
    {
        Certificate certificate = Solve(lines, new() { To = end, Events = [condition] });
        IsCertified(certificate);
        Assert.Equal(times.Length, certificate.Events.Count);
        Assert.All(times.Zip(certificate.Events), pair => Holds(pair.Second.Time, Value(pair.First), 15));
    }

    [Fact]
    public void AnEventHasTheStateAtWhichItsConditionBecameTrue()
    {
        IReadOnlyList<CertifiedEvent> events = Solve(Bounce, new() { To = new(5, 4), Events = ["v>0", "h<=0"] }).Events;
        Assert.Equal(["h<=0", "v>0"], events.Select(found => found.Condition));
        Holds(events[0].State["v"], -2, 15);
        Holds(events[1].State["v"], 1, 15);
        Assert.True(events[1].State["h"].IsZero);
    }

    [Theory]
    [InlineData(Sine, "x<0", "pi")]
    [InlineData(Sine, "t>2", "2")]
    [InlineData("v'=0.5-sign(v);init v=1", "v=0", "2")]
    public void ARunEndsJustBeforeItsEvent(string lines, string condition, string time)
    {
        Certificate certificate = Solve(lines, new() { To = 100, Until = condition });
        IsCertified(certificate);
        Holds(Assert.Single(certificate.Events).Time, Value(time), 15);
        Assert.InRange((Value(time) - Ball.FromRational(certificate.Reached, 200)).ToDouble(), 0, 1e-9);
    }

    [Theory]
    [InlineData("x>1", 2, 1.5707963267949)]
    [InlineData("atan2(x,y)>-1", 7, 3.1415926535898)]
    [InlineData("asin(x)>0.5", 0.5, 0.5)]
    public void AListThatCannotBeCompletedEndsTheRun(string condition, double end, double latest)
    {
        Certificate certificate = Solve(
            Sine,
            new()
            {
                To = Rational.FromDouble(end),
                Events = [condition],
                Digits = 6,
            }
        );
        Assert.False(certificate.IsCertified);
        Assert.Empty(certificate.Events);
        Assert.InRange(certificate.Reached.ToDouble(), latest - 1e-4, latest);
        Assert.Contains(condition, certificate.Reason);
    }

    [Theory]
    [InlineData("x'=1;y'=if(x>1)then(sqrt(1-x))else(0)", "x>1")]
    [InlineData("x'=x;init x=1;global 1 (x>2)-0.5 {x=1}", "x>2")]
    public void AConditionDoesNotComeTrueWhereTheSolutionEnds(string lines, string condition)
    {
        Certificate certificate = Solve(
            lines,
            new()
            {
                To = 2,
                Until = condition,
                Digits = 6,
            }
        );
        Assert.False(certificate.IsCertified);
        Assert.Empty(certificate.Events);
    }

    [Fact]
    public void AnEventJustPastAnEndThatIsAFormulaIsNotCertified()
    {
        Problem problem = Parse("x'=1");
        SolveOptions options = new SolveOptions { Digits = 6, Events = ["t>pi+1e-25"] }.WithTimes(problem, "pi");
        Certificate certificate = Certifier.Solve(problem, options);
        Assert.True(!certificate.IsCertified || certificate.Events.Count == 0);
        IsCertified(Certifier.Solve(problem, options with { Events = ["t>3"] }));
    }

    [Fact]
    public void AnEventOfABoxHoldsForEveryInput()
    {
        Certificate certificate = Solve("h'=v;v'=-2;init h=1+/-0.01", new() { To = 2, Until = "h<0" });
        IsCertified(certificate);
        Ball time = Assert.Single(certificate.Events).Time;
        Assert.True(time.Contains(Value("sqrt(0.99)")) && time.Contains(Value("sqrt(1.01)")));
        Assert.InRange(time.Radius.ToDouble(), 0, 0.007);
    }

    [Fact]
    public void AWideBoxIsCutForItsEvents()
    {
        Certificate certificate = Solve("y'=y;init y=1+/-0.3", new() { To = 2, Events = ["y>2"] });
        IsCertified(certificate);
        Ball time = Assert.Single(certificate.Events).Time;
        Assert.True(time.Contains(Value("ln(2/1.3)")) && time.Contains(Value("ln(2/0.7)")));
        Assert.InRange(time.Radius.ToDouble(), 0, 0.4);
    }

    [Fact]
    public void AnEventThatOnlySomeInputsHaveEndsTheRunBeforeIt()
    {
        Certificate certificate = Solve("y'=1;init y=0+/-0.3", new() { To = 1, Events = ["y>1"] });
        Assert.Empty(certificate.Events);
        Assert.InRange(certificate.Reached.ToDouble(), 0.3, 0.7);
    }

    [Fact]
    public void AConditionWithAnUnknownNameIsRefused() =>
        Assert.Contains(
            "'q'",
            Assert.Throws<ProblemException>(() => Solve(Sine, new() { To = 1, Events = ["q>0"] })).Message
        );
}
