using Certode.Equations;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Sets;

public class RangeTests
{
    private const string Circle = "x'=y;y'=-x;init y=1";
    private const string Logistic = "y'=y*(1-y)*cos(t);init y=0.3+/-0.2";

    // The greatest value of the logistic box, at t = pi/2 from y = 0.5.
    private const string LogisticPeak = "1/(1+exp(-1))";

    [Theory]
    [InlineData(Circle, "x", 10, "-1", "1")]
    [InlineData(Circle, "x", -2, "-1", "0")]
    [InlineData(Circle, "y", 0, "1", "1")]
    [InlineData(Circle + ";aux e=x^2+y^2", "e", 3, "1", "1")]
    [InlineData(Circle + ";aux a=abs(x-0.5)", "a", 5, "0", "1.5")]
    [InlineData(Circle + ";aux a=min(x,y)", "a", 2, "cos(2)", "sqrt(0.5)")]
    [InlineData("x'=-x;init x=1", "x", 100, "exp(-100)", "1")]
    [InlineData("x'=-1000*x+1000*y;y'=-y;init y=1", "x", 2, "0", "exp(-ln(1000)/999)")]
    [InlineData("x'=1-2*heav(t-1/3)", "x", 1, "-1/3", "1/3")]
    [InlineData("h'=v;v'=-1;global -1 h {v=-v/2};init h=1", "v", 2, "-sqrt(2)", "sqrt(0.5)")]
    [InlineData("x'=x;global 1 t-1 {x=0.5};init x=1", "x", 2, "0.5", "exp(1)")]
    [InlineData("x'=x;global 1 x-2 {x=0.5};init x=1", "x", 3, "0.5", "2")]
    public void AnExactRangeHasTheDigitsAskedFor(string problem, string name, int to, string least, string greatest)
    {
        Certificate certificate = Solve(
            problem,
            new()
            {
                To = to,
                Digits = 20,
                Range = true,
            }
        );
        IsCertified(certificate);
        Holds(certificate.Range[name].Min, Value(least), 20);
        Holds(certificate.Range[name].Max, Value(greatest), 20);
    }

    [Theory]
    [InlineData(Logistic, null, LogisticPeak, 0.01)]
    [InlineData(Logistic, 15, LogisticPeak, 0.1)]
    [InlineData("y'=v;v'=-y;init v=1+/-1e-25", null, "1+1e-25", 1e-24)]
    [InlineData("par a=1+/-0.01;y'=a*(1-2*heav(t-1))", null, "1.01", 1e-3)]
    public void ARangeCoversAllInputs(string problem, int? precision, string greatest, double radius)
    {
        Certificate certificate = Solve(
            problem,
            new()
            {
                To = 3,
                Precision = precision,
                Range = true,
            }
        );
        IsCertified(certificate);
        Holds(certificate.Range["y"].Max, Value(greatest));
        Assert.InRange(certificate.Range["y"].Max.Radius.ToDouble(), 0, radius);
    }

    [Theory]
    [InlineData(Circle, "x < 1.000000000001", AssertionVerdict.Proved)]
    [InlineData(Circle, "x < 1+1e-30", AssertionVerdict.Proved)]
    [InlineData(Circle, "x < 0.999999999999", AssertionVerdict.Refuted)]
    [InlineData(Circle, "x > -0.1", AssertionVerdict.Refuted)]
    [InlineData(Circle, "x <= 1", AssertionVerdict.Undecided)]
    [InlineData(Circle, "y < 1", AssertionVerdict.Refuted)]
    [InlineData(Circle, "y <= 1", AssertionVerdict.Proved)]
    [InlineData(Circle, "abs(x)+abs(y) < 1.42", AssertionVerdict.Proved)]
    [InlineData(Circle, "abs(x-0.5) >= 0", AssertionVerdict.Proved)]
    [InlineData(Logistic, "abs(y-0.4) >= 0", AssertionVerdict.Proved)]
    [InlineData(Circle, "x = y", AssertionVerdict.Refuted)]
    [InlineData(Circle, "t+1 > x", AssertionVerdict.Proved)]
    [InlineData(Circle, "sqrt(y) < 2", AssertionVerdict.Undecided)]
    [InlineData("x'=-x;init x=0.1", "x <= 0.1", AssertionVerdict.Proved)]
    [InlineData("x'=0;init x=2", "x = 2", AssertionVerdict.Proved)]
    [InlineData("x'=1;global 1 t-4 {x=9}", "x < 5", AssertionVerdict.Refuted)]
    [InlineData("par k=1+/-0.2;a'=-k*a;b'=k*a-b;c'=b;init a=1", "c >= 0", AssertionVerdict.Proved)]
    [InlineData(Logistic, "y < 0.7311", AssertionVerdict.Proved)]
    [InlineData(Logistic, "y < 0.73105", AssertionVerdict.Refuted)]
    [InlineData("par p=0.3+/-1;x'=cos(t)*(1-p^2)", "x < 0.9999", AssertionVerdict.Refuted)]
    [InlineData("par a=1+/-0.01;y'=a*(1-2*heav(t-1))", "y < 1.011", AssertionVerdict.Proved)]
    [InlineData("par a=1+/-0.01;y'=a*(1-2*heav(t-1))", "y < 1.009", AssertionVerdict.Refuted)]
    public void AnAssertionGetsItsVerdict(string lines, string condition, AssertionVerdict verdict)
    {
        Certificate certificate = Solve(lines, new() { To = 4, Assertions = [condition] });
        CertifiedAssertion assertion = Assert.Single(certificate.Assertions);
        Assert.Equal(verdict, assertion.Verdict);
        Assert.Equal(verdict != AssertionVerdict.Undecided, certificate.IsCertified);
        Assert.Equal(verdict == AssertionVerdict.Refuted, assertion.Witness is not null);
        if (assertion.Witness is { } witness)
        {
            string[] sides = condition.Split('<', '>', '=');
            Problem chosen = Parse($"{lines};aux gap=({sides[0]})-({sides[^1]})");
            chosen = witness.Inputs.Names.Aggregate(chosen, (problem, name) =>
                problem.With(name, witness.Inputs[name])
            );
            Holds(witness.Difference, Certifier.Solve(chosen, new() { To = witness.Time, Digits = 30 }).Final["gap"]);
        }
    }

