using System.CommandLine;
using Certode.Reports;
using Certode.Studies;

namespace Certode.Cli;

/// <summary><c>certode reproduce</c>: the paper's figures, tables and claims, beside our values.</summary>
internal static class ReproduceCommand
{
    private static readonly (string Name, Action<Reproduction, TextWriter> Write)[] SavedFiles =
    [
        ("paper.md", PaperWriter.WriteMarkdown),
        ("paper.json", PaperWriter.WriteJson),
        ("paper.csv", PaperWriter.WriteCsv),
        ("paper.html", PaperWriter.WriteHtml),
    ];

    public static Command Create(Shell shell)
    {
        var command = new Command("reproduce", "The paper's figures, tables and claims, beside our values.");
        if (shell.Arguments.Contains("reproduce"))
        {
            AddOptions(command, shell);
        }

        return command;
    }

    private static void AddOptions(Command command, Shell shell)
    {
        var common = new CommonOptions();
        var full = new Option<bool>("--full")
        {
            Description = "Run at the paper's own scale. The default is a reduced run of a few minutes.",
        };
        Option<string> save = OptionValues.Declare(
            "--save",
            "DIR",
            "After each part, write the table so far and that part's data into this new or empty folder."
        );
        Array.ForEach<Option>(
            [full, save, common.Threads, common.Json, common.Csv, common.Report, common.Figures],
            command.Options.Add
        );
        command.SetAction(parsed =>
        {
            int? threads = parsed.WholeNumber(common.Threads, 1, 1024);
            Outputs outputs = common.ReadOutputs(parsed, shell);
            string? folder = parsed.Text(save) is { } path ? Prepare(path) : null;
            Reproduction result = shell.WithProgress(bar =>
                RunParts(
                    Reproduction.Run(parsed.GetValue(full), threads, StudyProgressBar.For(bar), shell.Cancellation),
                    folder,
                    shell
                )
            );
            return outputs.Write(
                result.IsComplete ? ExitCode.Success : ExitCode.Partial,
                output => PaperWriter.WriteText(result, output),
                output => PaperWriter.WriteJson(result, output),
                output => PaperWriter.WriteCsv(result, output),
                () => PaperWriter.BuildPage(result)
            );
        });
    }

    private static string Prepare(string folder)
    {
        if (
            folder.Length == 0
            || folder.StartsWith("--", StringComparison.Ordinal)
            || File.Exists(folder)
            || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        )
        {
            throw new UsageException($"--save takes a new or empty folder, not '{folder}'");
        }

        Directory.CreateDirectory(folder);
        OutputFile.Check("--save", Path.Join(folder, SavedFiles[0].Name));
        return folder;
    }

    /// <summary>An interruption keeps the parts that were finished.</summary>
    private static Reproduction RunParts(IEnumerable<Reproduction> parts, string? folder, Shell shell)
    {
        Reproduction? known = null;
        try
        {
            foreach (Reproduction part in parts)
            {
                known = part;
                if (folder is not null)
                {
                    Save(part, folder, shell);
                }
            }
        }
        catch (OperationCanceledException) when (known is not null)
        {
            shell.Complain("interrupted; the parts that were finished follow");
        }

        return known!;
    }

    private static void Save(Reproduction known, string folder, Shell shell)
    {
        (string Name, Study? Study)[] studies =
        [
            ("stability", known.Stability),
            ("stepsize-cg1", known.FirstDegree),
            ("stepsize-cg1-early", known.FirstDegreeEarly),
            ("stepsize", known.StepSize),
            ("computability", known.Computability),
            ("convergence", known.Convergence),
        ];
        try
        {
            Array.ForEach(SavedFiles, file =>
                OutputFile.Write(Path.Join(folder, file.Name), output => file.Write(known, output))
            );
            foreach ((string name, Study? study) in studies.Where(part => part.Study is not null))
            {
                OutputFile.Write(Path.Join(folder, name + ".json"), output => StudyWriter.WriteJson(study!, output));
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The run is worth more than its copy, and the final outputs may lie elsewhere.
            shell.Complain($"cannot save to {folder}: {failure.Message}");
        }
    }
}
