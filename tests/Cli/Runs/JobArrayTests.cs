namespace Certode.Cli.Tests.Runs;

/// <summary>A task of a Slurm job array does a share only when asked to.</summary>
public sealed class JobArrayTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string Folder => workspace.PathOf("run");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void UnaskedEachTaskVerifiesAllAndLeavesItsShard()
    {
        string expected = Workspace.Run("solve", "lorenz", "--to", "2", "--save", Folder, "--json", "-").Output;
        foreach (int task in new[] { 1, 2 })
        {
            Assert.Equal(1, Workspace.Run("verify", Folder, "--merge").Code);
            Outcome outcome = AsTask(task, "verify", Folder, "--json", "-");
            Assert.Equal((0, expected), (outcome.Code, outcome.Output));
            Assert.Contains("--shard array", outcome.Error);
        }

        Outcome merged = Workspace.Run("verify", Folder, "--merge", "--json", "-");
        Assert.Equal(expected, merged.Output);
        Assert.DoesNotContain("warning", merged.Error);
    }

    [Fact]
    public void AShardThatCannotBeLeftCostsNoVerdict()
    {
        Workspace.Run("solve", "lorenz", "--to", "1", "--save", Folder);
        workspace.Write("run.shards", "in the way");
        Outcome blocked = AsTask(1, "verify", Folder);
        Assert.Equal(0, blocked.Code);
        Assert.Contains("was not left", blocked.Error);
        Assert.StartsWith("Verified", AsTask(7, "verify", Folder).Output);
    }

    [Fact]
    public void AskedATaskDoesItsShare()
    {
        Workspace.Run("solve", "lorenz", "--to", "1", "--save", Folder);
        Assert.StartsWith("Shard 2/2 is done", AsTask(2, "verify", Folder, "--shard", "array").Output);
        Assert.Equal(2, Workspace.Run("verify", Folder, "--shard", "array").Code);
    }

    [Fact]
    public async Task UnaskedTasksOfASweepEachGiveAllAndShareTheFolder()
    {
        string[] sweep = ["sweep", "lorenz", "--vary", "r=20:1:25", "--to", "2", "--threads", "1", "--json", "-"];
        var expected = (0, Workspace.Run(sweep).Output);
        Outcome[] outcomes = await Task.WhenAll(
            Task.Run(() => AsTask(1, [.. sweep, "--save", Folder])),
            Task.Run(() => AsTask(2, [.. sweep, "--save", Folder]))
        );
        Assert.All([.. outcomes, AsTask(1, sweep), Workspace.Run([.. sweep, "--save", Folder, "--merge"])], outcome =>
            Assert.Equal(expected, (outcome.Code, outcome.Output))
        );
    }

    private static Outcome AsTask(int task, params string[] arguments) =>
        Workspace.Run(
            new()
            {
                ["SLURM_JOB_NAME"] = "mine",
                ["SLURM_ARRAY_TASK_ID"] = $"{task}",
                ["SLURM_ARRAY_TASK_MIN"] = "1",
                ["SLURM_ARRAY_TASK_MAX"] = "2",
                ["SLURM_ARRAY_TASK_COUNT"] = "2",
            },
            arguments,
            CancellationToken.None
        );
}
