using System.Runtime.ExceptionServices;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// A parallel loop for jobs of a few microseconds, which the thread pool is too slow to start. The caller takes
/// items too, and never waits for a worker that has not begun one. A worker may also run one errand at a time.
/// </summary>
internal sealed class ThreadTeam(int threads) : IDisposable
{
    // A step has too few blocks of rows to occupy more.
    private const int MaxThreads = 8;

    // A waiting thread soon yields its turns, since on a busy machine the one that it waits for may need its core.
    private const int SpinsBeforeYield = 200;
    private const int SpinsBeforeSleep = 3_000;

    private readonly object gate = new();
    private readonly int workers = Math.Min(Math.Min(threads, MaxThreads), Environment.ProcessorCount) - 1;
    private Action<int>? body;
    private ExceptionDispatchInfo? failure;
    private Errand? errand;
    private int isLooping;
    private int untaken;
    private int unfinished;
    private int sleepers;
    private bool started;
    private volatile bool disposed;

    public bool HasWorkers => workers > 0;

    /// <summary>
    /// Runs the body for each index below the count; on this thread alone unless it is worth sharing, and no other
    /// thread is sharing a loop.
    /// </summary>
    public void For(int count, Action<int> body, bool share)
    {
        if (!share || !HasWorkers || count < 2 || Interlocked.Exchange(ref isLooping, 1) == 1)
        {
            for (int i = 0; i < count; i++)
                body(i);
            return;
        }

        (this.body, unfinished) = (body, count);
        Interlocked.Exchange(ref untaken, count);
        CallWorkers();
        TakeItems();
        for (int spins = 0; Volatile.Read(ref unfinished) > 0; spins++)
            Pause(spins);

        ExceptionDispatchInfo? failed = Interlocked.Exchange(ref failure, null);
        Volatile.Write(ref isLooping, 0);
        failed?.Throw();
    }

    /// <summary>Offers an errand to the workers, in place of any that they have not begun.</summary>
    public void Send(Errand next)
    {
        Interlocked.Exchange(ref errand, next);
        CallWorkers();
    }

    /// <summary>Withdraws an errand that has not begun, and otherwise helps with its loops. True if it was done.</summary>
    public bool TryCollect(Errand sent)
    {
        sent.Withdraw();
        for (int spins = 0; sent.IsRunning; spins++)
        {
            spins = Volatile.Read(ref untaken) > 0 ? 0 : spins;
            TakeItems();
            Pause(spins);
        }

        return sent.IsDone;
    }

    public void Dispose()
    {
        disposed = true;
        Wake();
    }

    /// <summary>Lets a moment pass, in a wait that has taken so many.</summary>
    private static void Pause(int spins)
    {
        if (spins < SpinsBeforeYield)
            Thread.SpinWait(1);
        else
            Thread.Yield();
    }

    private void CallWorkers()
    {
        if (!started)
        {
            started = true;
            for (int i = 0; i < workers; i++)
                new Thread(Work) { IsBackground = true }.Start();
        }

        if (Volatile.Read(ref sleepers) > 0)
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
            if (Volatile.Read(ref errand) is not null)
            {
                Interlocked.Exchange(ref errand, null)?.Run();
                spins = 0;
            }
            else if (Volatile.Read(ref untaken) > 0)
            {
                TakeItems();
                spins = 0;
            }
            else if (spins < SpinsBeforeSleep)
            {
                Pause(spins);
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
            if (Volatile.Read(ref untaken) == 0 && Volatile.Read(ref errand) is null && !disposed)
                Monitor.Wait(gate);
            Interlocked.Decrement(ref sleepers);
        }
    }
}
