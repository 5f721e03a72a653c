using System.Text.Json;
using Certode.Arbitrary;
using static Certode.Cli.Tests.Workspace;

namespace Certode.Cli.Tests;

public sealed class SolveTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string reciprocal;

    // y = 1/(1/y0 + kt), so every exact value is a fraction.
    public SolveTests() =>
        reciprocal = workspace.Write("reciprocal.ode", "par k=1\ny'=-k*y^2\naux twice=2*y\ninit y=1\n@ total=2\n");

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("", "2", "1/3", 15)]
    [InlineData("--digits 40", "2", "1/3", 40)]
    [InlineData("--to 0.1 --set k=8/3 --set Y=1e-1", "0.1", "15/154", 15)]
    [InlineData("--from -1 --to -5/4", "-1.25", "4/3", 15)]
    [InlineData("--from 5", "7", "1/3", 15)]
    [InlineData("--to 1/3 --threads 1", "1/3", "3/4", 15)]
    [InlineData("--precision 30", "2", "1/3", 24)]
    public void JsonHoldsTheExactValueAsPrinted(string options, string time, string exact, int digits)
    {
        Outcome run = Solve(options + " --json -");

        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Equal(1, run.Json.GetProperty("format").GetInt32());
        Assert.Equal("certified", run.Json.GetProperty("status").GetString());
        Assert.Equal(time, run.Json.GetProperty("reached").GetString());
        JsonElement last = run.Json.GetProperty("points").EnumerateArray().Last();
        AssertHolds(last.GetProperty("state").GetProperty("y"), Rational.Parse(exact), digits);
        AssertHolds(last.GetProperty("aux").GetProperty("twice"), 2 * Rational.Parse(exact), digits);
        Assert.Equal(
            ["data", "discretisation", "roundoff", "nonlinear"],
            Keys(run.Json.GetProperty("budget").GetProperty("y"))
        );
        Assert.Equal(["SD", "SG", "SC", "SC2"], Keys(run.Json.GetProperty("stability").GetProperty("y")));
    }

    [Theory]
    [InlineData("--method cg", "cg", "gauss")]
    [InlineData("--quadrature Lobatto", "cg", "lobatto")]
    [InlineData("--method dG", "dg", "radau")]
    public void TheMethodDegreeAndStepCanBeFixed(string options, string method, string quadrature)
    {
        JsonElement run = Solve(options + " --degree 4 --step 0.125 --precision 20 --json -").Json.GetProperty("run");

        string Value(string key) => run.GetProperty(key).GetString();
        Assert.Equal(
            (method, quadrature, "4", "4", "16"),
            (Value("method"), Value("quadrature"), Value("minDegree"), Value("maxDegree"), Value("steps"))
        );
    }

    [Fact]
    public void CsvHasARowForEachTime()
    {
        string[][] rows =
        [
            .. Solve("--every 0.75 --csv -").Output.TrimEnd().Split('\n').Select(line => line.TrimEnd('\r').Split(',')),
        ];

        Assert.Equal(["t", "y", "y_rad", "twice", "twice_rad"], rows[0]);
        Assert.Equal(["0.75", "1.5", "2"], rows.Skip(1).Select(row => row[0]));
        Assert.All(rows.Skip(1), row =>
            Assert.True(
                Rational.Abs(Rational.Parse(row[1]) - (1 / (1 + Rational.Parse(row[0])))) <= Rational.Parse(row[2])
            )
        );
    }

    [Fact]
    public void TheTableShowsOnlyProvedDigits()
    {
        Outcome run = Solve("--digits 20");

        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Matches(@"(?m)^2 +y +0\.3{20,} +\d\.\de-\d\d$", run.Output);
        Assert.Matches(@"(?m)^ +twice +0\.6{19,}7 +\d\.\de-\d\d$", run.Output);
    }

    [Fact]
    public void AWideValueShowsItsRange()
    {
        Outcome run = Solve("--set k=0 --set y=-1+/-0.75");

        Assert.Equal(0, run.Code);
        Assert.Matches(@"(?m)^2 +y +-\? +0\.7[56] +\[-1\.7[56], -0\.2(49|50)\]$", run.Output);
        Assert.Contains("every choice", run.Output);
    }

    [Fact]
    public void ABlowUpGivesTheResultSoFar()
    {
        Outcome run = Solve("--set k=-1 --precision 12 --json -");

        Assert.Equal(3, run.Code);
        Assert.Equal("partial", run.Json.GetProperty("status").GetString());
        string reached = run.Json.GetProperty("reached").GetString();
        Assert.InRange(Rational.Parse(reached), Rational.Parse("0.99"), Rational.One);
        Assert.Equal(reached, run.Json.GetProperty("points").EnumerateArray().Last().GetProperty("t").GetString());
        Assert.Contains(run.Json.GetProperty("reason").GetString(), run.Error);
        Assert.Contains(run.Json.GetProperty("advice").GetString(), run.Error);
    }

    [Fact]
    public void CancellationGivesAPartialResult()
    {
        Outcome run = Run(new CancellationToken(canceled: true), "solve", "lorenz");

        Assert.Equal(3, run.Code);
        Assert.StartsWith("lorenz: certified only in part: reached t = 0 on the way to t = 100\n", run.Output);
    }

    private static IEnumerable<string> Keys(JsonElement element) =>
        element.EnumerateObject().Select(member => member.Name);

    private static void AssertHolds(JsonElement ball, Rational exact, int digits)
    {
        Rational mid = Rational.Parse(ball.GetProperty("mid").GetString()),
            rad = Rational.Parse(ball.GetProperty("rad").GetString());
        Assert.True(Rational.Abs(mid - exact) <= rad, $"{ball} misses {exact}");
        Assert.True(rad * Rational.Pow(10, digits) <= Rational.Abs(mid), $"{ball} has under {digits} digits");
    }

    private Outcome Solve(string options) =>
        Run(["solve", reciprocal, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
}