    [Fact]
    public void ARunThatStopsEarlyCanRefuteButNotProve()
    {
        Certificate certificate = Solve("x'=x^2;init x=1", new() { To = 2, Assertions = ["x > 0", "x < 10"] });
        Assert.Equal(
            [AssertionVerdict.Undecided, AssertionVerdict.Refuted],
            certificate.Assertions.Select(each => each.Verdict)
        );
        Assert.Contains("blow up", certificate.Reason);
    }

    [Fact]
    public void ARunThatAnEventEndsIsWhole()
    {
        Certificate certificate = Solve(
            Circle,
            new()
            {
                To = 9,
                Until = "x > 0.5",
                Assertions = ["y > 0.8"],
            }
        );
        Assert.Equal(AssertionVerdict.Proved, certificate.Assertions[0].Verdict);
    }

    [Theory]
    [InlineData("x'=1;init x=0+/-0.5", "x >= 1", "x < 0.9", "1")]
    [InlineData("x'=x;init x=1", "x >= 2", "x < 2", "2")]
    [InlineData("x'=1;global 1 x-1 {x=3}", "x > 2", "x < 2", "3")]
    public void TheWayToTheLastEventCounts(string lines, string until, string condition, string greatest)
    {
        Certificate certificate = Solve(
            lines,
            new()
            {
                To = 5,
                Until = until,
                Range = true,
                Assertions = [condition],
            }
        );
        Assert.NotEqual(AssertionVerdict.Proved, certificate.Assertions[0].Verdict);
        Holds(certificate.Range["x"].Max, Value(greatest), certificate.HasUncertainInputs ? 0 : 15);
    }

    [Theory]
    [InlineData("x'=1", "pi", 15)]
    [InlineData("x'=-1", "-pi", 15)]
    [InlineData("par k=0.75+/-0.25;x'=k", "pi", 3)]
    public void NothingPastAnEndThatIsAFormulaCounts(string lines, string to, int digits)
    {
        Problem problem = Parse(lines);
        Certificate certificate = Certifier.Solve(
            problem,
            new SolveOptions { Range = true, Assertions = ["x <= pi"] }.WithTimes(problem, to)
        );
        Assert.Equal(AssertionVerdict.Undecided, certificate.Assertions[0].Verdict);
        Holds(certificate.Range["x"].Max, Value("pi"), digits);
    }

    [Fact]
    public void AQuantityThatMayBeUndefinedHasNoRange() =>
        Assert.False(
            Solve(
                Circle + ";aux a=1/x",
                new()
                {
                    From = 0,
                    To = 4,
                    Range = true,
                }
            )
                .Range["a"]
                .Max.IsFinite
        );

    [Fact]
    public void ACancelledRunDecidesNothing()
    {
        Certificate certificate = Certifier.Solve(
            Parse(Circle),
            new()
            {
                To = 1,
                Range = true,
                Assertions = ["x < 2"],
            },
            null,
            new(canceled: true)
        );
        Assert.Null(certificate.Range);
        Assert.Equal(AssertionVerdict.Undecided, certificate.Assertions[0].Verdict);
    }

    [Fact]
    public void AConditionIsReadBeforeAnyWork() =>
        Assert.Contains(
            "'z < 1' cannot be read",
            Assert
                .Throws<ProblemException>(() => Solve(Circle, new() { To = 1_000_000_000, Assertions = ["z < 1"] }))
                .Message
        );
}
