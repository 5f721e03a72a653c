using System.CommandLine;
using Certode.Adjoint;
using Certode.Dynamics;
using Certode.Equations;
using Certode.Reports;

namespace Certode.Cli;

/// <summary><c>certode orbit</c> and <c>certode equilibrium</c>.</summary>
internal static class InvariantCommands
{
    public static Command Orbit(Shell shell)
    {
        var command = new Command(
            "orbit",
            "Prove a periodic orbit and its stability, from the initial values as a guess."
        );
        var common = new CommonOptions();
        Option<string> section = OptionValues.Declare(
            "--section",
            "CONDITION",
            "Report the orbit where this becomes true, such as \"z > 27\". Default: one is chosen."
        );
        Option<string> period = OptionValues.Declare(
            "--period",
            "P",
            "A guess of the period; or, where the equations hold t, their exact period, such as 2*pi/w."
        );
        command.Options.Add(section);
        command.Options.Add(period);
        common.AddTo(command, except: OptionsOfARun(common));
        command.SetAction(parsed =>
        {
            Problem problem = common.ReadProblem(parsed);
            SolveOptions shared = common.ReadSolveOptions(parsed, problem);
            OrbitOptions options = new()
            {
                Section = parsed.Text(section),
                Period = parsed.Text(period),
                From = shared.From,
                Digits = shared.Digits ?? SolveOptions.DefaultDigits,
                Threads = shared.Threads,
            };

            Outputs outputs = common.ReadOutputs(parsed, shell);
            Outcome<PeriodicOrbit> outcome = shell.WithProgress(progress =>
                Prover.Orbit(problem, options, progress, shell.Cancellation)
            );
            return Write(InvariantView.Of(outcome), outputs, shell);
        });
        return command;
    }

    public static Command Equilibrium(Shell shell)
    {
        var command = new Command(
            "equilibrium",
            "Prove an equilibrium and its stability, from the initial values as a guess."
        );
        var common = new CommonOptions();
        common.AddTo(command, except: [common.From, .. OptionsOfARun(common)]);
        command.SetAction(parsed =>
        {
            Problem problem = common.ReadProblem(parsed);
            int digits = common.ReadSolveOptions(parsed, problem).Digits ?? SolveOptions.DefaultDigits;

            Outputs outputs = common.ReadOutputs(parsed, shell);
            return Write(InvariantView.Of(Prover.Equilibrium(problem, digits, shell.Cancellation)), outputs, shell);
        });
        return command;
    }

    private static Option[] OptionsOfARun(CommonOptions common) =>
        [common.To, common.Every, common.Precision, common.Method, common.Degree, common.Quadrature, common.Step];

    private static int Write(InvariantView view, Outputs outputs, Shell shell)
    {
        if (!view.IsCertified && outputs.TakesStandardOutput)
        {
            shell.Complain(view.Status + "\n" + InvariantText.Shortfall(view));
        }

        return outputs.Write(
            view.IsCertified ? ExitCode.Success : ExitCode.Partial,
            table: output => InvariantText.WriteTable(view, output),
            json: output => InvariantText.WriteJson(view, output),
            csv: output => InvariantText.WriteCsv(view, output),
            page: () => InvariantPage.Build(view, shell.CommandLine)
        );
    }
}
