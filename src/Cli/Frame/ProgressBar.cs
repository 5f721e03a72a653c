using System.Globalization;
using System.Runtime.CompilerServices;
using Certode.Adjoint;
using Spectre.Console;

namespace Certode.Cli;

/// <summary>
/// A progress bar, drawn by a thread of its own. A short run never shows it, and so never loads Spectre.
/// </summary>
internal sealed class ProgressBar : IProgress<SolveProgress>, IDisposable
{
    private const int DelayMilliseconds = 600;
    private const int RefreshMilliseconds = 100;

    private readonly ManualResetEventSlim finished = new();
    private readonly Thread painter;
    private volatile Position position = new(0, () => "starting");

    public ProgressBar(TextWriter terminal)
    {
        painter = new Thread(() =>
        {
            if (!finished.Wait(DelayMilliseconds))
            {
                Paint(terminal);
            }
        })
        {
            IsBackground = true,
        };
        painter.Start();
    }

    /// <summary>Cheap, and safe from any thread: the text is made only when it is drawn.</summary>
    public void Show(double fraction, Func<string> describe) => position = new Position(fraction, describe);

    public void Report(SolveProgress value) =>
        Show(value.Fraction, () =>
            $"{value.Stage}, t = {value.Time.ToDouble().ToString("G6", CultureInfo.InvariantCulture)}"
        );

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Paint(TextWriter terminal)
    {
        // Left to itself, Spectre judges by standard output, which is often a file.
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(terminal),
                Ansi = OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
            }
        );
        try
        {
            console
                .Progress()
                .AutoRefresh(false)
                .AutoClear(true)
                .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn())
                .Start(context =>
                {
                    ProgressTask task = context.AddTask("starting", maxValue: 1);
                    do
                    {
                        Position now = position;
                        task.Value = now.Fraction > 0 ? Math.Min(now.Fraction, 0.994) : 0;
                        task.Description = Markup.Escape(now.Describe());
                        context.Refresh();
                    } while (!finished.Wait(RefreshMilliseconds));
                });
        }
        catch (IOException)
        {
            // The terminal has gone; the run and its files are worth more than the bar.
        }
    }

    private sealed record Position(double Fraction, Func<string> Describe);
}
