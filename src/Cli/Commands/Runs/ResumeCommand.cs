using System.CommandLine;
using Certode.Adjoint;
using Certode.Reports;
using Certode.Runs;
using Certode.Runs.Saving;

namespace Certode.Cli;

/// <summary><c>certode resume</c>.</summary>
internal static class ResumeCommand
{
    public static Command Create(Shell shell)
    {
        var command = new Command(
            "resume",
            "Finish or extend a saved run, or report on a finished one without repeating it."
        );
        Option<string> to = OptionValues.Declare(
            "--to",
            "T",
            "Extend the run to this time, as far as its digits allow."
        );
        var saved = new SavedRunOptions();
        command.Options.Add(to);
        saved.AddTo(command);
        command.SetAction(parsed =>
        {
            string? end = parsed.Time(to);
            RunOptions options = saved.Read(parsed, shell);
            Outputs outputs = saved.ReadOutputs(parsed, shell);
            Certificate certificate = shell.WithProgress(progress =>
                end is null
                    ? SavedRuns.Resume(saved.ReadFolder(parsed), null, options with { Progress = progress })
                    : SavedRuns.Extend(saved.ReadFolder(parsed), end, options with { Progress = progress })
            );
            SavedRunOptions.WarnOfTimesNotReached(options, certificate, shell);
            return SolveCommand.Write(certificate, outputs, shell);
        });
        return command;
    }
}
