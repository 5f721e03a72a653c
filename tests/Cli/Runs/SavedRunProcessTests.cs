using System.Diagnostics;
using Certode.Runs;

namespace Certode.Cli.Tests.Runs;

/// <summary>
/// What only real processes show: being killed, running out of room, and the environment of a job array.
/// </summary>
public sealed class SavedRunProcessTests : IDisposable
{
    private static readonly string[] Solve =
    [
        "solve",
        "lorenz",
        "--to",
        "80",
        "--precision",
        "50",
        "--step",
        "1/64",
        "--threads",
        "1",
    ];
    private static readonly Lazy<string> Uninterrupted = new(() => Workspace.Run([.. Solve, "--json", "-"]).Output);

    private readonly Workspace workspace = new();

    private string Folder => workspace.PathOf("run");

    private long Saved => new FileInfo(Path.Join(Folder, "attempt-1.steps")) is { Exists: true } file ? file.Length : 0;

    private string[] GoOn =>
        File.Exists(Path.Join(Folder, "run.json")) ? ["resume", Folder] : [.. Solve, "--save", Folder];

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public async Task ARunSurvivesKillsAndSigterm()
    {
        var random = new Random(3);
        foreach (string signal in new[] { "KILL", "KILL", "TERM", "KILL" })
        {
            long target = Saved + random.Next(1, 200_000);
            using Process solver = Start("", GoOn);
            while (Saved < target && !solver.HasExited)
            {
                await Task.Delay(5);
            }

            Assert.Contains("another process is writing", Workspace.Run("resume", Folder).Error);
            await Process.Start("sh", ["-c", $"kill -{signal} {solver.Id}"]).WaitForExitAsync();
            await solver.WaitForExitAsync();
            Assert.Equal(signal == "TERM" ? 3 : 137, solver.ExitCode);
            Assert.Equal(signal == "TERM", (await solver.StandardOutput.ReadToEndAsync()).Contains("It is saved"));
        }

        Assert.Equal(Uninterrupted.Value, Workspace.Run("resume", Folder, "--json", "-").Output);
    }

    // A limit on the size of files makes writes fail as a full disk does, in the middle of a record, and needs no root.
    [SkippableFact]
    public async Task ARunSurvivesAFullDisk()
    {
        foreach (int blocks in new[] { 0, 1, 301 })
        {
            using Process solver = Start(
                $"trap '' XFSZ; ulimit -f {blocks}; export DOTNET_EnableWriteXorExecute=0;",
                GoOn
            );
            string error = await solver.StandardError.ReadToEndAsync();
            await solver.WaitForExitAsync();
            Assert.Equal(1, solver.ExitCode);
            Assert.Contains("cannot write", error);
            Assert.Equal(blocks > 0, error.Contains("certode resume"));
        }

        Assert.Equal(Uninterrupted.Value, Workspace.Run("resume", Folder, "--json", "-").Output);
    }

    [SkippableFact]
    public async Task TheTasksOfAJobArrayShareAVerification()
    {
        string expected = Workspace.Run("solve", "lorenz", "--to", "2", "--save", Folder, "--json", "-").Output;
        foreach (int task in new[] { 0, 1 })
        {
            Assert.Equal(1, Workspace.Run("verify", Folder, "--merge").Code);
            using Process shard = Start(
                $"export SLURM_JOB_NAME=certode-shards SLURM_ARRAY_TASK_ID={task} SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=1 SLURM_ARRAY_TASK_COUNT=2;",
                "verify",
                Folder
            );
            Assert.StartsWith($"Shard {task + 1}/2 is done", await shard.StandardOutput.ReadToEndAsync());
        }

        Assert.Equal(expected, Workspace.Run("verify", Folder, "--merge", "--json", "-").Output);
    }

    private static Process Start(string preamble, params string[] arguments)
    {
        Skip.If(OperatingSystem.IsWindows(), "There is no POSIX shell.");
        return Process.Start(
            new ProcessStartInfo(
                "sh",
                ["-c", preamble + " exec dotnet \"$@\"", "sh", typeof(Shell).Assembly.Location, .. arguments]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
    }
}
