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
            "Where the shards leave their proofs, which the merge trusts. Default: DIR.shards"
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
            (Shard? shard, bool merge) = shards.Read(parsed, outputs);
            string Work() =>
                parsed.Text(workOption)
                ?? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder is "" ? "." : folder)) + ".shards";
            try
            {
                return shard is not null
                    ? ProveShard(folder, shard, Work(), options, shell)
                    : Write(
                        shell.WithProgress(progress =>
                            merge
                                ? ShardFiles.Merge(folder, Work(), options with { Progress = progress })
                                : RunVerifier.Verify(folder, options with { Progress = progress })
                        ),
                        outputs,
                        shell
                    );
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

    private static int Write(Verdict verdict, Outputs outputs, Shell shell)
    {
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
