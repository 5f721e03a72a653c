using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Certode.Adjoint;
using Certode.Arbitrary;

namespace Certode.Runs.Checking;

/// <summary>Proves saved steps again on all threads, a batch at a time, so that memory does not grow with the run.</summary>
internal sealed class Reprover(Request request, CancellationToken token) : IDisposable
{
    private const int StepsPerThread = 64;

    // Another release may not manage a step as long as this one was; it is then cut, at most so many times over.
    private const int MaxHalvings = 4;

    private readonly ConcurrentBag<Marcher> idle = [];

    /// <summary>Each link in order, with the steps that lead from its start to its saved end: usually one, and none if it cannot be proved.</summary>
    public IEnumerable<(Link Link, StepBounds[] Proof)> Prove(IEnumerable<Link> links)
    {
        int threads = Math.Min(request.Threads, 4 * Environment.ProcessorCount);
        foreach (Link[] batch in links.Chunk(StepsPerThread * threads))
        {
            var proofs = new StepBounds[]?[batch.Length];
            try
            {
                Parallel.ForEach(
                    Partitioner.Create(Enumerable.Range(0, batch.Length), EnumerablePartitionerOptions.NoBuffering),
                    new() { MaxDegreeOfParallelism = threads },
                    index => proofs[index] = token.IsCancellationRequested ? null : Prove(batch[index])
                );
            }
            catch (AggregateException failure)
            {
                ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
            }

            // What was proved before a cancellation is still handed on, so that a shard can keep it.
            for (int index = 0; index < batch.Length; index++)
            {
                yield return (batch[index], proofs[index] ?? throw new OperationCanceledException(token));
            }
        }
    }

    public void Dispose()
    {
        foreach (Marcher marcher in idle)
        {
            marcher.Dispose();
        }
    }

    private static StepBounds[] Prove(
        Marcher marcher,
        StepRecipe recipe,
        Rational start,
        Rational end,
        BigFloat[] state,
        BigFloat[]? next,
        int halvings
    )
    {
        if (marcher.Prove(recipe, start, end, state, next) is { } step)
        {
            return [step];
        }

        Rational middle = (start + end).ScaleByPowerOfTwo(-1);
        return
            halvings > 0
            && Prove(marcher, recipe, start, middle, state, null, halvings - 1) is [.., var last] first
            && Prove(marcher, recipe, middle, end, last.Next, next, halvings - 1) is [_, ..] second
            ? [.. first, .. second]
            : [];
    }

    private StepBounds[] Prove(Link link)
    {
        Marcher marcher = idle.TryTake(out Marcher? free)
            ? free
            : new(request.System, request.Options.Family, threads: 1);
        try
        {
            return Prove(
                marcher,
                link.Saved.Recipe,
                link.Saved.Start,
                link.Saved.End,
                link.State,
                link.Saved.Next,
                MaxHalvings
            );
        }
        finally
        {
            idle.Add(marcher);
        }
    }
}
