using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;

namespace Certode.Runs.Checking;

/// <summary>
/// Proves saved steps again on all threads, a batch at a time, so that memory does not grow with the run.
/// </summary>
internal sealed class Reprover(Request request, CancellationToken token) : IDisposable
{
    private const int StepsPerThread = 64;

    // Another release may not manage a step as long as this one was; it is then cut, at most so many times over.
    private const int MaxHalvings = 4;

    private readonly ConcurrentBag<StepController> idle = [];

    /// <summary>How many links came without a proof.</summary>
    public long Proved { get; private set; }

    /// <summary>
    /// Each link in order, with the steps that lead from its start to its saved end: usually one, and none if it cannot
    /// be proved.
    /// </summary>
    public IEnumerable<(Link Link, ProvedStep[] Proof)> Prove(IEnumerable<Link> links) =>
        Complete(links.Select(link => (link, (ProvedStep[]?)null)));

    /// <summary>The same where some of the proofs are at hand.</summary>
    public IEnumerable<(Link Link, ProvedStep[] Proof)> Complete(IEnumerable<(Link Link, ProvedStep[]? Proof)> links)
    {
        int threads = Math.Min(request.Threads, 4 * Environment.ProcessorCount);
        foreach ((Link Link, ProvedStep[]? Proof)[] batch in links.Chunk(StepsPerThread * threads))
        {
            ProvedStep[]?[] proofs = Array.ConvertAll(batch, item => item.Proof);
            Proved += proofs.Count(proof => proof is null);
            try
            {
                Parallel.ForEach(
                    Partitioner.Create(Enumerable.Range(0, batch.Length), EnumerablePartitionerOptions.NoBuffering),
                    new() { MaxDegreeOfParallelism = threads },
                    index => proofs[index] ??= token.IsCancellationRequested ? null : Prove(batch[index].Link)
                );
            }
            catch (AggregateException failure)
            {
                ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
            }

            // What was proved before a cancellation is still handed on, so that a shard can keep it.
            for (int index = 0; index < batch.Length; index++)
            {
                yield return (batch[index].Link, proofs[index] ?? throw new OperationCanceledException(token));
            }
        }
    }

    public void Dispose()
    {
        foreach (StepController controller in idle)
        {
            controller.Dispose();
        }
    }

    private static ProvedStep[] Prove(
        StepController controller,
        StepRecipe recipe,
        Rational start,
        Rational end,
        BigFloat[] state,
        BigFloat[]? next,
        int halvings
    )
    {
        if (controller.Prove(recipe, start, end, state, next) is { } step)
        {
            return [step];
        }

        Rational middle = (start + end).ScaleByPowerOfTwo(-1);
        return
            halvings > 0
            && Prove(controller, recipe, start, middle, state, null, halvings - 1) is [.., var last] first
            && Prove(controller, recipe, middle, end, last.Next.ToArray(), next, halvings - 1) is [_, ..] second
            ? [.. first, .. second]
            : [];
    }

    // Null if it was cancelled, which must not pass for a step that cannot be proved.
    private ProvedStep[]? Prove(Link link)
    {
        // A crossing depends on the error so far, so it is proved when the steps are joined.
        if (link.IsCrossing)
        {
            return [];
        }

        StepController controller = idle.TryTake(out StepController? free)
            ? free
            : new(request.System, request.Options.Family, threads: 1, token);
        try
        {
            ProvedStep[] proof = Prove(
                controller.For(link.Move.SystemIn(request)),
                link.Saved.Recipe,
                link.Saved.Start,
                link.Saved.End,
                link.State,
                link.Saved.Next,
                MaxHalvings
            );
            return token.IsCancellationRequested ? null : proof;
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            idle.Add(controller);
        }
    }
}
