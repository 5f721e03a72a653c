using System.Runtime.InteropServices;

namespace Certode.Cli;

/// <summary>
/// Turns Ctrl-C and SIGTERM into cancellation, so that the result so far is written. A second one ends the process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // Tools such as timeout signal the process and then its group, which is one request.
    private const long RepeatMilliseconds = 1000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;
    private long firstSignal;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
    }

    public CancellationToken Token => source.Token;

    // The source has no timer or handle to free, and a signal may still be on its way to it.
    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        long now = Environment.TickCount64;
        long first = Interlocked.CompareExchange(ref firstSignal, now, 0);
        context.Cancel = first == 0 || now - first < RepeatMilliseconds;
        source.Cancel();
        if (first == 0)
        {
            _ = ExplainDelay();
        }
    }

    // The work stops at once, but bounding and writing a long run's result so far takes time that grows with the run.
    private static async Task ExplainDelay()
    {
        await Task.Delay(TimeSpan.FromMilliseconds(RepeatMilliseconds)).ConfigureAwait(false);
        await Console
            .Error.WriteLineAsync(
                "certode: stopped, and now finishing the result so far; interrupt again to quit without it"
            )
            .ConfigureAwait(false);
    }
}
