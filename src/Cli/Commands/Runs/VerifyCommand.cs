using System.CommandLine;
using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Reports;
using Certode.Runs;
using Certode.Runs.Checking;

namespace Certode.Cli;

/// <summary><c>certode verify</c>.</summary>
internal static class VerifyCommand
{
    public static Command Create(Shell shell)
    {
        var command = new Command(
            "verify",
            "Derive the certificate of a saved run again, trusting none of its bounds."
        );
        Option<string> workOption = OptionValues.Declare(
            "--work",
            "FOLDER",
            "Where the shards leave their proofs. Default: DIR.shards"
        );
        var saved = new SavedRunOptions();
        var shards = new ShardOptions();
        saved.AddTo(command);
        shards.AddTo(command);
        command.Options.Add(workOption);
        command.SetAction(parsed =>
        {
            string folder = saved.ReadFolder(parsed);
            RunOptions options = saved.Read(parsed, shell);
            Outputs outputs = saved.ReadOutputs(parsed, shell);
            Share share = shards.Read(parsed, outputs, shell);
            string Work() =>
                parsed.Text(workOption)
                ?? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder is "" ? "." : folder)) + ".shards";
            try
            {
                if (share.Only is { } shard)
                {
                    return ProveShard(folder, shard, Work(), options, shell);
                }

                Verdict verdict = shell.WithProgress(progress =>
                    share.IsMerge
                        ? ShardFiles.Merge(folder, Work(), options with { Progress = progress })
                        : RunVerifier.Verify(folder, options with { Progress = progress })
                );
                int code = Write(verdict, outputs, shell);
                SavedRunOptions.WarnOfTimesNotReached(options, verdict.Certificate, shell);
                if (share.AlsoLeft is { } left)
                {
                    LeaveShard(folder, left, Work(), options, shell);
                }

                return code;
            }
            catch (FaultyRunException fault)
            {
                shell.Complain("not verified: " + fault.Message);
                return ExitCode.Failure;
            }
        });
        return command;
    }

    private static int ProveShard(string folder, Shard shard, string work, RunOptions options, Shell shell)
    {
        (long steps, long proved) = shell.WithProgress(progress =>
            ShardFiles.Prove(folder, shard, work, options with { Progress = progress })
        );
        shell.Output.WriteLine(
            $"Shard {shard} is done: {NumberText.Count(steps, "step")}, of which {steps - proved} were done before. Nothing is verified until the call with --merge."
        );
        return ExitCode.Success;
    }

    // The verdict stands without the shard, so a folder that cannot take it is no failure.
    private static void LeaveShard(string folder, Shard shard, string work, RunOptions options, Shell shell)
    {
        try
        {
            ShardFiles.Prove(folder, shard, work, options);
        }
        catch (Exception failure)
            when (failure
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentException
                        or OperationCanceledException
            )
        {
            shell.Complain($"warning: shard {shard} was not left for a merge: {failure.Message}");
        }
    }

    private static int Write(Verdict verdict, Outputs outputs, Shell shell)
    {
        if (verdict.ForeignSteps > 0)
        {
            shell.Complain(
                $"warning: the shards' proofs of {NumberText.Count(verdict.ForeignSteps, "step")} were not made with your key and this release, so they were derived again here. If they are yours, set {ShardKey.Variable} to one file for all tasks."
            );
        }

        string steps = NumberText.Count(verdict.Steps, "step");
        (outputs.TakesStandardOutput ? shell.Error : shell.Output).WriteLine(
            verdict.Certificate.StopKind == StopKind.Cancelled ? $"Proved again: the {steps} saved so far."
            : verdict.NeededSharperRun
                ? $"Verified: every claimed value holds. The bounds derived for the {steps} were wider than claimed, so a sharper run proved the claim."
            : $"Verified: every claimed value follows from the problem and the saved states, with {steps} proved again."
        );
        return SolveCommand.Write(verdict.Certificate, outputs, shell);
    }
}
