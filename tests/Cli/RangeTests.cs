using System.Text.Json;
using Certode.Dynamics;
using static Certode.Cli.Tests.Workspace;

namespace Certode.Cli.Tests;

public sealed class RangeTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string decay;

    // b = k t e^-t at k = 1, and its greatest value over the box is 1.2^-5 = 0.40187..., at k = 1.2.
    public RangeTests() =>
        decay = workspace.Write("decay.ode", "par k=1+/-0.2\na'=-k*a\nb'=k*a-b\ninit a=1\n@ total=5\n");

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("b < 0.402", 0, "proved")]
    [InlineData("max(a,b) <= 1", 0, "proved")]
    [InlineData("b < 0.4018", 1, "refuted")]
    [InlineData("b < 1.2^(-5)", 3, "undecided")]
    public void TheVerdictSetsTheExitCode(string condition, int code, string verdict)
    {
        Outcome run = Run("solve", decay, "--assert", "a > 0", "--assert", condition, "--json", "-");
        Assert.Equal(code, run.Code);
        JsonElement assertion = run.Json.GetProperty("assertions")[1];
        Assert.Equal(
            (condition, verdict),
            (assertion.GetProperty("condition").GetString(), assertion.GetProperty("verdict").GetString())
        );
        Assert.Equal(code == 1, assertion.GetProperty("witness").ValueKind == JsonValueKind.Object);
        Assert.Equal(code == 0, run.Error.Length == 0);
    }

    [Fact]
    public void ThePageAndTheTableShowTheWitnessAndTheRanges()
    {
        Outcome run = Run("solve", decay, "--range", "--assert", "b < 0.4", "--report", workspace.PathOf("page.html"));
        Assert.Equal(1, run.Code);
        Assert.Matches(@"Refuted: b < 0\.4 fails at t = 0\.9\d* with k=1\.2,", run.Output);
        Assert.Matches(@"least and the greatest value from t = 0 to t = 5, for all inputs", run.Output);
        string page = File.ReadAllText(workspace.PathOf("page.html"));
        Assert.All(
            ["Refuted: b &lt; 0.4", "witness", "limit", "A band that holds a", "How much of the width is real"],
            text => Assert.Contains(text, page)
        );
    }

    [Fact]
    public void ASavedRunProvesItsAssertionsAgain()
    {
        string folder = workspace.PathOf("run");
        Outcome solved = Run("solve", decay, "--range", "--assert", "b < 0.4", "--save", folder, "--json", "-");
        Assert.Equal(0, Run("verify", folder, "--shard", "1/1").Code);
        foreach (
            string[] command in (string[][])
                [
                    ["resume", folder],
                    ["verify", folder],
                    ["verify", folder, "--merge"],
                ]
        )
        {
            Outcome again = Run([.. command, "--json", "-"]);
            Assert.Equal(1, again.Code);
            Assert.All(["range", "assertions"], key =>
                Assert.Equal(solved.Json.GetProperty(key).ToString(), again.Json.GetProperty(key).ToString())
            );
        }

        Assert.Equal(2, Run("solve", decay, "--range", "--assert", "b < 1", "--save", folder, "--continue").Code);
    }

    [Theory]
    [InlineData("b", "expected <, <=, >, >= or =")]
    [InlineData("z < 1", "'z'")]
    [InlineData("0 < b < 1", "a single comparison")]
    public void ABadConditionIsNamed(string condition, string cause)
    {
        Outcome run = Run("solve", decay, "--assert", condition);
        Assert.Equal(2, run.Code);
        Assert.Contains($"'{condition}'", run.Error);
        Assert.Contains(cause, run.Error);
    }
}
