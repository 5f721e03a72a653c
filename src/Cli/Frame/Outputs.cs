using Certode.Reports;

namespace Certode.Cli;

/// <summary>Where the result of a command goes: files, or standard output in place of the table for people.</summary>
internal sealed class Outputs
{
    private const string StandardOutput = "-";

    private readonly Shell shell;
    private readonly (string Option, string? Path)[] targets;
    private readonly string? figures;

    /// <summary>Checks the paths at once: each can be written, no two are the same, and none is an input.</summary>
    public Outputs(Shell shell, string? json, string? csv, string? report, string? figures, params string[] inputs)
    {
        this.shell = shell;
        targets = [("--json", Normal(json)), ("--csv", Normal(csv)), ("--report", Normal(report))];
        for (int i = 0; i < targets.Length; i++)
        {
            if (targets[i].Path is { } path)
            {
                Check(targets[i].Option, path, targets.AsSpan(0, i), inputs);
            }
        }

        this.figures = figures;
        if (figures is not null)
        {
            CheckFigures(figures, inputs);
        }
    }

    public bool WantsData => targets[0].Path is not null || targets[1].Path is not null;

    public bool WantsReport => targets[2].Path is not null || figures is not null;

    public bool TakesStandardOutput =>
        targets[0].Path == StandardOutput || targets[1].Path == StandardOutput || targets[2].Path == StandardOutput;

    /// <summary>Writes what was asked for. One file that fails does not cost the others, nor the table.</summary>
    /// <returns><paramref name="exitCode"/>, or 1 if something could not be written.</returns>
    public int Write(
        int exitCode,
        Action<TextWriter> table,
        Action<TextWriter> json,
        Action<TextWriter> csv,
        Func<Page> page
    )
    {
        var built = new Lazy<Page>(page);
        bool written =
            TryWrite(targets[0].Path, json)
            & TryWrite(targets[1].Path, csv)
            & TryWrite(TakesStandardOutput ? null : StandardOutput, table)
            & TryWrite(targets[2].Path, output => output.Write(built.Value))
            & (figures is null || TryWriteFigures(figures, built.Value));
        return written ? exitCode : ExitCode.Failure;
    }

    private static string FigurePath(string folder, int number) => Path.Join(folder, $"figure-{number}.svg");

    private static string? Normal(string? path) => path == "/dev/stdout" ? StandardOutput : path;

    private static void Check(
        string option,
        string path,
        ReadOnlySpan<(string Option, string? Path)> earlier,
        string[] inputs
    )
    {
        if (path.Length == 0 || path.StartsWith("--", StringComparison.Ordinal))
        {
            throw new UsageException($"{option} needs a file name, or - for standard output");
        }

        foreach ((string other, string? taken) in earlier)
        {
            if (
                taken is not null
                && path != "/dev/null"
                && (taken == StandardOutput || path == StandardOutput ? taken == path : OutputFile.AreSame(taken, path))
            )
            {
                throw new UsageException(
                    $"{other} and {option} cannot both write to {(path == StandardOutput ? "standard output" : path)}"
                );
            }
        }

        if (path == StandardOutput)
        {
            return;
        }

        foreach (string input in inputs)
        {
            if (File.Exists(input) && OutputFile.AreSame(input, path))
            {
                throw new UsageException($"{option} {path} would overwrite the input {input}; choose another name");
            }
        }

        OutputFile.Check(option, path);
    }

    private void CheckFigures(string folder, string[] inputs)
    {
        if (folder is "" or StandardOutput || folder.StartsWith("--", StringComparison.Ordinal) || File.Exists(folder))
        {
            throw new UsageException($"--figures takes the name of a folder, not '{folder}'");
        }

        // A folder can be made wherever a file of its name can.
        string first = Directory.Exists(folder) ? FigurePath(folder, 1) : Path.TrimEndingDirectorySeparator(folder);
        Check("--figures", first, targets, inputs);
    }

    private bool TryWriteFigures(string folder, Page page)
    {
        IReadOnlyList<string> files = page.ToSvgFigures();
        if (files.Count == 0)
        {
            shell.Complain("warning: this result has no figures");
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            shell.Complain($"cannot make the folder {folder}: {failure.Message}");
            return false;
        }

        return files
            .Index()
            .All(file => TryWrite(FigurePath(folder, file.Index + 1), output => output.Write(file.Item)));
    }

    private bool TryWrite(string? path, Action<TextWriter> write)
    {
        try
        {
            if (path == StandardOutput)
            {
                write(shell.Output);
                shell.Output.Flush();
            }
            else if (path is not null)
            {
                OutputFile.Write(path, write);
            }

            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            shell.Complain(
                $"cannot write {(path == StandardOutput ? "to standard output" : path)}: {failure.Message.Split(" : '")[0]}"
            );
            return false;
        }
    }
}
