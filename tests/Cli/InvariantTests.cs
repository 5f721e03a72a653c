namespace Certode.Cli.Tests;

/// <summary><c>orbit</c>, <c>equilibrium</c> and <c>--sensitivity</c>: their exit codes, keys and pages.</summary>
public sealed class InvariantTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void AnOrbitIsWrittenInEachForm()
    {
        (string page, string csv) = (workspace.PathOf("orbit.html"), workspace.PathOf("orbit.csv"));
        Outcome outcome = Workspace.Run(
            "orbit",
            "van-der-pol",
            "--set",
            "mu=1",
            "--section",
            "x > 0",
            "--json",
            "-",
            "--csv",
            csv,
            "--report",
            page
        );

        Assert.Equal(0, outcome.Code);
        var orbit = outcome.Json.GetProperty("orbit");
        Assert.StartsWith("6.6632868593231", orbit.GetProperty("period").GetProperty("mid").GetString());
        Assert.Equal("0", orbit.GetProperty("state").GetProperty("x").GetProperty("rad").GetString());
        Assert.StartsWith(
            "0.00085969",
            orbit.GetProperty("multipliers")[0].GetProperty("modulus").GetProperty("mid").GetString()
        );
        Assert.Equal("stable", orbit.GetProperty("stability").GetString());
        Assert.StartsWith("period,6.66328", File.ReadAllLines(csv)[1]);
        Assert.Contains("have a periodic orbit of least period", File.ReadAllText(page));
        Assert.Contains("with the unit circle", File.ReadAllText(page));
    }

    [Fact]
    public void AnEquilibriumHasItsEigenvalues()
    {
        string page = workspace.PathOf("rest.html");
        Outcome outcome = Workspace.Run(
            "equilibrium",
            workspace.Write("saddle.ode", "x'=2*x\ny'=1-y"),
            "--json",
            "-",
            "--report",
            page
        );

        Assert.Equal(0, outcome.Code);
        var rest = outcome.Json.GetProperty("equilibrium");
        Assert.Equal("2", rest.GetProperty("eigenvalues")[0].GetProperty("re").GetProperty("mid").GetString());
        Assert.Equal("unstable", rest.GetProperty("stability").GetString());
        Assert.Contains("has a positive real part, so it is unstable", File.ReadAllText(page));
    }

    [Fact]
    public void WithoutAProofTheExitCodeIsThreeAndNoTheoremIsStated()
    {
        string page = workspace.PathOf("none.html");
        Outcome outcome = Workspace.Run(
            "orbit",
            workspace.Write("decay.ode", "x'=-x\ninit x=1"),
            "--json",
            "-",
            "--report",
            page
        );

        Assert.Equal(3, outcome.Code);
        Assert.Contains("rest point", outcome.Json.GetProperty("reason").GetString());
        Assert.False(outcome.Json.TryGetProperty("orbit", out _));
        Assert.DoesNotContain("Theorem", File.ReadAllText(page));
    }

    [Fact]
    public void ADerivativeThatMayNotExistIsLeftOut()
    {
        Outcome outcome = Workspace.Run(
            "solve",
            workspace.Write("flag.ode", "par p=0\nx'=heav(p)"),
            "--sensitivity",
            "--json",
            "-"
        );

        Assert.Equal(3, outcome.Code);
        Assert.Equal(
            ["x"],
            outcome.Json.GetProperty("sensitivity").GetProperty("x").EnumerateObject().Select(member => member.Name)
        );
    }

    [Fact]
    public void ResumeAndVerifyProveTheDerivativesAgain()
    {
        string run = workspace.PathOf("run");
        static string ByRate(Outcome outcome)
        {
            Assert.Equal(0, outcome.Code);
            return outcome
                .Json.GetProperty("sensitivity")
                .GetProperty("x")
                .GetProperty("a")
                .GetProperty("mid")
                .GetString();
        }

        string file = workspace.Write("growth.ode", "par a=1\nx'=a*x\ninit x=1\n@ total=1");
        Assert.StartsWith(
            "2.71828182845904",
            ByRate(Workspace.Run("solve", file, "--sensitivity", "--save", run, "--json", "-"))
        );
        Assert.StartsWith("2.71828182845904", ByRate(Workspace.Run("verify", run, "--json", "-")));
        Assert.StartsWith("14.7781121978613", ByRate(Workspace.Run("resume", run, "--to", "2", "--json", "-")));
    }
}
