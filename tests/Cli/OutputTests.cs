using static Certode.Cli.Tests.Workspace;

namespace Certode.Cli.Tests;

public sealed class OutputTests : IDisposable
{
    private const string Model = "y'=-y\ninit y=1\n@ total=1\n";

    private readonly Workspace workspace = new();
    private readonly string input;

    public OutputTests() => input = workspace.Write("decay.ode", Model);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void FilesAreWrittenBesideTheTableAndNothingElseIsLeft()
    {
        string json = workspace.Write("a.json", new string('x', 100_000));

        Outcome run = Run(
            "solve",
            input,
            "--every",
            "0.05",
            "--json",
            json,
            "--csv",
            workspace.PathOf("a.csv"),
            "--report",
            workspace.PathOf("a b.html")
        );

        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Contains("\n...\n", run.Output);
        Assert.Equal(["a b.html", "a.csv", "a.json", "decay.ode"], workspace.Entries);
        Assert.Equal(Run("solve", input, "--every", "0.05", "--json", "-").Output, File.ReadAllText(json));
        Assert.Equal(21, File.ReadAllLines(workspace.PathOf("a.csv")).Length);
        Assert.Contains($"--report '{workspace.PathOf("a b.html")}'", File.ReadAllText(workspace.PathOf("a b.html")));
    }

    [Theory]
    [InlineData("decay.ode", "would overwrite the input")]
    [InlineData("./decay.ode", "would overwrite the input")]
    [InlineData("missing/a.json", "does not exist")]
    [InlineData("", "is a folder")]
    [InlineData("same.txt", "cannot both write")]
    public void ABadPathIsRefusedAndNothingIsWritten(string name, string cause)
    {
        Outcome run = Run("solve", input, "--json", workspace.PathOf("same.txt"), "--csv", workspace.PathOf(name));

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error);
        Assert.Equal(["decay.ode"], workspace.Entries);
        Assert.Equal(Model, File.ReadAllText(input));
    }

    [SkippableFact]
    public void LinksAreFollowed()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege there.");
        File.CreateSymbolicLink(workspace.PathOf("alias"), "decay.ode");
        Directory.CreateSymbolicLink(workspace.PathOf("here"), ".");
        File.CreateSymbolicLink(workspace.PathOf("latest"), workspace.Write("old.csv", "old"));

        Assert.Equal(2, Run("solve", input, "--csv", workspace.PathOf("alias")).Code);
        Assert.Equal(2, Run("solve", workspace.PathOf("alias"), "--csv", workspace.PathOf("here/decay.ode")).Code);
        Assert.Equal(0, Run("solve", input, "--csv", workspace.PathOf("latest")).Code);
        Assert.Equal(Model, File.ReadAllText(input));
        Assert.StartsWith("t,y,y_rad", File.ReadAllText(workspace.PathOf("old.csv")));
    }

    [Theory]
    [InlineData("earlier result")]
    [InlineData("")]
    public void AWriteThatFailsKeepsTheOldFileAndCostsNoOtherOutput(string old)
    {
        string json = workspace.Write("a.json", old);
        using StringWriter output = new(),
            error = new();
        var outputs = new Outputs(
            new Shell(output, error, false, CancellationToken.None),
            json,
            workspace.PathOf("a.csv"),
            report: null,
            figures: null
        );

        int code = outputs.Write(
            0,
            table => table.Write("table"),
            FillTheDisk,
            csv => csv.Write("csv"),
            page: () => null
        );

        Assert.Equal(1, code);
        Assert.Contains($"cannot write {json}: No space left", error.ToString());
        Assert.Equal(
            (old, "csv", "table"),
            (File.ReadAllText(json), File.ReadAllText(workspace.PathOf("a.csv")), output.ToString())
        );
        Assert.Equal(["a.csv", "a.json", "decay.ode"], workspace.Entries);

        static void FillTheDisk(TextWriter writer)
        {
            writer.Write(new string('x', 100_000));
            throw new IOException("No space left on device");
        }
    }
}
