using System.CommandLine;
using System.CommandLine.Parsing;
using Certode.Adjoint;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Reports;
using static Certode.Cli.OptionValues;

namespace Certode.Cli;

/// <summary>
/// The argument and options that commands share. Each command makes its own, and adds those that make sense for it.
/// </summary>
internal sealed class CommonOptions
{
    public Argument<string> ProblemName { get; } =
        new("PROBLEM") { Description = "A .ode file, or a built-in example such as lorenz." };

    public Option<string> From { get; } = Declare("--from", "T0", "The start time. Default: the file's t0, or 0.");

    public Option<string> To { get; } =
        Declare("--to", "T", "The end time; before T0 runs backward. Default: the file's t0 + total.");

    public Option<string> Every { get; } = Declare("--every", "DT", "Also report each multiple of DT after T0.");

    public Option<string[]> At { get; } =
        DeclareList("--at", "T", "Also report this time, or these with commas between. Repeatable.");

    public Option<string> Digits { get; } =
        Declare("--digits", "D", "Prove D significant digits of each reported value. Default: 15.");

    public Option<string> Precision { get; } =
        Declare(
            "--precision",
            "P",
            "Instead of --digits: keep P decimal digits at every step, and prove whatever that gives."
        );

    public Option<string> Method { get; } =
        Declare("--method", "cg|dg", "Continuous or discontinuous Galerkin. Default: cg.");

    public Option<string> Degree { get; } = Declare("--degree", "Q", "Fix the polynomial degree.");

    public Option<string> Quadrature { get; } =
        Declare("--quadrature", "gauss|lobatto", "The quadrature of cG. Default: gauss.");

    public Option<string> Step { get; } = Declare("--step", "H", "Fix the length of the steps.");

    public Option<string[]> Set { get; } =
        new("--set")
        {
            HelpName = "NAME=VALUE",
            Description = "A parameter or initial value: 28, 8/3, 1e-3, 1+/-1e-6. Repeatable.",
            Arity = ArgumentArity.OneOrMore,
        };

    public Option<string> Threads { get; } = Declare("--threads", "N", "Default: all cores.");

    public Option<string> Json { get; } = Declare("--json", "PATH", "Write the result as JSON; - is standard output.");

    public Option<string> Csv { get; } = Declare("--csv", "PATH", "Write the result as CSV; - is standard output.");

    public Option<string> Report { get; } =
        Declare("--report", "PATH", "Write a self-contained HTML page; - is standard output.");

    public Option<string> Figures { get; } =
        Declare("--figures", "DIR", "Write each figure of the page as an SVG file in this folder.");

    /// <summary>Adds PROBLEM and every option but those named.</summary>
    public void AddTo(Command command, params ReadOnlySpan<Option> except)
    {
        command.Arguments.Add(ProblemName);
        Option[] all =
        [
            From,
            To,
            Every,
            Digits,
            Precision,
            Method,
            Degree,
            Quadrature,
            Step,
            Set,
            Threads,
            Json,
            Csv,
            Report,
            Figures,
        ];
        foreach (Option option in all)
        {
            if (!except.Contains(option))
            {
                command.Options.Add(option);
            }
        }
    }

    /// <summary>
    /// The file or example, with each <c>--set</c> applied. The reader's warnings go to standard error.
    /// </summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="isCompared">
    /// Whether another program has solved it, so that it matters how XPPAUT reads even an example.
    /// </param>
    public Problem ReadProblem(ParseResult parsed, bool isCompared = false)
    {
        void Warn(IEnumerable<string> warnings)
        {
            foreach (string warning in warnings)
            {
                parsed.InvocationConfiguration.Error.WriteLine("certode: warning: " + Html.Printable(warning));
            }
        }

        string name = ProblemText(parsed)!;
        Problem problem = Load(name);
        Warn(problem.Warnings);
        foreach (Token setting in parsed.GetResult(Set)?.Tokens ?? [])
        {
            problem = Apply(problem, setting.Value);
        }

        Warn(isCompared || File.Exists(name) ? problem.DifferencesFromXppaut() : []);
        return problem;
    }

