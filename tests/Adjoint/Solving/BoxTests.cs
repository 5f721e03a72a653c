using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Galerkin.Proof;
using static Certode.Adjoint.Tests.Solving.Check;

namespace Certode.Adjoint.Tests.Solving;

public class BoxTests
{
    private const string Logistic = "y'=y*(1-y);init y=0.3+/-0.25";

    [Theory]
    [InlineData(Logistic, 3, "1/(1+19*exp(-3))", "1/(1+9/11*exp(-3))")]
    [InlineData("par k=1+/-0.01;y'=k*y*(1-y);init y=0.1", 3, "1/(1+9*exp(-2.97))", "1/(1+9*exp(-3.03))")]
    [InlineData("y'=v;v'=-y;init y=1+/-0.1, v=0+/-0.1", 200, "0.9*cos(200)+0.1*sin(200)", "1.1*cos(200)-0.1*sin(200)")]
    [InlineData("par p=0+/-1;y'=p^2", 1, "0", "1")]
    [InlineData("par p=0+/-1, q=5+/-4;y'=p^2;z'=q", -1, "-1", "0")]
    [InlineData("y'=-y^2;init y=1+/-1e-40", 1, "1/(1+1/(1-1e-40))", "1/(1+1/(1+1e-40))")]
    [InlineData("y'=x-y;x'=-x;init x=1, y=0+/-1e-30", 1, "(1-1e-30)/exp(1)", "(1+1e-30)/exp(1)")]
    [InlineData("y'=-sqrt(y);init y=1+/-0.7", 1, "(sqrt(0.3)-0.5)^2", "(sqrt(1.7)-0.5)^2")]
    public void TheResultCoversTheBoxAndLittleMore(string problem, int to, string lowest, string highest)
    {
        Certificate certificate = Solve(problem, new() { To = to });
        IsCertified(certificate);
        Ball ball = certificate.Final["y"];
        Holds(ball, Value(lowest));
        Holds(ball, Value(highest));
        Assert.InRange((ball.Radius / (Value(highest) - Value(lowest)).UpperMagnitude).ToDouble(), 0.5, 0.62);
    }

    [Fact]
    public void ABoxAboutAnEquilibriumGetsShortStepsToTheEnd()
    {
        Certificate certificate = Solve("x'=1.5*x-x*y;y'=x*y-3*y;init x=3+/-1e-3, y=1.5", new() { To = 100 });
        IsCertified(certificate);
        Assert.True(certificate.Final["y"].Contains(new Rational(3, 2)));
        Assert.InRange(certificate.Statistics.Pieces, 1, 16);
    }

    [Fact]
    public void ThePiecesDoNotDependOnTheThreads()
    {
        Certificate one = Solve(
                Logistic,
                new()
                {
                    To = 3,
                    Every = 1,
                    Precision = 15,
                    Threads = 1,
                }
            ),
            three = Solve(Logistic, one.Options with { Threads = 3 });
        Assert.True(one.Statistics.Pieces > 2);
        Assert.Equal(Fingerprint(one), Fingerprint(three));
    }

    [Fact]
    public void ABoxStopsBeforeItsFirstMemberBlowsUp()
    {
        Certificate certificate = Solve("y'=y^2;init y=1+/-0.25", new() { To = 2, Every = 0.25m });
        Assert.False(certificate.IsCertified);
        Assert.InRange(certificate.Reached, 0.76m, 0.8m);
        foreach (Rational start in new Rational[] { 0.75m, 1, 1.25m })
        {
            Assert.All(certificate.Points, point => Assert.True(point["y"].Contains(1 / (1 / start - point.Time))));
        }
    }

    [Fact]
    public void CuttingMovesTheHorizonOfABoxThatCannotReachTheEnd()
    {
        const string Rising = "y'=y^2;init y=0.5+/-0.51";
        Certificate certificate = Solve(Rising, new() { To = 1 });
        Assert.InRange(certificate.Reached, 0.98m, 1 / 1.01m);
        Assert.InRange(certificate.Statistics.Pieces, 2, 100);
        Assert.InRange(Solve(Rising, new() { To = 1, Step = 1 }).Statistics.Pieces, 1, 200);
    }

    [Fact]
    public void CuttingEndsAtAValueThatNoPieceCanPass()
    {
        Certificate certificate = Solve("x'=-x;global 1 t-1 {x=1/x};init x=0.1+/-0.5", new() { To = 2 });
        Assert.InRange(certificate.Reached, 0.5m, 1);
        Assert.InRange(certificate.Statistics.Pieces, 1, 100);
    }

    [Fact]
    public void PiecesThatAreJoinedEarlyKeepTheirSteps()
    {
        var whole = new Request(Parse(Logistic), new() { To = 100 });
        Request early = whole.Until(10);
        Assert.Equal(
            (whole.Position(5), whole.Span, whole.MinLength(0.05)),
            (early.Position(5), early.Span, early.MinLength(0.05))
        );
    }

    [Fact]
    public void ThePrecisionRisesForAValueThatTheInputsDoNotMove()
    {
        Certificate certificate = Solve("y'=y-2*exp(-t)-1;w'=0;init y=2, w=1+/-0.1", new() { To = 40 });
        IsCertified(certificate);
        Holds(certificate.Final["y"], Value("1+exp(-40)"), 7);
    }

    [Fact]
    public void ThePrecisionAlsoRisesWhereShortStepsLeaveOnlyRoundoff()
    {
        Certificate certificate = Solve("y'=y-2*exp(-t)-1;w'=0;init y=2, w=1+/-0.1", new() { To = 40, Every = 0.125m });
        IsCertified(certificate);
        Holds(certificate.Final["y"], Value("1+exp(-40)"), 7);
    }

    [Fact]
    public void AConservedFunctionalIsFarTighterThanItsTerms()
    {
        Certificate certificate = Solve("par k=1+/-0.01;a'=-k*a;b'=k*a;init a=1", new() { To = 1 });
        Ball total = certificate.Bound(1, 1);
        Holds(total, 1);
        Assert.True(total.Radius.ToDouble() < certificate.Final["a"].Radius.ToDouble() / 10);
        Holds(certificate.Bound(Value("1/3"), 0), Value("exp(-0.99)/3"));
        Assert.Throws<ArgumentException>(() => certificate.Bound(1, 1, 1));
    }

    [Fact]
    public void ANarrowBoxIsNotCutForTheErrorOfAFixedMethod()
    {
        SolveOptions coarse = new()
        {
            To = 2,
            Every = new(1, 2),
            Degree = 1,
            Step = new(1, 4),
        };
        Certificate certificate = Solve("x'=y;y'=-sin(x);init x=1+/-1e-6", coarse);
        IsCertified(certificate);
        Assert.Equal(1, certificate.Statistics.Pieces);
    }
}
