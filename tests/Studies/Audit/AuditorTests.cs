using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Studies.Tests;

public class AuditorTests
{
    private static readonly Problem Lorenz = Problem.Example("lorenz"),
        Decay = Problem.Parse("x'=-x\ninit x=1");

    [Fact]
    public void RungeKuttaOnLorenzIsEnclosedToOnePercentAndItsHorizonNamed()
    {
        List<(Rational Time, Rational[] State)> rows =
        [
            .. RungeKutta(60_000)
                .Select((state, step) => (new Rational(step, 1000), Array.ConvertAll(state, Rational.FromDouble))),
        ];
        AuditResult audit = Auditor.Audit(Lorenz, SolverOutput.FromRows(rows));
        Assert.True(audit.IsCertified && !audit.IsReliable);
        Assert.All(audit.Points.SelectMany(point => point.Error), error =>
            Assert.True(error.Radius * Magnitude.FromDouble(100) <= error.LowerMagnitude)
        );
        Assert.Equal(
            (Rational.Parse("24.509"), Rational.Parse("24.51")),
            (audit.ReliableUntil.Value, audit.FirstUnreliable.Time)
        );
        Assert.InRange(audit.Causes.Stretches[0].Share, 0.8, 1);

        foreach (
            CertifiedPoint exact in Certifier
                .Solve(
                    Lorenz,
                    new()
                    {
                        To = 60,
                        Every = Rational.Parse("2.451"),
                        Digits = 60,
                    }
                )
                .Points
        )
        {
            int step = (int)(exact.Time * 1000).Numerator;
            Assert.All([0, 1, 2], c =>
                Assert.True(
                    audit.Points[step].Error[c].Contains(Ball.FromRational(rows[step].State[c], 300) - exact.State[c])
                )
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AKickIsTracedToItsStretch(int direction)
    {
        // The rows are exact but for a turn of the phase by 1e-6 between t = 3.2 and 3.3.
        IEnumerable<(double, double[])> rows = Enumerable
            .Range(0, 101)
            .Select(k => direction * k / 10.0)
            .Select(t => (t, Phase(t + (Math.Abs(t) > 3.25 ? 1e-6 : 0), Math.Exp(Math.Abs(t) / 2))));
        Problem spiral = Problem.Parse($"par g={direction}/2\nx'=g*x-y\ny'=x+g*y\ninit x=1");
        ErrorCauses causes = Auditor.Audit(spiral, SolverOutput.FromRows(rows.Reverse())).Causes;
        Assert.All(causes.Stretches, stretch =>
            Assert.Equal(
                Math.Abs(stretch.From.ToDouble()) < 3.25 && Math.Abs(stretch.To.ToDouble()) > 3.25 ? 1 : 0,
                stretch.Share,
                1e-4
            )
        );
        Assert.Equal(20, causes.Stretches.Count);

        static double[] Phase(double angle, double radius) => [radius * Math.Cos(angle), radius * Math.Sin(angle)];
    }

    [Fact]
    public void ReliabilityEndsAtTheFirstBadRowEvenIfLaterOnesAreGood()
    {
        AuditResult audit = Audit(Decay, "t,x\n0,1\n1,0.3679\n2,0.1353\n2,0.14\n3,0.0498");
        Assert.Equal([true, true, true, false, true], audit.Points.Select(point => point.IsWithinTolerance.Value));
        Assert.Equal(1, audit.ReliableUntil.Value);
        Assert.Null(Audit(Decay, "t,x\n0,2\n1,0.3679").ReliableUntil);
        Assert.True(Audit(Decay, "t,x\n0,1").IsReliable);
    }

    [Fact]
    public void RowsWithManyDigitsGetAReferenceWithMore()
    {
        Ball exact = Ball.Exp(Ball.FromRational(new(-1, 3), 1000));
        Assert.True(exact.TryRound(120, out string digits));
        Ball error = Auditor
            .Audit(Decay, SolverOutput.FromRows([(new Rational(1, 3), [Rational.Parse(digits)]), (1, [0])]))
            .Points[0]
            .Error["x"];
        Assert.True(error.Contains(Ball.Parse(digits, 1000) - exact) && error.ProvedDigits >= 3);
    }

    [Fact]
    public void RowsPastABlowUpAreLeftOutWithTheReason()
    {
        AuditResult audit = Audit(Problem.Parse("x'=x^2\ninit x=1"), "0 1\n0.5 2.0001\n1.5 7");
        Assert.Equal((false, 2, 3), (audit.IsCertified, audit.Points.Count, audit.RowCount));
        Assert.True(audit.Points[1].Error["x"].Contains(Rational.Parse("0.0001")));
        Assert.Contains("blow up", audit.Reason);
    }

    [Fact]
    public void UncertainInputsCanLeaveARowUndecided()
    {
        AuditResult audit = Audit(Decay.With("x", "1+/-0.01"), "t,x\n0.5,0.6065\n1,0.5");
        Assert.Equal([null, false], audit.Points.Select(point => point.IsWithinTolerance));
        Assert.Null(audit.Causes);
    }

    [Fact]
    public void RowsThatDoNotFitAreRefused()
    {
        Assert.Contains(
            "Row 2 has t = -1",
            Assert.Throws<ArgumentException>(() => Audit(Decay, "t,x\n-1,2.7\n1,0.4")).Message
        );
        Assert.Contains(
            "Row 1 has 2 values",
            Assert
                .Throws<ArgumentException>(() => Auditor.Audit(Decay, SolverOutput.FromRows([(0.0, [1.0, 2.0])])))
                .Message
        );
        Assert.Contains(
            "Row 2",
            Assert.Throws<ArgumentException>(() => SolverOutput.FromRows([(0.0, [1.0]), (1.0, [double.NaN])])).Message
        );
    }

    [Fact]
    public void CancellationGivesAPartialAudit()
    {
        AuditResult audit = Auditor.Audit(
            Decay,
            SolverOutput.Parse("t,x\n0,1\n1,0.37", Decay),
            null,
            null,
            new CancellationToken(true)
        );
        Assert.Equal((1, "The run was cancelled."), (audit.Points.Count, audit.Reason));
    }

    private static AuditResult Audit(Problem problem, string text) =>
        Auditor.Audit(problem, SolverOutput.Parse(text, problem));

    private static IEnumerable<double[]> RungeKutta(int steps)
    {
        const double H = 0.001;
        static double[] Slope(double[] u) =>
            [10 * (u[1] - u[0]), 28 * u[0] - u[1] - u[0] * u[2], u[0] * u[1] - 8.0 / 3 * u[2]];
        static double[] Move(double[] u, double h, double[] k) => [u[0] + h * k[0], u[1] + h * k[1], u[2] + h * k[2]];
        double[] u = [1, 0, 0];
        for (int step = 0; step <= steps; step++)
        {
            yield return u;
            double[] a = Slope(u),
                b = Slope(Move(u, H / 2, a)),
                c = Slope(Move(u, H / 2, b)),
                d = Slope(Move(u, H, c));
            u = Move(u, H / 6, Move(Move(Move(a, 2, b), 2, c), 1, d));
        }
    }
}
