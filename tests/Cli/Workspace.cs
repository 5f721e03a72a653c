using System.Text.Json;

namespace Certode.Cli.Tests;

/// <summary>A temporary folder, and the command line run inside this process.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("certode-").FullName;

    public string[] Entries => [.. Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName).Order()];

    public static Outcome Run(params string[] arguments) => Run(CancellationToken.None, arguments);

    public static Outcome Run(CancellationToken cancellation, params string[] arguments) =>
        Run([], arguments, cancellation);

    public static Outcome Run(
        Dictionary<string, string> environment,
        string[] arguments,
        CancellationToken cancellation
    )
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        int code = Application.Run(
            arguments,
            new Shell(output, error, showsProgress: false, cancellation) { Variable = environment.GetValueOrDefault }
        );
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public string PathOf(string name) => Path.Join(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);
}
