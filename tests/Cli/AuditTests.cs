using System.Text.Json;
using Certode.Arbitrary;

namespace Certode.Cli.Tests;

public sealed class AuditTests : IDisposable
{
    private readonly Workspace space = new();
    private readonly string problem,
        rows;

    public AuditTests() =>
        (problem, rows) = (
            space.Write("pole.ode", "x'=x^2\ninit x=1"),
            space.Write("rows.csv", "t,x\n0,1\n0.5,2.0001\n0.75,4.01\n")
        );

    public void Dispose() => space.Dispose();

    [Fact]
    public void TheJsonHoldsEachTrueErrorAndTheHorizon()
    {
        Outcome outcome = Workspace.Run(
            "audit",
            problem,
            rows,
            "--json",
            "-",
            "--csv",
            space.PathOf("a.csv"),
            "--report",
            space.PathOf("a.html")
        );
        Assert.Equal(
            (0, "0.5", "0.75"),
            (
                outcome.Code,
                outcome.Json.GetProperty("reliableUntil").GetString(),
                outcome.Json.GetProperty("firstUnreliable").GetString()
            )
        );
        Assert.All(outcome.Json.GetProperty("points").EnumerateArray().Zip(["0", "0.0001", "0.01"]), pair =>
            AssertHolds(pair.First.GetProperty("error").GetProperty("x"), Rational.Parse(pair.Second))
        );
        Assert.Equal(
            ["within_tolerance", "yes", "yes", "no"],
            File.ReadAllLines(space.PathOf("a.csv")).Select(line => line.Split(',')[3])
        );
        Assert.Contains("reliable until t = 0.5", File.ReadAllText(space.PathOf("a.html")));
    }

    [Fact]
    public void ExitCodesTellAFailedCheckFromBadInputAndAPartialResult()
    {
        Assert.Equal(1, Workspace.Run("audit", problem, rows, "--check").Code);
        Assert.Equal(0, Workspace.Run("audit", problem, rows, "--check", "--tolerance", "0.1").Code);
        Assert.Equal(3, Workspace.Run("audit", problem, space.Write("past.csv", "0.5 2\n2 7")).Code);
        Assert.Equal(2, Workspace.Run("audit", problem, rows, "--csv", rows).Code);
        Outcome bad = Workspace.Run("audit", problem, space.Write("bad.csv", "t,x\n0,1\n0.5,two"));
        Assert.Equal(2, bad.Code);
        Assert.Contains("bad.csv:3:5: row 3, column x: 'two' is not a number", bad.Error);
    }

    [Fact]
    public void ACheckSaysWhatItDidNotLookAt()
    {
        string[] audit =
        [
            "audit",
            Constants(),
            space.Write("c.csv", "0,1000,7\n1,1000,7"),
            "--check",
            "--columns",
            "t,x,-",
        ];
        Outcome skipped = Workspace.Run(audit);
        Assert.Contains("Nothing is proved of y, which the columns leave out.", skipped.Output);
        Assert.DoesNotContain("every row", skipped.Output, StringComparison.OrdinalIgnoreCase);

        Outcome cut = Workspace.Run([.. audit, "--to", "0.5", "--json", "-"]);
        Assert.Contains("Nothing is proved of the 1 row outside", cut.Error);
        Assert.Equal("y", cut.Json.GetProperty("variablesLeftOut")[0].GetString());
        Assert.Equal(2, Workspace.Run("audit", problem, space.Write("na.csv", "t,x\n0,1\nNA,NA"), "--check").Code);
    }

    // The error of x is 1, a thousandth of it, and that of y is 0.0001, a tenth of it.
    [Theory]
    [InlineData("--tolerance 1", 0)]
    [InlineData("--tolerance 0.999", 1)]
    [InlineData("--tolerance X=1", 0)]
    [InlineData("--tolerance 1,y=0.00009", 1)]
    [InlineData("--tolerance x=1 --tolerance 0.00011", 0)]
    [InlineData("--relative-tolerance 0.101", 0)]
    [InlineData("--relative-tolerance 0.099", 1)]
    [InlineData("--relative-tolerance 0.001,y=0.101", 0)]
    [InlineData("--relative-tolerance 0.0009 --tolerance 0.11", 0)]
    [InlineData("--relative-tolerance 0.0009 --tolerance 0.09", 1)]
    [InlineData("--tolerance z=1", 2)]
    [InlineData("--tolerance 0,5", 2)]
    [InlineData("--relative-tolerance x=-1", 2)]
    public void TolerancesAreAbsoluteOrRelativeAndGoByVariable(string options, int code)
    {
        string file = space.Write("c.csv", "t,x,y\n0,1000,0.001\n1,1001,0.0009");
        Assert.Equal(code, Workspace.Run(["audit", Constants(), file, "--check", .. options.Split(' ')]).Code);
    }

    [Fact]
    public void TwoSidedErrorsReachEveryOutput()
    {
        string[] solve =
        [
            "solve",
            problem,
            "--to",
            "0.5",
            "--degree",
            "2",
            "--step",
            "1/32",
            "--precision",
            "20",
            "--two-sided",
        ];
        JsonElement error = Workspace.Run([.. solve, "--json", "-"]).Json.GetProperty("signedError").GetProperty("x");
        Assert.Equal("0", error.GetProperty("computed").GetProperty("rad").GetString());
        AssertHolds(
            error.GetProperty("total"),
            Rational.Parse(error.GetProperty("computed").GetProperty("mid").GetString()) - 2
        );
        Assert.Contains("(computed - exact)", Workspace.Run(solve).Output);
        Assert.Contains("Signed errors", Workspace.Run([.. solve, "--report", "-"]).Output);
    }

    private static void AssertHolds(JsonElement ball, Rational value)
    {
        (Rational mid, Rational rad) = (
            Rational.Parse(ball.GetProperty("mid").GetString()),
            Rational.Parse(ball.GetProperty("rad").GetString())
        );
        Assert.True(Rational.Abs(mid - value) <= rad && rad * 100 <= Rational.Abs(value), ball.ToString());
    }

    private string Constants() => space.Write("constants.ode", "x'=0\ny'=0\ninit x=1000, y=0.001");
}
