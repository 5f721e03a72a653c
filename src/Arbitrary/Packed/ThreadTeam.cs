using System.Runtime.ExceptionServices;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// A parallel loop for jobs of a few microseconds, which the thread pool is too slow to start. The caller takes
/// items too, and never waits for a worker that has not begun one.
/// </summary>
internal sealed class ThreadTeam(int threads) : IDisposable
{
    // A step has too few blocks of rows to occupy more.
    private const int MaxThreads = 8;
    private const int SpinsBeforeSleep = 20_000;

    private readonly object gate = new();
    private readonly int workers = Math.Min(Math.Min(threads, MaxThreads), Environment.ProcessorCount) - 1;
    private Action<int>? body;
    private ExceptionDispatchInfo? failure;
    private int untaken;
    private int unfinished;
    private int sleepers;
    private bool started;
    private volatile bool disposed;

    /// <summary>
    /// Runs the body for each index below the count; on this thread alone unless it is worth sharing.
    /// </summary>
    public void For(int count, Action<int> body, bool share)
    {
        if (!share || workers < 1 || count < 2)
        {
            for (int i = 0; i < count; i++)
                body(i);
            return;
        }

        for (int i = 0; !started && i < workers; i++)
            new Thread(Work) { IsBackground = true }.Start();
        (started, this.body, unfinished) = (true, body, count);
        Interlocked.Exchange(ref untaken, count);
        if (Volatile.Read(ref sleepers) > 0)
            Wake();
        TakeItems();
        for (int spins = 0; Volatile.Read(ref unfinished) > 0; spins++)
        {
            if (spins < SpinsBeforeSleep)
                Thread.SpinWait(1);
            else
                Thread.Yield();
        }

        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    public void Dispose()
    {
        disposed = true;
        Wake();
    }

    private void Wake()
    {
        lock (gate)
            Monitor.PulseAll(gate);
    }

    private void TakeItems()
    {
        for (int left; (left = Volatile.Read(ref untaken)) > 0; )
        {
            if (Interlocked.CompareExchange(ref untaken, left - 1, left) != left)
                continue;
            try
            {
                body!(left - 1);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Decrement(ref unfinished);
        }
    }

    private void Work()
    {
        for (int spins = 0; !disposed; spins++)
        {
            if (Volatile.Read(ref untaken) > 0)
            {
                TakeItems();
                spins = 0;
            }
            else if (spins < SpinsBeforeSleep)
            {
                Thread.SpinWait(1);
            }
            else
            {
                Sleep();
                spins = 0;
            }
        }
    }

    private void Sleep()
    {
        lock (gate)
        {
            Interlocked.Increment(ref sleepers);
            if (Volatile.Read(ref untaken) == 0 && !disposed)
                Monitor.Wait(gate);
            Interlocked.Decrement(ref sleepers);
        }
    }
}
