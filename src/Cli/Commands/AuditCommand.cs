using System.CommandLine;
using Certode.Equations;
using Certode.Reports;
using Certode.Studies;

namespace Certode.Cli;

/// <summary><c>certode audit</c>.</summary>
internal static class AuditCommand
{
    public static Command Create(Shell shell)
    {
        var command = new Command("audit", "Enclose the true error of each row of another solver's output.");
        if (shell.Arguments.Contains("audit"))
        {
            AddOptions(command, shell);
        }

        return command;
    }

    private static void AddOptions(Command command, Shell shell)
    {
        var common = new CommonOptions();
        var file = new Argument<string>("FILE")
        {
            Description = "The other solver's times and values, as CSV or a table like it.",
        };
        var tolerances = new ToleranceOptions();
        Option<string> columns = OptionValues.Declare(
            "--columns",
            "t,x,-,y",
            "In place of a header: what each column holds, with - for one to skip."
        );
        var check = new Option<bool>("--check")
        {
            Description = "Exit with 1 unless each audited value is proved to be within the tolerance.",
        };
        tolerances.AddTo(command);
        Array.ForEach<Option>([columns, check], command.Options.Add);
        common.To.Description = "Leave out the rows beyond this time.";
        common.Digits.Description =
            "Enclose the exact solution to D digits. Default: enough to resolve each row's error.";
        common.AddTo(command, common.Every);
        command.Arguments.Add(file);
        command.SetAction(parsed =>
        {
            AuditOptions options = tolerances.Read(parsed) with { Reference = common.ReadSolveOptions(parsed) };
            Problem problem = common.ReadProblem(parsed, isCompared: true);
            string path = parsed.GetRequiredValue(file);
            if (path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path))
            {
                throw new UsageException($"unknown option '{path}'");
            }

            Outputs outputs = common.ReadOutputs(parsed, shell, path);
            SolverOutput rows = SolverOutput.FromFile(path, problem, parsed.Text(columns)?.Split(','));
            foreach (string warning in rows.Warnings)
            {
                shell.Complain("warning: " + warning);
            }

            return Write(
                shell.WithProgress(progress => Auditor.Audit(problem, rows, options, progress, shell.Cancellation)),
                parsed.GetValue(check),
                outputs,
                shell
            );
        });
    }

    private static int Write(AuditResult audit, bool isCheck, Outputs outputs, Shell shell)
    {
        bool fails = isCheck && audit.FirstUnreliable is not null;
        if (outputs.TakesStandardOutput && (fails || !audit.IsCertified))
        {
            shell.Complain(fails ? AuditWording.Verdict(audit) : AuditWording.Shortfall(audit));
        }
        else if (outputs.TakesStandardOutput && isCheck && (audit.VariablesLeftOut.Count > 0 || audit.RowsLeftOut > 0))
        {
            shell.Complain(AuditWording.Verdict(audit));
        }

        return outputs.Write(
            fails ? ExitCode.Failure
                : audit.IsCertified ? ExitCode.Success
                : ExitCode.Partial,
            table: output => AuditTable.Write(audit, output),
            json: output => AuditData.WriteJson(audit, output),
            csv: output => AuditData.WriteCsv(audit, output),
            page: () => AuditPage.Build(audit, shell.CommandLine)
        );
    }
}
