using System.Text.Json;
using Certode.Arbitrary;

namespace Certode.Cli.Tests;

/// <summary>The words and exit codes around the balls claim no more than was proved, and lead somewhere.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string Folder => workspace.PathOf("run");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void ARunOfNoLengthProvesNoExistence()
    {
        Outcome outside = Solve("x'=ln(x)\ninit x=-1", "--to", "0", "--save", Folder);
        Assert.Contains("may be undefined at the initial values", outside.Output);
        Assert.Equal(
            (3, 3, 3),
            (outside.Code, Workspace.Run("resume", Folder).Code, Workspace.Run("verify", Folder).Code)
        );

        Outcome inside = Solve("x'=ln(x)\ninit x=2", "--to", "0", "--report", "-");
        Assert.Equal(0, inside.Code);
        Assert.DoesNotContain("proved to exist", inside.Output);
    }

    [Fact]
    public void AnUndefinedAuxiliaryIsInEveryVerdict()
    {
        const string Model = "par k=1\nx'=-k\naux root=sqrt(x)\naux fine=x\ninit x=1.5\n@ total=3";
        const string Words = "root may be undefined at t = 2 and 1 later time";
        Assert.EndsWith(Words, Solve(Model, "--every", "1").Output.Split('\n')[0]);
        Assert.Contains($"But {Words}.</p>", Solve(Model, "--every", "1", "--report", "-").Output);
        Assert.Contains(Words, Solve(Model, "--every", "1", "--csv", "-").Error);
        Assert.Equal(Words, Solve(Model, "--every", "1", "--json", "-").Json.GetProperty("warning").GetString());
        Assert.Contains(
            "for 1 value an auxiliary",
            Workspace.Run("sweep", workspace.PathOf("model.ode"), "--vary", "k=0.1,1").Output
        );
    }

    [Fact]
    public void EachCommandShowsAResetOrSaysThatItCannot()
    {
        string model = workspace.Write("saw.ode", "par k=1\nx'=k\nglobal 1 x-1 {x=0}\n@ total=1.5");
        string rows = workspace.Write("saw.csv", "t,x\n0.5,0.5\n1.5,0.5");
        string[][] commands =
        [
            ["solve", model],
            ["audit", model, rows, "--check"],
            ["sweep", model, "--vary", "k=1,1.5"],
        ];
        Assert.All(commands.Select(command => Workspace.Run([.. command, "--report", "-"])), page =>
            Assert.Equal((0, true), (page.Code, page.Output.Contains("\nglobal 1")))
        );
        Assert.Contains("need smooth equations", Workspace.Run("study", "stability", model).Error);
    }

    [Fact]
    public void ARadiusOfZeroIsNoUncertainty() =>
        Assert.Contains(
            "(computed - exact)",
            Solve("par r=0, k=1+/-r\nx'=-k*x\ninit x=1", "--to", "1", "--two-sided").Output
        );

    [Theory]
    [InlineData("x'=cos(t)\n@ t0=1e20, total=1", true)]
    [InlineData("x'=cos(t)\n@ t0=1e40, total=1", true)]
    [InlineData("x'=sin(x)\ninit x=1e20\n@ total=1", true)]
    [InlineData("x'=1/(1-t)\n@ total=2", false)]
    [InlineData("x'=-1/x\ninit x=1\n@ total=2", false)]
    public void ALargeArgumentIsNoSingularity(string model, bool isLarge)
    {
        Outcome outcome = Solve(model, "--digits", "5");
        Assert.Equal(
            (3, isLarge, !isLarge),
            (
                outcome.Code,
                outcome.Output.Contains("argument is too large"),
                outcome.Output.Contains("The solution seems")
            )
        );
    }

    [Fact]
    public void ARunThatLosesItsDigitsGivesTheLastTimeWithSome()
    {
        Workspace.Run("solve", "lorenz", "--to", "1", "--digits", "3", "--save", Folder);
        string[][] commands =
        [
            ["solve", "lorenz", "--to", "100", "--precision", "10"],
            ["resume", Folder, "--to", "100"],
            ["verify", Folder],
        ];
        foreach (string[] command in commands)
        {
            JsonElement useful = Workspace.Run([.. command, "--json", "-"]).Json.GetProperty("lastUseful");
            string time = useful.GetProperty("t").GetString();
            Ball x = Value(useful, "x");
            JsonElement truth = Workspace
                .Run("solve", "lorenz", "--to", time, "--json", "-")
                .Json.GetProperty("points")[0];
            Assert.True(
                Rational.Parse(time) > 10 && x.ProvedDigits >= 3 && x.Contains(Value(truth, "x")),
                useful.ToString()
            );
        }

        string table = Workspace.Run(commands[0]).Output;
        Assert.Contains("The last time with useful digits", table);
        Assert.Matches(@"reached t = \d\d\.\d{5}\.\.\. on", table);
        Assert.Contains("The last time with useful digits", Workspace.Run([.. commands[0], "--report", "-"]).Output);
        Assert.DoesNotContain("useful", Solve("x'=cos(t)", "--to", "pi", "--precision", "20").Output);
    }

    [Fact]
    public void TimesThatAreFormulasAreSavedExtendedAndVerified()
    {
        const string Model = "par w=1\nx'=w*cos(t)";
        Outcome solved = Solve(Model, "--to", "pi", "--at", "0.5,atan2(1,1)", "--save", Folder, "--json", "-");
        Assert.Equal(["0.5", "atan2(1,1)", "pi"], Times(solved));
        Assert.Equal(solved.Output, Workspace.Run("verify", Folder, "--json", "-").Output);

        Outcome extended = Workspace.Run("resume", Folder, "--to", "3*pi/2", "--every", "pi/2", "--json", "-");
        Assert.Equal(["0.5", "atan2(1,1)", "pi/2", "pi", "3*pi/2"], Times(extended));
        Assert.True(Value(extended.Json.GetProperty("points")[4], "x").Contains(Rational.Parse("-1")));
        Assert.Contains("certified from t = 0 to t = 3*pi/2", Workspace.Run("verify", Folder, "--at", "pi/6").Output);

        Outcome sweep = Workspace.Run(
            "sweep",
            workspace.PathOf("model.ode"),
            "--vary",
            "w=1,2",
            "--to",
            "pi/2",
            "--json",
            "-"
        );
        Assert.Equal(
            "pi/2",
            sweep.Json.GetProperty("rows")[1].GetProperty("points")[0].GetProperty("exactly").GetString()
        );
    }

    [Fact]
    public void ATimeBeyondAPartialResultIsMissedAloud()
    {
        Solve("x'=x^2\ninit x=1", "--to", "2", "--precision", "10", "--save", Folder);
        Assert.Contains(
            "lacks 1 time of --at, such as t = pi/2",
            Workspace.Run("verify", Folder, "--at", "0.5,pi/2").Error
        );
    }

    private static IEnumerable<string> Times(Outcome outcome) =>
        outcome
            .Json.GetProperty("points")
            .EnumerateArray()
            .Select(point =>
                (
                    point.TryGetProperty("exactly", out JsonElement formula) ? formula : point.GetProperty("t")
                ).GetString()
            );

    private static Ball Value(JsonElement point, string name)
    {
        JsonElement ball = point.GetProperty("state").GetProperty(name);
        return Ball.Parse($"{ball.GetProperty("mid")}+/-{ball.GetProperty("rad")}", 256);
    }

    private Outcome Solve(string model, params string[] options) =>
        Workspace.Run(["solve", workspace.Write("model.ode", model), .. options]);
}
