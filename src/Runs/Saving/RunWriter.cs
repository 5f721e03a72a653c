using Certode.Adjoint;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Saving;

/// <summary>
/// Does the work that is left of a saved run, and writes its claim. The caller holds the folder's lock.
/// </summary>
internal sealed class RunWriter(RunFolder run, RunOptions options)
{
    /// <summary>Brings the run to the end that it was begun for.</summary>
    public Certificate Finish() => Continue(null, run.Request.To);

    /// <summary>
    /// Brings the run to an end, from a claim whose steps are all there, or else from whatever steps there are.
    /// </summary>
    public Certificate Continue(RunClaim? claim, Rational end)
    {
        try
        {
            if (claim is null)
            {
                Certificate first = Search(run.Request.HasUncertainInputs ? end : run.Request.To, null, out claim);
                if (claim is null || claim.To == end)
                {
                    return first;
                }
            }

            return claim.To == end ? SavedRuns.Reopen(run, claim, options)!
                : run.Request.HasUncertainInputs ? Search(end, claim, out _)
                : Extend(claim.Parts[0].File, end);
        }
        catch (IOException failure) when (failure is not FaultyRunException)
        {
            throw new IOException(
                $"{failure.Message}. The steps so far are kept; once there is room, go on with 'certode resume {run.Folder}'.",
                failure
            );
        }
    }

    // A box is cut for the end at hand, so a new end takes a new search; the earlier claim stands if that gets no
    // further.
    private Certificate Search(Rational end, RunClaim? earlier, out RunClaim? claim)
    {
        var journal = new Journal(run, options.Cancellation);
        SolveOptions settings = run.OptionsTo(end, options.Threads) with { Journal = journal };
        Certificate Solve(MarchPlan? first) =>
            Certifier.Solve(
                run.Request.Problem,
                settings with
                {
                    FirstPlan = first,
                },
                options.Progress,
                options.Cancellation
            );

        // The last attempt goes on with its own plan, whatever this release would have planned.
        List<MarchPlan> plans = run.Request.HasUncertainInputs ? [] : SavedPlans();
        Certificate certificate = Solve(plans.LastOrDefault());
        if (
            !certificate.IsCertified
            && !WasCancelled(certificate)
            && plans.SkipLast(1).Reverse().MaxBy(Reach) is { } best
            && Reach(best) > Distance(certificate.Reached)
        )
        {
            certificate = Solve(best);
        }

        if (
            earlier is not null
            && !certificate.IsCertified
            && !WasCancelled(certificate)
            && Distance(certificate.Reached) < Distance(earlier.Points[^1].Time)
        )
        {
            certificate = SavedRuns.Reopen(
                run,
                earlier with
                {
                    To = end,
                    Stop = RunClaim.Of(certificate, []).Stop,
                },
                options with
                {
                    Every = null,
                    Times = [],
                    EveryFormula = null,
                    TimeFormulas = [],
                }
            )!;
            claim = Publish(certificate, earlier.Parts);
            return certificate;
        }

        claim = WasCancelled(certificate)
            ? null
            : Publish(certificate, [.. certificate.Marches.Select(journal.PartOf)]);
        return claim is null ? Interrupted(certificate) : certificate;
    }

    private Certificate Extend(string file, Rational end)
    {
        var journal = new Journal(run, options.Cancellation) { Extended = file };
        var request = new Request(run.Request.Problem, run.OptionsTo(end, options.Threads) with { Journal = journal });
        using var controller = new StepController(
            request.System,
            request.Options.Family,
            request.Threads,
            options.Cancellation
        );
        Attempt attempt = Attempt.Run(
            request,
            MarchHead.Read(run.PathOf(file))!.PlanFor(request),
            controller,
            options.Progress
        );
        Stop? stop = Pilot.Explain(attempt.March, attempt.Stop, options.Cancellation);
        if (
            stop is null
            && request.Options.Digits is { } digits
            && Shortfall.Of(attempt.March, attempt.Findings, digits) is { Bits: > 0 } shortfall
        )
        {
            stop = Stop.FewDigits(request, shortfall.Name, digits);
        }

        if (stop?.Kind is StopKind.Tube or StopKind.Digits)
        {
            stop = stop with
            {
                Advice =
                    "An extension keeps the digits that the run began with. Resume with an earlier --to, or solve anew to this end with --digits.",
            };
        }

        Certificate certificate = (attempt with { Stop = stop }).ToCertificate();
        if (WasCancelled(certificate))
        {
            return Interrupted(certificate);
        }

        Publish(certificate, [journal.PartOf(attempt.March)]);
        return certificate;
    }

    // The steps reach the disk before the claim that needs them, and other attempts go only after it.
    private RunClaim Publish(Certificate certificate, RunClaim.Part[] parts)
    {
        HashSet<string> needed = [.. parts.Select(part => part.File)];
        foreach (string name in needed)
        {
            Disk.Sync(run.PathOf(name));
        }

        RunClaim claim = RunClaim.Of(certificate, parts);
        run.WriteClaim(claim);
        foreach (string path in run.StepFiles.Where(path => !needed.Contains(Path.GetFileName(path))))
        {
            File.Delete(path);
        }

        return claim;
    }

    // Any reason for falling short may have been cut short itself.
    private bool WasCancelled(Certificate certificate) =>
        !certificate.IsCertified && options.Cancellation.IsCancellationRequested;

    private Certificate Interrupted(Certificate certificate) =>
        certificate.With(Stop.Cancelled with { Advice = $"It is saved: go on with 'certode resume {run.Folder}'." });

    private List<MarchPlan> SavedPlans() =>
        [
            .. run
                .StepFiles.Select(MarchHead.Read)
                .OfType<MarchHead>()
                .Select(head => head.Plan)
                .OrderBy(plan => plan.Attempt),
        ];

    private Rational Distance(Rational time) => Rational.Abs(time - run.Request.From);

    private Rational Reach(MarchPlan plan)
    {
        using var file = new StepFile(run.PathOf(Journal.AttemptFile(plan.Attempt)), run.Request);
        Rational time = run.Request.From;
        for (bool isWhole = file.ReadHead() is not null; isWhole && file.ReadMove() is { } move; )
        {
            time = move.End;
        }

        return Distance(time);
    }
}
