using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Certode.Cli.Tests;

/// <summary>What only a real process shows: signals, pipes and the exit code.</summary>
public class ProcessTests
{
    [SkippableTheory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task ASignalGivesTheResultSoFar(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "There are no POSIX signals.");
        Skip.If(signal == "INT" && IgnoresInterrupts(), "A background job passes on that it ignores SIGINT.");
        using var workspace = new Workspace();
        string pipe = workspace.PathOf("model.ode");
        await Process.Start("mkfifo", [pipe]).WaitForExitAsync();
        using Process solver = Process.Start(
            new ProcessStartInfo(
                "dotnet",
                [typeof(Shell).Assembly.Location, "solve", pipe, "--precision", "30", "--json", "-"]
            )
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        try
        {
            // Writing to the pipe waits for its reader, which by then handles signals.
            await Task.Run(() => File.WriteAllText(pipe, "x'=y\ny'=-x\ninit x=1\n@ total=1e6\n"))
                .WaitAsync(TimeSpan.FromMinutes(1));
            await Process.Start("sh", ["-c", $"kill -{signal} {solver.Id}"]).WaitForExitAsync();
            JsonElement result = JsonElement.Parse(
                await solver.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(1))
            );
            await solver.WaitForExitAsync();

            Assert.Equal(3, solver.ExitCode);
            Assert.Equal("partial", result.GetProperty("status").GetString());
            Assert.DoesNotContain('\u001b', await solver.StandardError.ReadToEndAsync());
        }
        finally
        {
            solver.Kill();
        }
    }

    private static bool IgnoresInterrupts() =>
        File.Exists("/proc/self/status")
        && File.ReadLines("/proc/self/status")
            .Any(line =>
                line.StartsWith("SigIgn:", StringComparison.Ordinal)
                && (ulong.Parse(line[7..], NumberStyles.HexNumber, CultureInfo.InvariantCulture) & 2) != 0
            );
}
