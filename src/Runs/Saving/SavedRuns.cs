using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.TwoSided;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs.Saving;

/// <summary>
/// Begins, resumes and extends runs that are saved as they go (docs/guide/long-runs.md). It trusts the bounds that it
/// saved.
/// </summary>
internal static class SavedRuns
{
    /// <summary>As <see cref="Certifier.Solve"/>, into a new or empty folder.</summary>
    /// <exception cref="IOException">The folder cannot be written. What was saved can be resumed.</exception>
    public static Certificate Solve(
        string folder,
        Problem problem,
        SolveOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken token
    )
    {
        RunFolder run = RunFolder.Create(folder, new Request(problem, options), out IDisposable writing);
        using (writing)
        {
            Certificate certificate = new RunWriter(
                run,
                new()
                {
                    Threads = options.Threads,
                    Progress = progress,
                    Cancellation = token,
                }
            ).Finish();
            certificate = options.TwoSided ? SignedErrors.AddTo(certificate, progress, token) : certificate;
            return Certifier.Complete(certificate, progress, token);
        }
    }

    /// <summary>As <see cref="Solve"/>, but where the folder holds this very run, goes on with it.</summary>
    /// <exception cref="ArgumentException">The folder holds another run.</exception>
    public static Certificate SolveOrResume(
        string folder,
        Problem problem,
        SolveOptions options,
        IProgress<SolveProgress>? progress,
        CancellationToken token
    )
    {
        if (!RunFolder.HoldsRun(folder))
        {
            return Solve(folder, problem, options, progress, token);
        }

        RunFolder run = RunFolder.Open(folder, mend: true);
        if (run.DifferenceFrom(new Request(problem, options), run.ReadWholeClaim()) is { } difference)
        {
            throw new ArgumentException(
                $"{folder} holds another run: {difference}. Give the same options as before, or name another folder."
            );
        }

        Certificate certificate = Resume(
            folder,
            null,
            new()
            {
                Threads = options.Threads,
                Progress = progress,
                Cancellation = token,
            }
        );
        return options.TwoSided ? SignedErrors.AddTo(certificate, progress, token) : certificate;
    }

    /// <summary>The certificate of a saved run, after whatever work is left. A finished run is only read.</summary>
    /// <param name="folder">The run's folder.</param>
    /// <param name="to">A new end, at or beyond the one that the run was begun for.</param>
    /// <param name="options">New times to report, and how to work.</param>
    public static Certificate Resume(string folder, Rational? to, RunOptions options) =>
        Resume(RunFolder.Open(folder, mend: true), to, null, options);

    /// <summary>The same for a new end that may be a formula.</summary>
    public static Certificate Extend(string folder, string to, RunOptions options)
    {
        RunFolder run = RunFolder.Open(folder, mend: true);
        SolveOptions extended = run.Request.Options.WithTimes(run.Request.Problem, to);
        return Resume(run, extended.To, extended.ExactTimes.GetValueOrDefault(extended.To!.Value), options);
    }

    private static Certificate Resume(RunFolder run, Rational? to, string? formula, RunOptions options) =>
        Certifier.Complete(BringToEnd(run, to, formula, options), options.Progress, options.Cancellation);

    private static Certificate BringToEnd(RunFolder run, Rational? to, string? formula, RunOptions options)
    {
        RunClaim? claim = run.ReadWholeClaim();
        Rational end = EndOf(run, claim, to);
        bool hasNewTimes = options.NewTimes(run.RequestTo(end, null)) is not null;
        if (claim?.To == end && (run.ReadExtension() ?? end) == end && Reopen(run, claim, options) is { } finished)
        {
            return finished;
        }

        using IDisposable writing = run.Lock();
        claim = run.ReadWholeClaim();
        end = EndOf(run, claim, to);
        if (to is not null && end != (run.ReadExtension() ?? run.Request.To))
        {
            run.WriteExtension(end, formula);
        }

        // An extension that is taken back may drop steps that the claim rests on.
        if (
            claim is not null
            && end != claim.To
            && (end - claim.Points[^1].Time).Sign != (claim.To - run.Request.From).Sign
        )
        {
            File.Delete(run.PathOf(RunFolder.ClaimFile));
            claim = null;
        }

        Certificate certificate = new RunWriter(run, options).Continue(
            claim is not null && HasAllSteps(run, claim) ? claim : null,
            end
        );
        return hasNewTimes && certificate.StopKind != StopKind.Cancelled
            ? Reopen(run, run.ReadClaim()!, options)!
            : certificate;
    }

