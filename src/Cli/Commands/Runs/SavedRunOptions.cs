using System.CommandLine;
using System.CommandLine.Parsing;
using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Reports;
using Certode.Runs;

namespace Certode.Cli;

/// <summary>The argument and options that <c>resume</c> and <c>verify</c> share.</summary>
internal sealed class SavedRunOptions
{
    private readonly CommonOptions common = new();
    private readonly Argument<string> folder = new("DIR") { Description = "The folder of a run, from 'solve --save'." };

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
        SolveOptions run = certificate.Options with { From = certificate.From, Times = null };
        HashSet<Rational> reported = [.. certificate.Points.Select(point => point.Time)];
        string[] missing =
        [
            .. options.TimeFormulas.Where(time =>
                !reported.Contains(run.WithTimes(certificate.Problem, time).To!.Value)
            ),
        ];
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
                common.At,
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
            EveryFormula = parsed.PositiveTime(common.Every),
            TimeFormulas = parsed.Times(common.At),
            Threads = parsed.WholeNumber(common.Threads, 1, SolveOptions.MaxThreads),
            Cancellation = shell.Cancellation,
        };
}
