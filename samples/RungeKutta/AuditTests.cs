using Certode.Equations;
using Certode.Studies;
using Certode.Testing;
using Xunit.Abstractions;

namespace Certode.Sample;

public class AuditTests(ITestOutputHelper output)
{
    [Fact]
    public void Rk4OnLorenzStopsBeingReliable()
    {
        TestProblem lorenz = TestProblem.From(Problem.Example("lorenz"), to: 60);
        IEnumerable<(double, double[])> rows = Solvers
            .Rk4Path(lorenz, 60_000)
            .Select((state, step) => (step / 1000.0, state.ToArray()))
            .Where((_, step) => step > 0 && step % 100 == 0);

        AuditResult audit = Auditor.Audit(
            lorenz.Problem,
            SolverOutput.FromRows(rows),
            new() { Tolerance = 0.001m, FindCauses = false }
        );

        output.WriteLine(
            $"Reliable until t = {audit.ReliableUntil?.ToDouble()}; the error in x at t = 60 is {audit.Points[^1].Error["x"]:G4}."
        );
        Assert.True(audit.IsCertified, audit.Reason);
        Assert.InRange(audit.ReliableUntil!.Value, 20, 40);
        Assert.All(audit.Points.SelectMany(point => point.Error), error =>
            Assert.True(error.Radius.ToDouble() <= 0.01 * Math.Abs(error.ToDouble()))
        );
    }
}
