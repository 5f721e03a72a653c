using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Studies;

namespace Certode.Reports.Tests;

public class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    [SkippableFact]
    public async Task ACertifiedRun()
    {
        Certificate certificate = Certifier.Solve(
            Problem.Example("lorenz"),
            new()
            {
                To = 30,
                Every = 10,
                Digits = 50,
            }
        );

        Assert.Equal(6, await browser.Inspect("lorenz", certificate.ToHtml()));
    }

    [SkippableFact]
    public async Task APartialRunWhoseNameIsMarkup()
    {
        Certificate certificate = Certifier.Solve(
            Problem.Parse("y'=y^2\ninit y=1", "<img src=x>"),
            new() { To = 2, Precision = 12 }
        );

        Assert.Equal(2, await browser.Inspect("blow-up", certificate.ToHtml()));
    }

    [SkippableFact]
    public async Task ARunWithUncertainInputs()
    {
        Certificate certificate = Certifier.Solve(
            Problem.Parse("x'=y\ny'=-x\naux r=x^2+y^2\ninit x=1+/-0.01", "rotation"),
            new() { To = 7 }
        );

        Assert.Equal(4, await browser.Inspect("box", certificate.ToHtml()));
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(1000)]
    public async Task AnAudit(int relativeInMillionths)
    {
        // Euler's method, which goes astray within the run.
        List<(double, double[])> rows = [(0, [1, 0])];
        for (int step = 1; step <= 640; step++)
        {
            double[] last = rows[^1].Item2;
            rows.Add((step / 64.0, [last[0] + (last[1] / 64), last[1] - (last[0] / 64)]));
        }

        AuditResult audit = Auditor.Audit(
            Problem.Parse("displacement'=velocity\nvelocity'=-displacement\ninit displacement=1", "spring"),
            SolverOutput.FromRows(rows),
            new() { Tolerance = 0.02m, RelativeTolerance = new Rational(relativeInMillionths, 1_000_000) }
        );
        Assert.InRange(await browser.Inspect($"audit-{relativeInMillionths}", audit.ToHtml()), 2, 6);
    }

    [SkippableFact]
    public async Task ExtremeAxes()
    {
        Page page = new Page("Axes").Figures(
            new Plot("Wide.", PlotAxis.Log10("h"), PlotAxis.Log10("S_{D}"))
                .Line("up", [(-4000, -4000), (4000, 4000)], Evidence.Proved)
                .Markers("down", [(-3000, 3000), (0, 0)], Evidence.Estimate),
            new Plot("Far from zero.", PlotAxis.Linear("t"), PlotAxis.Linear("y")).Line(
                "",
                [(1e12, -1e-200), (1e12 + 3, 3e-200)],
                Evidence.Estimate
            ),
            new Plot("One point.", PlotAxis.Linear("t"), PlotAxis.Log10("y")).Line("", [(0, 0)], Evidence.Proved)
        );

        Assert.Equal(3, await browser.Inspect("axes", page.ToString()));
    }
}
