using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Runs;
using Certode.Runs.Format;
using Certode.Runs.Saving;

namespace Certode.Studies.Sweeps;

/// <summary>
/// One certified run for each value of a parameter or initial value. No row depends on the threads or the shards.
/// </summary>
internal sealed class Sweep
{
    private const int PollMilliseconds = 500;

    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly Variation variation;
    private readonly string? folder;
    private readonly SweepFolder? saved;

    /// <param name="problem">The problem.</param>
    /// <param name="options">The options of each run. Its threads are shared among the runs.</param>
    /// <param name="variation">What to vary.</param>
    /// <param name="folder">Where the runs are saved, if anywhere.</param>
    /// <exception cref="ProblemException">The problem has no such name.</exception>
    public Sweep(Problem problem, SolveOptions options, Variation variation, string? folder)
    {
        problem.With(variation.Name, variation.Values[0]);
        string name = problem
            .Parameters.Concat(problem.Variables)
            .First(known => known.Equals(variation.Name, StringComparison.OrdinalIgnoreCase));
        (this.problem, this.options, this.variation, this.folder) = (
            problem,
            options,
            variation with
            {
                Name = name,
            },
            folder
        );
        saved = folder is null ? null : new(folder, name);
    }

    /// <summary>What may be a slip in the values.</summary>
    public IReadOnlyList<string> Warnings => variation.Warnings;

    /// <summary>The rows of one shard's values, or of all. Only those that are not saved yet are computed.</summary>
    public SweepResult Run(Shard? shard, IProgress<SolveProgress>? progress, CancellationToken token)
    {
        SweepRow[] rows = Read(shard);
        int[] missing = [.. Enumerable.Range(0, rows.Length).Where(index => rows[index].Status == RowStatus.Missing)];
        if (folder is not null)
        {
            Disk.CreateFolder(folder);
        }

        int threads = Math.Min(options.Threads ?? Environment.ProcessorCount, 4 * Environment.ProcessorCount),
            workers = Math.Clamp(missing.Length, 1, threads),
            done = 0;
        try
        {
            Parallel.ForEach(
                Partitioner.Create(missing.AsEnumerable(), EnumerablePartitionerOptions.NoBuffering),
                new() { MaxDegreeOfParallelism = workers },
                index =>
                {
                    rows[index] = (
                        token.IsCancellationRequested ? null : Solve(rows[index].Value, threads / workers, token)
                    ) ?? rows[index];
                    int count = Interlocked.Increment(ref done);
                    progress?.Report(
                        new(
                            $"{count} of {missing.Length} values",
                            options.To ?? problem.StartTime + problem.RunLength ?? 0,
                            (double)count / missing.Length
                        )
                    );
                }
            );
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return Collect(rows);
    }

    /// <summary>
    /// The rows of all values, where other processes may share the folder. It begins with its own share, and waits for
    /// the values that they are working on.
    /// </summary>
    public SweepResult RunBesideOthers(Shard first, IProgress<SolveProgress>? progress, CancellationToken token)
    {
        if (saved is not null)
        {
            // A folder of another sweep is refused before anything is added to it.
            Read(null);
            Run(first, progress, token);
        }

        SweepResult result = Run(null, progress, token);
        while (result.Count(RowStatus.Missing) > 0 && !token.WaitHandle.WaitOne(PollMilliseconds))
        {
            result = Run(null, progress, token);
        }

        return result;
    }

    /// <summary>The saved rows of all values. Nothing is computed.</summary>
    /// <exception cref="FaultyRunException">A value is missing, or belongs to another sweep.</exception>
    public SweepResult Merge()
    {
        const int MaxListed = 10;
        SweepRow[] rows = Read(null),
            missing = Array.FindAll(rows, row => row.Status == RowStatus.Missing);
        return missing.Length == 0
            ? Collect(rows)
            : throw new FaultyRunException(
                $"{missing.Length} of the {rows.Length} values are missing or unfinished in {folder}: {variation.Name} = "
                    + string.Join(", ", missing.Take(MaxListed).Select(row => row.Value))
                    + (missing.Length > MaxListed ? ", ..." : "")
                    + ". Run their shards again, or leave out --merge to compute them here."
            );
    }

    private static SweepRow Missing(Rational value, string reason) => new(value, RowStatus.Missing, reason, []);

    // All that is saved is read first, so that a folder of another sweep is refused before anything is added to it.
    private SweepRow[] Read(Shard? shard) =>
        [
            .. variation
                .Values.Where((_, index) => shard?.Holds(index) ?? true)
                .Select(value =>
                {
                    try
                    {
                        var request = new Request(problem.With(variation.Name, value), options);
                        return saved?.Read(value, request) is { } claim
                            ? SweepRow.Of(value, claim) with
                            {
                                WasSaved = true,
                            }
                            : Missing(value, "The sweep was stopped before this run had finished.");
                    }
                    catch (ProblemException failure)
                    {
                        return Failed(value, failure);
                    }
                }),
        ];

    private static SweepRow Failed(Rational value, ProblemException failure) =>
        new(value, RowStatus.Failed, $"The problem is not valid: {failure.Cause}.", []);

    // Null if the run was cancelled.
    private SweepRow? Solve(Rational value, int threads, CancellationToken token)
    {
        try
        {
            Problem varied = problem.With(variation.Name, value);
            SolveOptions settings = options with { Threads = threads };

            // Another process may have finished this value since all were read.
            if (saved?.Read(value, new Request(varied, options)) is { } claim)
            {
                return SweepRow.Of(value, claim);
            }

            Certificate certificate = saved?.PathOf(value) is not { } path
                ? Certifier.Solve(varied, settings, null, token)
                : SavedRuns.SolveOrResume(path, varied, settings, null, token);
            return certificate.StopKind == StopKind.Cancelled ? null : SweepRow.Of(value, RunClaim.Of(certificate, []));
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (ProblemException failure)
        {
            return Failed(value, failure);
        }
        catch (Exception failure)
            when (failure is BusyException
                || (failure is ArgumentException && saved is not null && RunFolder.HoldsRun(saved.PathOf(value)))
            )
        {
            // The second kind is a run that was begun elsewhere after we looked.
            return Missing(value, "Another process is working on this value.");
        }
    }

    private SweepResult Collect(SweepRow[] rows)
    {
        Rational from = options.From ?? problem.StartTime;
        Rational to = options.To ?? from + problem.RunLength ?? from;
        return new(problem, variation.Name, from, to, rows)
        {
            End = options.ExactTimes.GetValueOrDefault(to) ?? to.ToString(),
        };
    }
}
