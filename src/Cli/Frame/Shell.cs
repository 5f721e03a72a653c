using System.Text;
using Certode.Reports;

namespace Certode.Cli;

/// <summary>What a command has of its process: the two streams, the arguments, and the request to stop.</summary>
internal sealed class Shell(TextWriter output, TextWriter error, bool showsProgress, CancellationToken cancellation)
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public TextWriter Output => output;

    public TextWriter Error => error;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Reads an environment variable.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    public IReadOnlyList<string> Arguments { get; set; } = [];

    /// <summary>The command as typed, quoted for a shell.</summary>
    public string CommandLine => ShellWords.Join(Arguments.Prepend("certode"));

    public static Shell ForConsole(CancellationToken cancellation)
    {
        // Console.Out flushes at every call, but a Windows console needs its code page.
        TextWriter output =
            OperatingSystem.IsWindows() && !Console.IsOutputRedirected
                ? Console.Out
                : new StreamWriter(Console.OpenStandardOutput(), Utf8, bufferSize: 1 << 14);
        return new Shell(
            output,
            Console.Error,
            !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
            cancellation
        );
    }

    /// <summary>
    /// Writes a message to standard error. It may quote a user's file, so control characters are replaced.
    /// </summary>
    public void Complain(string message) =>
        Error.WriteLine("certode: " + Html.Printable(message.ReplaceLineEndings("\n")));

    /// <summary>Runs the work, with a bar on standard error if that is a terminal and the work takes a while.</summary>
    public T WithProgress<T>(Func<ProgressBar?, T> work)
    {
        using ProgressBar? bar = showsProgress ? new ProgressBar(Error) : null;
        return work(bar);
    }
}
