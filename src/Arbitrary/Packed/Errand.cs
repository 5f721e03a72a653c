namespace Certode.Arbitrary.Packed;

/// <summary>Work that a <see cref="ThreadTeam"/> may do ahead of its caller, who must be able to do without it.</summary>
internal sealed class Errand(Action work)
{
    private const int Waiting = 0;
    private const int Running = 1;
    private const int Done = 2;
    private const int Dropped = 3;

    private int state = Waiting;

    /// <summary>Withdraws the work if it has not begun, and otherwise waits for it. True if it was done.</summary>
    public bool TryCollect()
    {
        Interlocked.CompareExchange(ref state, Dropped, Waiting);
        for (int spins = 0; Volatile.Read(ref state) == Running; spins++)
            ThreadTeam.Pause(spins);

        return state == Done;
    }

    internal void Run()
    {
        if (Interlocked.CompareExchange(ref state, Running, Waiting) != Waiting)
            return;
        try
        {
            work();
            Volatile.Write(ref state, Done);
        }
        catch (Exception)
        {
            // The caller does the work again if it needs it, and then meets the same exception.
            Volatile.Write(ref state, Dropped);
        }
    }
}
