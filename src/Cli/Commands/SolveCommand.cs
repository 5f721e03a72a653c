using System.CommandLine;
using Certode.Adjoint;
using Certode.Equations;
using Certode.Reports;
using Certode.Runs.Saving;

namespace Certode.Cli;

/// <summary><c>certode solve</c>.</summary>
internal static class SolveCommand
{
    public static Command Create(Shell shell)
    {
        var command = new Command("solve", "Solve a problem, and prove a bound on the error of each value.");
        var common = new CommonOptions();
        Option<string> save = OptionValues.Declare(
            "--save",
            "DIR",
            "Save the run in a new folder as it goes, for resume and verify."
        );
        common.AddTo(command);
        command.Options.Add(common.At);
        var events = new EventOptions();
        events.AddTo(command);
        command.Options.Add(save);
        var goOn = new Option<bool>("--continue")
        {
            Description = "With --save: go on if DIR holds this same run, and refuse if it holds another.",
        };
        command.Options.Add(goOn);
        var twoSided = new Option<bool>("--two-sided")
        {
            Description = "Also enclose the signed error of the computed solution, and of each part of its budget.",
        };
        command.Options.Add(twoSided);
        var sensitivity = new Option<bool>("--sensitivity")
        {
            Description = "Also enclose the derivative of each final value by each initial value and parameter.",
        };
        command.Options.Add(sensitivity);
        var ranges = new RangeOptions();
        ranges.AddTo(command);
        command.SetAction(parsed =>
        {
            Problem problem = common.ReadProblem(parsed);
            SolveOptions options = common.ReadSolveOptions(parsed, problem) with
            {
                TwoSided = parsed.GetValue(twoSided),
                Sensitivity = parsed.GetValue(sensitivity),
            };
            options = events.Apply(options, parsed, problem);
            options = ranges.Read(parsed, options);
            string? folder = parsed.Text(save);
            if (folder is null && parsed.GetValue(goOn))
            {
                throw new UsageException("--continue needs --save DIR, the folder of the run");
            }

            SavedRunOptions.Protect(folder, parsed, common);
            Outputs outputs = common.ReadOutputs(parsed, shell);
            Certificate certificate = shell.WithProgress(progress =>
                folder is null ? Certifier.Solve(problem, options, progress, shell.Cancellation)
                : parsed.GetValue(goOn)
                    ? SavedRuns.SolveOrResume(folder, problem, options, progress, shell.Cancellation)
                : SavedRuns.Solve(folder, problem, options, progress, shell.Cancellation)
            );
            return Write(certificate, outputs, shell);
        });
        return command;
    }

    /// <summary>Writes a certificate wherever it was asked for, and returns the exit code.</summary>
    public static int Write(Certificate certificate, Outputs outputs, Shell shell)
    {
        if (!certificate.IsCertified && outputs.TakesStandardOutput)
        {
            shell.Complain(SolveWording.Status(certificate) + "\n" + SolveWording.Shortfall(certificate));
        }
        else if (outputs.TakesStandardOutput && SolveWording.Undefined(certificate) is { } undefined)
        {
            shell.Complain("warning: " + undefined);
        }

        string? refuted = RangeReport.Refutations(certificate);
        if (refuted is not null && outputs.TakesStandardOutput)
        {
            shell.Complain(refuted);
        }

        int code = certificate.IsCertified ? ExitCode.Success : ExitCode.Partial;
        return outputs.Write(
            refuted is null ? code : ExitCode.Failure,
            table: output => SolveTable.Write(certificate, output, abridged: outputs.WantsData),
            json: output => SolveJson.Write(certificate, output),
            csv: output => SolveCsv.Write(certificate, output),
            page: () => SolvePage.Build(certificate, shell.CommandLine)
        );
    }
}
