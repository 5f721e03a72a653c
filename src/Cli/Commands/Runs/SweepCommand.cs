using System.CommandLine;
using Certode.Adjoint;
using Certode.Equations;
using Certode.Reports;
using Certode.Runs;
using Certode.Studies.Sweeps;

namespace Certode.Cli;

/// <summary><c>certode sweep</c>.</summary>
internal static class SweepCommand
{
    public static Command Create(Shell shell)
    {
        var command = new Command("sweep", "Make one certified run for each value of a parameter or initial value.");
        Option<string> vary = OptionValues.Declare(
            "--vary",
            "NAME=FROM:STEP:TO",
            "The values, or a list such as r=20,24.74,28."
        );
        Option<string> save = OptionValues.Declare(
            "--save",
            "DIR",
            "Save each run in this folder, so that a second call does only what is missing."
        );
        var common = new CommonOptions();
        var shards = new ShardOptions();
        command.Options.Add(vary);
        common.AddTo(command);
        command.Options.Add(common.At);
        command.Options.Add(save);
        shards.AddTo(command);
        command.SetAction(parsed =>
        {
            Problem problem = common.ReadProblem(parsed);
            Sweep sweep = Read(problem, common.ReadSolveOptions(parsed, problem), parsed.Text(vary), parsed.Text(save));
            foreach (string warning in sweep.Warnings)
            {
                shell.Complain("warning: --vary " + warning);
            }

            Outputs outputs = common.ReadOutputs(parsed, shell);
            (Shard? shard, bool merge, Shard? first) = shards.Read(parsed, outputs, shell);
            if (parsed.Text(save) is null && (merge || shard is not null))
            {
                throw new UsageException(
                    $"{(merge ? "--merge" : $"shard {shard}")} needs --save DIR, the folder that all shards and the merge share"
                );
            }

            SweepResult result = merge
                ? sweep.Merge()
                : shell.WithProgress(progress =>
                    first is null
                        ? sweep.Run(shard, progress, shell.Cancellation)
                        : sweep.RunBesideOthers(first, progress, shell.Cancellation)
                );
            return shard is null ? Write(result, outputs, shell) : Summarise(result, shard, shell);
        });
        return command;
    }

    private static Sweep Read(Problem problem, SolveOptions options, string? variation, string? folder)
    {
        try
        {
            return new(
                problem,
                options,
                Variation.Parse(
                    variation
                        ?? throw new UsageException("--vary is missing: give NAME=FROM:STEP:TO, such as r=20:0.5:30")
                ),
                folder
            );
        }
        catch (Exception failure) when (failure is FormatException or ProblemException)
        {
            throw new UsageException($"--vary {variation}: {(failure as ProblemException)?.Cause ?? failure.Message}");
        }
    }

    // A value that falls short is still done, and must not hold up the job that merges.
    private static int Summarise(SweepResult result, Shard shard, Shell shell)
    {
        bool isDone = result.Count(RowStatus.Missing) == 0;
        shell.Output.WriteLine(
            $"Shard {shard} is {(isDone ? "done" : "unfinished")}: {SweepWording.Summary(result)}; {result.Rows.Count(row => row.WasSaved)} done before."
        );
        return isDone ? ExitCode.Success : ExitCode.Partial;
    }

    private static int Write(SweepResult result, Outputs outputs, Shell shell)
    {
        if ((!result.IsCertified || result.UndefinedRows > 0) && outputs.TakesStandardOutput)
        {
            shell.Complain(SweepWording.Summary(result));
        }

        return outputs.Write(
            result.IsCertified ? ExitCode.Success : ExitCode.Partial,
            table: output => SweepText.WriteTable(result, output),
            json: output => SweepText.WriteJson(result, output),
            csv: output => SweepText.WriteCsv(result, output),
            page: () => SweepPage.Build(result, shell.CommandLine)
        );
    }
}
