using System.CommandLine;
using System.CommandLine.Parsing;
using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Reports;
using Certode.Runs;

namespace Certode.Cli;

/// <summary>The argument and options that <c>resume</c> and <c>verify</c> share.</summary>
internal sealed class SavedRunOptions
{
    private readonly CommonOptions common = new();
    private readonly Argument<string> folder = new("DIR") { Description = "The folder of a run, from 'solve --save'." };

    private readonly Option<string[]> at = new("--at")
    {
        HelpName = "T",
        Description = "Also report this time, or these with commas between. Repeatable.",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>The files of a run that no output may replace, whether or not they exist yet.</summary>
    public static void Protect(string? folder, ParseResult parsed, CommonOptions common)
    {
        foreach (Option<string> option in folder is null or "" ? [] : new[] { common.Json, common.Csv, common.Report })
        {
            if (
                parsed.Text(option) is { Length: > 0 } path
                && Path.GetFileName(path) is var name
                && RunFolder.IsOwnFile(name)
                && OutputFile.AreSame(path, Path.Join(folder, name))
            )
            {
                throw new UsageException(
                    $"{option.Name} {path} would overwrite a file of the run; choose another name"
                );
            }
        }
    }

    /// <summary>A partial result lacks the times that lie beyond it.</summary>
    public static void WarnOfTimesNotReached(RunOptions options, Certificate certificate, Shell shell)
    {
        Rational[] missing = [.. options.Times.Except(certificate.Points.Select(point => point.Time))];
        if (missing.Length > 0)
        {
            shell.Complain(
                $"warning: this result lacks {NumberText.Count(missing.Length, "time")} of --at, such as t = {missing[0]}"
            );
        }
    }

    public void AddTo(Command command)
    {
        command.Arguments.Add(folder);
        foreach (
            Option option in new Option[]
            {
                common.Every,
                at,
                common.Threads,
                common.Json,
                common.Csv,
                common.Report,
                common.Figures,
            }
        )
        {
            command.Options.Add(option);
        }
    }

    public string ReadFolder(ParseResult parsed) =>
        parsed.GetValue(folder) is { } name
        && (!name.StartsWith("--", StringComparison.Ordinal) || Directory.Exists(name))
            ? name
            : throw new UsageException($"unknown option '{parsed.GetValue(folder)}'");

    public Outputs ReadOutputs(ParseResult parsed, Shell shell)
    {
        Protect(ReadFolder(parsed), parsed, common);
        return common.ReadOutputs(parsed, shell);
    }

    public RunOptions Read(ParseResult parsed, Shell shell) =>
        new()
        {
            Every = parsed.PositiveNumber(common.Every),
            Times =
            [
                .. (parsed.GetResult(at)?.Tokens ?? [])
                    .SelectMany((Token token) => token.Value.Split(','))
                    .Select(Time),
            ],
            Threads = parsed.WholeNumber(common.Threads, 1, SolveOptions.MaxThreads),
            Cancellation = shell.Cancellation,
        };

    private static Rational Time(string text) =>
        Rational.Read(text, out Rational time) is { } cause
            ? throw new UsageException($"--at: '{text}' is not a number: {cause}")
            : time;
}
