namespace Certode.Cli.Tests.Runs;

public sealed class SavedRunTests : IDisposable
{
    private readonly Workspace workspace = new();

    private string Folder => workspace.PathOf("run");

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("lorenz --to 3 --every 1", 0)]
    [InlineData("pendulum --to -2 --method dg --precision 20", 0)]
    [InlineData("lorenz --to 0", 0)]
    [InlineData("lorenz --to 100 --precision 5", 3)]
    [InlineData("brusselator --to 1 --set x=1+/-0.05", 0)]
    public void SolveResumeAndVerifyGiveOneResult(string arguments, int code)
    {
        string[] solve = ["solve", .. arguments.Split(' ')];
        string expected = Workspace.Run([.. solve, "--json", "-"]).Output;
        foreach (
            string[] command in new string[][] { [.. solve, "--save", Folder], ["resume", Folder], ["verify", Folder] }
        )
        {
            Outcome outcome = Workspace.Run([.. command, "--json", "-"]);
            Assert.Equal((code, expected), (outcome.Code, outcome.Output));
        }

        Assert.Contains("Certified solution: " + solve[1], Workspace.Run("resume", Folder, "--report", "-").Output);
    }

    [Theory]
    [InlineData("solve lorenz --save DIR", 2, "never overwritten")]
    [InlineData("solve lorenz --save DIR/run.json", 2, "is a file")]
    [InlineData("solve lorenz --to 1 --digits 9 --save DIR --continue", 2, "its settings differ")]
    [InlineData("solve lorenz --to 1 --continue", 2, "needs --save")]
    [InlineData("resume DIR/none", 2, "no such folder")]
    [InlineData("verify DIR/..", 2, "holds no saved run")]
    [InlineData("resume DIR --to 0.5", 2, "cannot end before")]
    [InlineData("resume DIR --at 2", 2, "outside the run")]
    [InlineData("resume DIR --at 0.5,x", 2, "--at: 'x'")]
    [InlineData("resume DIR --json DIR/claim.json", 2, "would overwrite a file of the run")]
    [InlineData("verify DIR --shard 0/2", 2, "K from 1 to N")]
    [InlineData("verify DIR --shard 1/2 --merge", 2, "not both")]
    [InlineData("verify DIR --shard 1/2 --json -", 2, "no result of its own")]
    [InlineData("verify DIR --merge", 1, "holds no shards")]
    public void ARefusalSaysWhyAndChangesNothing(string command, int code, string cause)
    {
        Workspace.Run("solve", "lorenz", "--to", "1", "--save", Folder);
        string[] Contents() => [.. Directory.GetFiles(Folder).Order().Select(File.ReadAllText)];
        string[] before = Contents();
        Outcome outcome = Workspace.Run([.. command.Split(' ').Select(word => word.Replace("DIR", Folder))]);
        Assert.Equal((code, ""), (outcome.Code, outcome.Output));
        Assert.Contains(cause, outcome.Error);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("ID=3 MIN=1 MAX=4 COUNT=4 STEP=1", "3/4")]
    [InlineData("ID=0 MIN=0 MAX=9 COUNT=10", "1/10")]
    [InlineData("ID=20 MIN=10 MAX=40 COUNT=4 STEP=10", "2/4")]
    [InlineData("ID=2 COUNT=3", "2/3")]
    [InlineData("ID=5 MIN=2 MAX=5 COUNT=2 STEP=1", null)]
    [InlineData("ID=5", null)]
    public void AJobArrayGivesAShareOnlyWhereThatIsClear(string settings, string share)
    {
        Dictionary<string, string> environment = settings
            .Split(' ')
            .Select(setting => setting.Split('='))
            .ToDictionary(pair => "SLURM_ARRAY_TASK_" + pair[0], pair => pair[1]);
        if (share is null)
        {
            Assert.Throws<UsageException>(() => ShardOptions.OfJobArray(environment.GetValueOrDefault));
        }
        else
        {
            Assert.Equal(share, ShardOptions.OfJobArray(environment.GetValueOrDefault).ToString());
        }
    }
}
