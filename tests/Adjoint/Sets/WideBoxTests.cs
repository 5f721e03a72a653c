using Certode.Arbitrary;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Sets;

public class WideBoxTests
{
    private const string VanDerPol = "x'=v;v'=(1-x^2)*v-x;init x=1.4+/-0.15, v=2.4+/-0.05";

    [Fact]
    public void AWideBoxStaysTightWithoutCutting()
    {
        Certificate certificate = Solve(VanDerPol, new() { To = 7 });
        IsCertified(certificate);
        Assert.Equal(1, certificate.Statistics.Pieces);
        IsTight(certificate.Final["x"], "1.80008262", "1.90406646");
        IsTight(certificate.Final["v"], "0.84841013", "1.28350134");
    }

    [Theory]
    [InlineData("0.1", 1e-12)]
    [InlineData("1e-30", 1e-35)]
    public void InputsKeepTheirLinks(string radius, double most)
    {
        Ball x = Solve($"par a=1+/-{radius};x'=-a;init x=a", new() { To = 1 }).Final["x"];
        Assert.True(x.ContainsZero);
        Assert.InRange(x.Radius.ToDouble(), 0, most);
    }

    [Fact]
    public void ALinkThroughAFunctionIsKept()
    {
        Certificate certificate = Solve("par a=1+/-0.3;x'=-a*x;init x=exp(a)", new() { To = 1 });
        Holds(certificate.Final["x"], 1, 4);
    }

    [Fact]
    public void ATinyVariableIsAsTightAsALargeOne() =>
        IsTight(
            Solve("x'=-x;y'=1e-20*x;init x=1+/-0.01", new() { To = 1 }).Final["y"],
            "0.99e-20*(1-exp(-1))",
            "1.01e-20*(1-exp(-1))"
        );

    [Fact]
    public void EveryReportedTimeIsTight()
    {
        Certificate certificate = Solve("y'=y*(1-y);init y=0.3+/-0.25", new() { To = 12, Every = 1 });
        foreach (CertifiedPoint point in certificate.Points.Append(certificate.At(2.5m)))
        {
            IsTight(point["y"], $"1/(1+19*exp(-{point.Time}))", $"1/(1+9/11*exp(-{point.Time}))");
        }
    }

    [Theory]
    [InlineData("0.1")]
    [InlineData("1e-20")]
    public void AuxiliariesAreEvaluatedOnTheSet(string radius)
    {
        Certificate certificate = Solve($"x'=y;y'=-x;aux e=x^2+y^2;init x=1+/-{radius}", new() { To = 4, Every = 1 });
        Assert.All(certificate.Points, point => IsTight(point["e"], $"(1-{radius})^2", $"(1+{radius})^2"));
    }

    [Theory]
    [InlineData("0.25")]
    [InlineData("1e-20")]
    public void ValuesNearBothEndsAreAttained(string radius)
    {
        Certificate certificate = Solve($"y'=-y^2;init y=1+/-{radius}", new() { To = 1 });
        AttainedValues attained = certificate.Attained["y"];
        Holds(attained.Low, Value($"1/(1+1/(1-{radius}))"));
        Holds(attained.High, Value($"1/(1+1/(1+{radius}))"));
        Assert.InRange((attained.Width / certificate.Final["y"].Radius).ToDouble(), 1.8, 2);
    }

    [Fact]
    public void SetsPassSwitchesAndResetsAtKnownTimes()
    {
        const string Doses =
            "par k=1+/-0.5;c'=-k*max(c,0)*(1+heav(t-2.5));global 1 t-1/3 {c=c+1};global 1 t-3 {c=2*c};init c=1";
        Certificate certificate = Solve(
            Doses,
            new()
            {
                To = 3,
                Times = [new(1, 3)],
                Range = true,
                Assertions = ["c > 0.017"],
            }
        );
        IsCertified(certificate);
        Assert.Equal(1, certificate.Statistics.Pieces);
        IsTight(certificate.Points[0]["c"], "1+exp(-1.5/3)", "1+exp(-0.5/3)");
        string Trough(string k) => $"(1+exp(-{k}/3))*exp(-{k}*19/6)";
        IsTight(certificate.Final["c"], $"2*{Trough("1.5")}", $"2*{Trough("0.5")}");
        Holds(certificate.Range["c"].Min, Value(Trough("1.5")), 1);
        Holds(certificate.Range["c"].Max, Value("1+exp(-0.5/3)"), 2);
        Assert.Equal(AssertionVerdict.Refuted, certificate.Assertions[0].Verdict);
    }

    [Fact]
    public void ABoxThatMeetsAGuardOfTheStateIsCutAndStaysTight()
    {
        Certificate certificate = Solve("y'=max(y,1)*(2-y);init y=0.1+/-0.05", new() { To = 6, Times = [1] });
        IsCertified(certificate);
        Assert.Equal(0, certificate.Statistics.SetDegree);
        Assert.All([0.05m, 0.15m], start =>
            Holds(certificate.Points[0]["y"], Value(FormattableString.Invariant($"2/(1+(2-{start})^2*exp(-2))")))
        );
        Assert.InRange(certificate.Points[0]["y"].Radius.ToDouble(), 0.02, 0.028);
    }

    [Fact]
    public void ALaterEndNeverProvesLess()
    {
        const string Rising = "x'=x^2+y;y'=-y;init x=0.5+/-0.3, y=0+/-0.1";
        Rational horizon = Solve(Rising, new() { To = 1000 }).Reached;
        Assert.InRange(horizon, 1.1m, 1.25m);
        Assert.Equal(horizon, Solve(Rising, new() { To = 2, Every = 0.3m }).Reached);
        IsCertified(Solve(Rising, new() { To = horizon }));
    }

    [Fact]
    public void CancellingKeepsTheFurthestHorizon()
    {
        using var source = new CancellationTokenSource();
        Rational furthest = 0;
        var listener = new Listener(progress =>
        {
            furthest = progress.Stage.Contains("polynomial") ? progress.Time : 0;
            if (furthest > 3)
            {
                source.Cancel();
            }
        });
        Certificate certificate = Certifier.Solve(Parse(VanDerPol), new() { To = 50 }, listener, source.Token);
        Assert.Contains("cancelled", certificate.Reason);
        Assert.InRange(certificate.Reached, furthest, 49);
        Assert.True(
            certificate
                .Final["x"]
                .Contains(
                    Certifier
                        .Solve(Parse(VanDerPol).With("x", 1.5m).With("v", 2.4m), new() { To = certificate.Reached })
                        .Final["x"]
                )
        );
    }

    [Fact]
    public void TheSetsDoNotDependOnTheThreads()
    {
        const string Wide = "y'=y*(1-y);init y=0.5+/-0.499";
        Certificate one = Solve(
            Wide,
            new()
            {
                To = 4,
                Every = 1,
                Threads = 1,
            }
        );
        Assert.True(one.Statistics.Pieces > 1 && one.Statistics.SetDegree > 0);
        Assert.Equal(Fingerprint(one), Fingerprint(Solve(Wide, one.Options with { Threads = 3 })));
    }

    internal static void IsTight(Ball ball, string lowest, string highest)
    {
        Holds(ball, Value(lowest));
        Holds(ball, Value(highest));
        Assert.InRange((ball.Radius / (Value(highest) - Value(lowest)).UpperMagnitude).ToDouble(), 0.499, 0.57);
    }

    private sealed class Listener(Action<SolveProgress> hear) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => hear(value);
    }
}
