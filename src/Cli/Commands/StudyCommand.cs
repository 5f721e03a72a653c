using System.CommandLine;
using System.Globalization;
using Certode.Adjoint;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Reports;
using Certode.Studies;
using static Certode.Cli.OptionValues;

namespace Certode.Cli;

/// <summary><c>certode study</c>: the paper's four experiments, for any problem.</summary>
internal sealed class StudyCommand
{
    private const int MaxListLength = 100;

    private readonly CommonOptions common = new();
    private readonly Option<string> degrees = Declare(
        "--degree",
        "Q,Q,...",
        "The degrees to compare, as a list or as FROM:STEP:TO."
    );
    private readonly Option<string> precisions = Declare(
        "--precision",
        "P,P,...",
        "The numbers of digits whose horizons are wanted, as a list or as FROM:STEP:TO."
    );
    private readonly Option<string> tolerance = Declare(
        "--tolerance",
        "E",
        "The maximum-norm error that ends a horizon."
    );
    private readonly Option<string> horizon = Declare(
        "--horizon",
        "T",
        "Also find the digits that reach this time. Default: the end time."
    );
    private readonly Option<string> effort = Declare(
        "--effort",
        "X",
        "Scales the work on each degree in doubles, and so how short the steps get. Default: 1."
    );

    private delegate Study Runner(
        Problem problem,
        StudyOptions options,
        IProgress<StudyProgress>? progress,
        CancellationToken token
    );

    public static Command Create(Shell shell)
    {
        var command = new Command("study", "The paper's four experiments, for any problem.");

        // Four more sets of options would slow down every other command's start.
        if (shell.Arguments.Contains("study"))
        {
            new StudyCommand().AddStudies(command, shell);
        }

        return command;
    }

    private static int[]? ReadList(ParseResult parsed, Option<string> option, int least, int most)
    {
        if (parsed.Text(option) is not { } text)
        {
            return null;
        }

        int[] list =
        [
            .. text.Split(',')
                .SelectMany(item =>
                    item.Split(':').Select(Whole).ToArray() switch
                    {
                        [int one] => [one],
                        [int first, int last] when first <= last => Enumerable.Range(first, last - first + 1),
                        [int first, int step and > 0, int last] when first <= last => Enumerable
                            .Range(0, ((last - first) / step) + 1)
                            .Select(k => first + (k * step)),
                        _ => throw Refusal(),
                    }
                ),
        ];
        return list.Min() < least ? throw Refusal()
            : list.Length > MaxListLength
                ? throw new UsageException($"{option.Name} takes at most {MaxListLength} numbers")
            : list;

        int Whole(string word) =>
            int.TryParse(word.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) && value <= most
                ? value
                : throw Refusal();
        UsageException Refusal() =>
            new($"{option.Name} takes whole numbers from {least} to {most}, such as 4,6,8 or 4:2:8, not '{text}'");
    }

    private void AddStudies(Command parent, Shell shell)
    {
        Add(
            "stability",
            "The stability factors as functions of the end time, their growth, and the Lipschitz constant.",
            StabilityStudy.Run,
            common.Every,
            common.Precision
        );
        Add(
            "convergence",
            "How long each degree agrees with the next, beside its certified horizon.",
            ConvergenceStudy.Run,
            degrees,
            common.Step,
            common.Precision,
            tolerance
        );
        Add(
            "stepsize",
            "The error against the step in plain doubles, with the slopes of discretisation and round-off.",
            StepSizeStudy.Run,
            degrees,
            effort
        );
        Add(
            "computability",
            "How far so many digits reach: a fitted model, checked against certified horizons.",
            ComputabilityStudy.Run,
            precisions,
            horizon,
            tolerance,
            degrees,
            effort
        );

        void Add(string name, string description, Runner run, params Option[] own)
        {
            var command = new Command(name, description);
            Array.ForEach(own, command.Options.Add);
            common.AddTo(command, common.Every, common.Digits, common.Precision, common.Degree, common.Step);
            command.SetAction(parsed => Run(parsed, shell, run));
            parent.Subcommands.Add(command);
        }
    }

    private int Run(ParseResult parsed, Shell shell, Runner run)
    {
        SolveOptions shared = common.ReadSolveOptions(parsed);
        var options = new StudyOptions
        {
            From = shared.From,
            To = shared.To,
            Every = shared.Every,
            Family = shared.Family,
            Step = shared.Step,
            Precision = shared.Precision,
            Threads = shared.Threads,
            Degrees = ReadList(parsed, degrees, Method.MinDegree(shared.Family), Method.MaxDegree),
            Precisions = ReadList(parsed, precisions, 2, SolveOptions.MaxDigits),
            Tolerance = parsed.PositiveNumber(tolerance),
            Horizon = parsed.Number(horizon),
            Effort = parsed.PositiveNumber(effort)?.ToDouble() ?? 1,
        };
        Problem problem = common.ReadProblem(parsed);
        Outputs outputs = common.ReadOutputs(parsed, shell);
        Study study;
        try
        {
            study = shell.WithProgress(bar => run(problem, options, StudyProgressBar.For(bar), shell.Cancellation));
        }
        catch (ArgumentException refusal) when (refusal.GetType() == typeof(ArgumentException))
        {
            throw new UsageException(refusal.Message);
        }

        return outputs.Write(
            study.Reason is null ? ExitCode.Success : ExitCode.Partial,
            output => StudyWriter.WriteText(study, output),
            output => StudyWriter.WriteJson(study, output),
            output => StudyWriter.WriteCsv(study, output),
            () => StudyWriter.BuildPage(study, shell.CommandLine)
        );
    }
}
