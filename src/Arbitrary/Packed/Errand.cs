namespace Certode.Arbitrary.Packed;

/// <summary>Work that a <see cref="ThreadTeam"/> may do ahead of its caller, who must be able to do without it.</summary>
internal sealed class Errand(Action work)
{
    private const int Waiting = 0;
    private const int Running = 1;
    private const int Done = 2;
    private const int Dropped = 3;

    private int state = Waiting;

    public bool IsRunning => Volatile.Read(ref state) == Running;

    public bool IsDone => Volatile.Read(ref state) == Done;

    /// <summary>Drops the work unless it has begun.</summary>
    public void Withdraw() => Interlocked.CompareExchange(ref state, Dropped, Waiting);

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
