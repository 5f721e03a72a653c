using System.Runtime.ExceptionServices;

namespace Certode.Adjoint.Search.Sensitivities;

/// <summary>Shares threads among independent solves.</summary>
internal static class SideBySide
{
    /// <summary>The result of each solve, which is given its number and its own share of the threads.</summary>
    public static T[] Run<T>(int count, int threads, Func<int, int, T> solve)
    {
        var results = new T[count];
        int workers = Math.Clamp(Math.Min(count, Environment.ProcessorCount), 1, threads);
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = workers }, index =>
                results[index] = solve(index, threads / workers)
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
