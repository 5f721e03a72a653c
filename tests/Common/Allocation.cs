namespace Certode.Tests;

internal static class Allocation
{
    // The runtime now and then charges a thread for work of its own. What the action itself allocates shows in every
    // round.
    public static long WhenWarm(Action action)
    {
        long least = long.MaxValue;
        for (int round = 0; round < 8 && least > 0; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return least;
    }
}
