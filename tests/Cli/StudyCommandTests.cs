using System.Text.Json;

namespace Certode.Cli.Tests;

public sealed class StudyCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("stability --every 0.5", "points", 12)]
    [InlineData("convergence --degree 2:2:6 --step 0.02 --precision 20 --method dg", "degrees", 3)]
    [InlineData("stepsize --degree 2,3 --effort 0.002", "fits", 2)]
    [InlineData("computability --precision 10,12 --degree 4 --effort 0.002", "horizons", 2)]
    public void EachStudyWritesAllThreeForms(string words, string table, int rows)
    {
        Outcome outcome = Workspace.Run([
            "study",
            .. words.Split(' '),
            "lorenz",
            "--to",
            "2",
            "--json",
            "-",
            "--csv",
            workspace.PathOf("a.csv"),
            "--report",
            workspace.PathOf("a.html"),
        ]);

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.Equal(rows, outcome.Json.GetProperty(table).GetArrayLength());
        Assert.True(File.ReadAllLines(workspace.PathOf("a.csv")).Length > rows);
        Assert.Contains("<svg", File.ReadAllText(workspace.PathOf("a.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("stability")]
    [InlineData("convergence --degree 3,4 --step 2")]
    [InlineData("stepsize --degree 3 --effort 0.001")]
    [InlineData("computability --degree 3 --effort 0.001 --precision 10")]
    public void ABlowUpGivesAPartialStudy(string words)
    {
        Outcome outcome = Workspace.Run([
            "study",
            .. words.Split(' '),
            workspace.Write("up.ode", "x'=x^2\ninit x=1"),
            "--to",
            "2",
            "--json",
            "-",
        ]);

        Assert.Equal(3, outcome.Code);
        Assert.Equal("partial", outcome.Json.GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.String, outcome.Json.GetProperty("reason").ValueKind);
    }

    [Theory]
    [InlineData("study convergence lorenz --degree 4", "two different degrees")]
    [InlineData("study convergence lorenz --degree 8:4", "--degree")]
    [InlineData("study convergence lorenz --degree 4:0:8", "--degree")]
    [InlineData("study stepsize lorenz --degree 0", "--degree")]
    [InlineData("study stepsize lorenz --set x=1+/-0.1", "exact data")]
    [InlineData("study stability lorenz --to 0", "nothing to study")]
    [InlineData("study stability lorenz --every 1e-9", "end times")]
    [InlineData("study computability lorenz --horizon -5", "horizon")]
    [InlineData("study computability lorenz --tolerance 0", "--tolerance")]
    public void BadInputIsNamed(string words, string cause)
    {
        Outcome outcome = Workspace.Run(words.Split(' '));

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ReproduceDoesNotSaveOverFiles()
    {
        string kept = workspace.Write("paper.md", "mine");

        Assert.Equal(2, Workspace.Run("reproduce", "--save", workspace.Folder).Code);
        Assert.Equal("mine", File.ReadAllText(kept));
    }
}
