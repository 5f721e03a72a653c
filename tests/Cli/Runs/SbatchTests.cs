using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Certode.Cli.Tests.Runs;

/// <summary>The scripts of <c>slurm/</c>, run by a plain shell.</summary>
public sealed class SbatchTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public async Task AResumedSolveKeepsItsOptionsAndRefusesOthers()
    {
        string program = $"exec dotnet '{typeof(Shell).Assembly.Location}' \"$@\"";
        string folder = workspace.PathOf("run");
        string csv = workspace.PathOf("run.csv");
        string[] solve = ["lorenz", "--to", "1", "--two-sided", "--csv", csv];
        Assert.Equal(
            3,
            Workspace.Run(new CancellationToken(canceled: true), ["solve", .. solve, "--save", folder]).Code
        );

        Assert.Equal(0, (await Submit("solve.sbatch", program, [folder, .. solve])).Code);
        Assert.StartsWith("1,", File.ReadAllLines(csv)[^1]);
        Assert.Equal(Workspace.Run(["solve", .. solve, "--json", "-"]).Output, File.ReadAllText(folder + ".json"));

        Outcome other = await Submit("solve.sbatch", program, [folder, .. solve, "--set", "r=20"]);
        Assert.Equal(2, other.Code);
        Assert.Contains("holds another run", other.Error);
    }

    [SkippableTheory]
    [InlineData("solve.sbatch", "ABRT")]
    [InlineData("shards.sbatch", "ILL")]
    public async Task AProgramForANewerProcessorGetsItsRemedy(string script, string signal)
    {
        Outcome outcome = await Submit(script, $"ulimit -c 0; kill -{signal} $$", "verify", "run");
        Assert.NotEqual(0, outcome.Code);
        Assert.Contains("-p:IlcInstructionSet=x86-64-v3", outcome.Error);
    }

    private static string Scripts([CallerFilePath] string source = "") =>
        Path.Join(Path.GetDirectoryName(source), "../../../slurm");

    private async Task<Outcome> Submit(string script, string program, params string[] arguments)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SkipException("There is no POSIX shell.");
        }

        string path = workspace.Write("certode", "#!/bin/sh\n" + program);
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        using Process job = Process.Start(
            new ProcessStartInfo("bash", [Path.Join(Scripts(), script), .. arguments])
            {
                Environment = { ["CERTODE"] = path },
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        Task<string> error = job.StandardError.ReadToEndAsync();
        string output = await job.StandardOutput.ReadToEndAsync();
        await job.WaitForExitAsync();
        return new(job.ExitCode, output, await error);
    }
}