    /// <summary>The certificate behind a claim, from the saved bounds; null if some of its steps are lost.</summary>
    public static Certificate? Reopen(RunFolder run, RunClaim claim, RunOptions options)
    {
        Request request = run.RequestTo(claim.To, options.Threads);
        var retracing = new Retracing(request, options.NewTimes(request), options.Cancellation);
        var progress = new ProgressMeter(options.Progress, "Reading the saved steps");
        MarchHead[] heads = [.. claim.Parts.Select(part => HeadOf(run, request, part)).OfType<MarchHead>()];
        if (heads.Length < claim.Parts.Length)
        {
            return null;
        }

        foreach ((RunClaim.Part part, MarchHead head, Ball[] start) in claim.Parts.Zip(heads, Starts.Cover(run, heads)))
        {
            using var file = new StepFile(run.PathOf(part.File), request);
            file.ReadHead();
            retracing.Begin(head.PlanFor(request), start);
            while (file.Count < part.Steps)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                Replayed replayed = file.Replay(retracing.Current);
                if (replayed == Replayed.Nothing)
                {
                    return null;
                }

                if (replayed != Replayed.Taken)
                {
                    if (claim.Cells.Length > 0)
                    {
                        break;
                    }

                    if (request.HasGuards && replayed == Replayed.Refused)
                    {
                        return SolveAgain(request, options);
                    }

                    // Near its horizon a run may have gone a little further than this release's tube does.
                    return claim.Parts.Length == 1 && replayed == Replayed.Refused
                        ? retracing.Certify(
                            retracing.Conclude(),
                            Stop.Outgrown(request, retracing.Current.Proved.Obstacle)
                        )
                        : throw new FaultyRunException(
                            $"{run.PathOf(part.File)}, step {file.Count}: the saved bounds do not carry the run on; 'certode verify' derives them again"
                        );
                }

                progress.Report(retracing.Current.State.Time, retracing.Current.Position);
            }

            if (claim.Cells.Length > 0)
            {
                return new SavedCells(claim, request, run.PathOf(RunFolder.ClaimFile), options).Reopen(retracing);
            }

            if (
                retracing.Current.State.Time != claim.Points[^1].Time
                || (claim.Stop is null && !retracing.Current.IsComplete)
            )
            {
                throw new FaultyRunException(
                    $"{run.PathOf(part.File)} ends at t = {retracing.Current.State.Time}, which is not what {RunFolder.ClaimFile} says"
                );
            }
        }

        return retracing.Certify(retracing.Conclude(), claim.Stop);
    }

    // Another release may set the switches in other ways, and then cannot take the saved steps.
    private static Certificate SolveAgain(Request request, RunOptions options)
    {
        Request? more = options.NewTimes(request);
        SolveOptions settings = more is null
            ? request.Options
            : request.Options with
            {
                Times = [.. request.Options.Times ?? [], .. more.Stops],
                ExactTimes = request
                    .Options.ExactTimes.UnionBy(more.Options.ExactTimes, pair => pair.Key)
                    .ToDictionary(),
            };
        return Certifier.Solve(request.Problem, settings, options.Progress, options.Cancellation);
    }

    private static MarchHead? HeadOf(RunFolder run, Request request, RunClaim.Part part)
    {
        using var file = new StepFile(run.PathOf(part.File), request);
        return file.ReadHead() is { } head ? run.Own(head, part.File) : null;
    }

    private static Rational EndOf(RunFolder run, RunClaim? claim, Rational? to)
    {
        (Rational from, Rational first) = (run.Request.From, run.Request.To);
        if (to is { } asked && run.IsBeforeFirstEnd(asked))
        {
            throw new ArgumentException(
                $"{run.Folder} was begun from t = {from} to t = {first}, and cannot end before that. --at gives values inside a run."
            );
        }

        return to ?? run.ReadExtension() ?? claim?.To ?? first;
    }

    private static bool HasAllSteps(RunFolder run, RunClaim claim) => Array.TrueForAll(claim.Parts, part =>
        {
            using RecordReader? records = File.Exists(run.PathOf(part.File)) ? new(run.PathOf(part.File)) : null;
            int whole = 0;
            while (whole <= part.Steps && records?.Next() is not null)
            {
                whole++;
            }

            return whole > part.Steps;
        });
}
