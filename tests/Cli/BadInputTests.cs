using static Certode.Cli.Tests.Workspace;

namespace Certode.Cli.Tests;

public class BadInputTests
{
    [Theory]
    [InlineData("slove lorenz", "unknown command 'slove'")]
    [InlineData("solve", "PROBLEM is missing")]
    [InlineData("solve lorentz", "lorenz")]
    [InlineData("solve @lorenz", "@lorenz: no such file")]
    [InlineData("solve .", "is a folder")]
    [InlineData("solve lorenz rossler", "unexpected argument 'rossler'")]
    [InlineData("solve lorenz --digit 5", "did you mean --digits?")]
    [InlineData("solve --fast", "unknown option '--fast'")]
    [InlineData("solve lorenz --to", "--to")]
    [InlineData("solve lorenz --to --digits 5", "--to has no value")]
    [InlineData("solve lorenz --to 1 --to 2", "--to")]
    [InlineData("solve lorenz --to 1,5", "--to: '1,5' is not a number")]
    [InlineData("solve lorenz --to NaN", "--to: 'NaN' is not a number")]
    [InlineData("solve lorenz --to 1/0", "divides by zero")]
    [InlineData("solve lorenz --every 0", "--every must be positive")]
    [InlineData("solve lorenz --every 1e-30", "report less often")]
    [InlineData("solve lorenz --step -1", "--step must be positive")]
    [InlineData("solve lorenz --digits 0", "--digits takes a whole number from 1")]
    [InlineData("solve lorenz --digits 99999999999", "--digits takes a whole number")]
    [InlineData("solve lorenz --digits 5 --precision 9", "not both")]
    [InlineData("solve lorenz --degree 0", "--degree takes a whole number from 1")]
    [InlineData("solve lorenz --threads 0", "--threads")]
    [InlineData("solve lorenz --method rk4", "--method takes cg or dg")]
    [InlineData("solve lorenz --method dg --quadrature lobatto", "Radau")]
    [InlineData("solve lorenz --set r", "NAME=VALUE")]
    [InlineData("solve lorenz --set r=", "--set r=:")]
    [InlineData("solve lorenz --set rho=28", "no variable or parameter 'rho'")]
    [InlineData("solve lorenz --json - --csv -", "cannot both write to standard output")]
    [InlineData("solve lorenz --json --csv", "--json")]
    public void BadArgumentsAreNamed(string arguments, string cause)
    {
        Outcome run = Run(arguments.Split(' '));

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.StartsWith("certode: ", run.Error);
        Assert.Contains(cause, run.Error);
        Assert.DoesNotContain("Exception", run.Error);
    }

    [Fact]
    public void ABadFileGetsItsPlaceAndItsLine()
    {
        using var workspace = new Workspace();
        string file = workspace.Write("bad.ode", "init x=1\nx' = -x + speed\n");

        Outcome run = Run("solve", file, "--to", "1");

        Assert.Equal(2, run.Code);
        Assert.StartsWith($"certode: {file}:2:11: ", run.Error);
        Assert.EndsWith("\n  x' = -x + speed\n            ^\n", run.Error);
    }

    [Fact]
    public void HelpIsASuccessOnlyWhenAskedFor()
    {
        Outcome asked = Run("solve", "--help"),
            bare = Run();

        Assert.Equal((0, 2), (asked.Code, bare.Code));
        Assert.Contains("--digits <D>", asked.Output);
        Assert.Contains("solve", bare.Output);
    }
}