    /// <summary>The solver's options. Those that the command lacks keep their defaults.</summary>
    public SolveOptions ReadSolveOptions(ParseResult parsed) =>
        ReadAllButTimes(parsed) with
        {
            To = parsed.Number(To),
            Every = parsed.PositiveNumber(Every),
        };

    /// <summary>The same for a command that has <c>--at</c>, and whose times may be formulas.</summary>
    public SolveOptions ReadSolveOptions(ParseResult parsed, Problem problem) =>
        ReadAllButTimes(parsed).WithTimes(problem, parsed.Time(To), parsed.PositiveTime(Every), parsed.Times(At));

    private SolveOptions ReadAllButTimes(ParseResult parsed)
    {
        if (parsed.Text(Digits) is not null && parsed.Text(Precision) is not null)
        {
            throw new UsageException(
                "give --digits or --precision, not both: the first asks for a result, the second fixes the arithmetic"
            );
        }

        MethodFamily family = ReadFamily(parsed);
        return new SolveOptions
        {
            From = parsed.Number(From),
            Digits = parsed.WholeNumber(Digits, 1, SolveOptions.MaxDigits),
            Precision = parsed.WholeNumber(Precision, 1, SolveOptions.MaxDigits),
            Family = family,
            Degree = parsed.WholeNumber(Degree, Galerkin.Method.MinDegree(family), Galerkin.Method.MaxDegree),
            Step = parsed.PositiveNumber(Step),
            Threads = parsed.WholeNumber(Threads, 1, SolveOptions.MaxThreads),
        };
    }

    /// <summary>
    /// Checks the output paths. Neither PROBLEM nor any of <paramref name="otherInputs"/> may be overwritten.
    /// </summary>
    public Outputs ReadOutputs(ParseResult parsed, Shell shell, params string[] otherInputs) =>
        new(
            shell,
            parsed.Text(Json),
            parsed.Text(Csv),
            parsed.Text(Report),
            parsed.Text(Figures),
            ProblemText(parsed) is { } name ? [name, .. otherInputs] : otherInputs
        );

    private static Problem Load(string name)
    {
        if (name.StartsWith("--", StringComparison.Ordinal) && !File.Exists(name))
        {
            throw new UsageException($"unknown option '{name}'");
        }

        if (File.Exists(name))
        {
            return Problem.FromFile(name);
        }

        foreach (string example in Problem.ExampleNames)
        {
            if (example.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return Problem.Example(example);
            }
        }

        throw new UsageException(
            Directory.Exists(name) ? $"{name} is a folder, not a .ode file"
            : File.Exists(name + ".ode") ? $"{name}: no such file; did you mean {name}.ode?"
            : $"{(name.Length > 0 ? name : "''")}: no such file, and no built-in example of that name. The examples are {string.Join(", ", Problem.ExampleNames)}."
        );
    }

    private static Problem Apply(Problem problem, string setting)
    {
        int equals = setting.IndexOf('=');
        if (equals <= 0)
        {
            throw new UsageException($"--set takes NAME=VALUE, such as r=28, not '{setting}'");
        }

        try
        {
            return problem.With(setting[..equals].Trim(), setting[(equals + 1)..]);
        }
        catch (ProblemException failure)
        {
            throw new UsageException($"--set {setting}: {failure.Cause}");
        }
    }

    private string? ProblemText(ParseResult parsed) =>
        parsed.GetResult(ProblemName) is { Tokens: [var token] } ? token.Value : null;

    private MethodFamily ReadFamily(ParseResult parsed) =>
        (parsed.Choice(Method, "cg", "dg"), parsed.Choice(Quadrature, "gauss", "lobatto")) switch
        {
            ("dg", null) => MethodFamily.Discontinuous,
            ("dg", _) => throw new UsageException("--quadrature applies to --method cg; dG always uses Radau nodes"),
            (_, "lobatto") => MethodFamily.ContinuousLobatto,
            _ => MethodFamily.ContinuousGauss,
        };
}
