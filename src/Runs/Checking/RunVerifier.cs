using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>
/// Derives the certificate of a saved run again from its problem and states, and holds the run's claim against it.
/// </summary>
internal static class RunVerifier
{
    // Where every step came out as it was saved, another processor can move the tube's and the dual's radii only by
    // their rounding.
    private const double Drift = 1.25;

    /// <exception cref="FaultyRunException">The run is damaged, was changed, or does not prove its claim.</exception>
    public static Verdict Verify(string folder, RunOptions options)
    {
        var mesh = new SavedMesh(folder, options.Threads);
        using var reprover = new Reprover(mesh.Request, options.Cancellation);
        return Judge(mesh, reprover.Prove(mesh.Links()), options);
    }

    /// <summary>The same with the steps' proofs at hand, in the order of <see cref="SavedMesh.Links"/>.</summary>
    public static Verdict Judge(SavedMesh mesh, IEnumerable<(Link Link, ProvedStep[] Proof)> proofs, RunOptions options)
    {
        // Derivatives, ranges and verdicts are no part of a claim. They are proved anew whenever they are reported.
        Verdict verdict = JudgeClaim(mesh, proofs, options);
        if (mesh.Claim is { } claim)
        {
            new ClaimCheck(claim, mesh.Request, mesh.Run.PathOf(RunFolder.ClaimFile)).RequireEvents(
                verdict.Certificate,
                () => SharperRun.SolveEvents(claim, mesh.Request, options)
            );
        }

        return verdict with
        {
            Certificate = Certifier.Complete(verdict.Certificate, options.Progress, options.Cancellation),
        };
    }

    private static Verdict JudgeClaim(
        SavedMesh mesh,
        IEnumerable<(Link Link, ProvedStep[] Proof)> proofs,
        RunOptions options
    )
    {
        var retracing = new Retracing(mesh.Request, options.NewTimes(mesh.Request), options.Cancellation);
        if (mesh.Claim is not { } claim)
        {
            var unfinished = new Stop(
                StopKind.Cancelled,
                "The run has not finished, and claims nothing yet.",
                $"Go on with 'certode resume {mesh.Run.Folder}'."
            );
            return Retrace(mesh, proofs, retracing, options).Outgrown is { } fault
                ? throw fault
                : new(retracing.Certify(retracing.Conclude(), unfinished), mesh.Steps, false);
        }

        var check = new ClaimCheck(claim, mesh.Request, mesh.Run.PathOf(RunFolder.ClaimFile));
        check.RequireShape();
        (bool isRepeated, FaultyRunException? outgrown) = Retrace(mesh, proofs, retracing, options);
        if (claim.Cells.Length > 0)
        {
            // The cells alone prove existence, so it is no fault if the linear method's last steps fail.
            return new SavedCells(claim, mesh.Request, mesh.Run.PathOf(RunFolder.ClaimFile), options).Verify(
                retracing,
                check
            );
        }

        bool isSameComputation = isRepeated && claim.Author == Release.Current;
        Theorem? theorem = outgrown is null ? retracing.Conclude() : null;
        if (theorem is not null && IsProved(check, theorem, isSameComputation))
        {
            return new(retracing.Certify(theorem, check.StopOf(theorem)), mesh.Steps, false);
        }

        // Where the saved steps do not reach the event that ended the run, the sharper run must.
        bool needsEvent = outgrown is not null && claim.Stop is null && claim.Points[^1].Time != mesh.Request.To;
        Certificate? sharper =
            outgrown is not null && isSameComputation ? null
            : needsEvent ? SharperRun.SolveToEvent(claim, mesh.Request, options)
            : SharperRun.Solve(claim, mesh.Request, mesh.Starts, retracing.Marches, options);
        if (sharper is null)
        {
            throw outgrown ?? check.Fault(check.Doubts(theorem!.Points).First(), "but the saved states prove only");
        }

        if (check.Doubts(sharper.Points).FirstOrDefault() is { } doubt)
        {
            throw check.Fault(doubt, "but a sharper run gives");
        }

        Stop? stop = check.StopOf(sharper.Theorem);
        return new(
            outgrown is null ? retracing.Certify(sharper.Theorem, stop) : retracing.CertifyInstead(sharper, stop),
            mesh.Steps,
            true
        );
    }

    // False where the claim may be true, and have been proved by other bounds than this release's.
    private static bool IsProved(ClaimCheck check, Theorem theorem, bool isSameComputation)
    {
        foreach (ClaimCheck.Doubt pair in isSameComputation ? check.Compare(theorem.Points) : [])
        {
            Magnitude claimed = pair.Claimed.ToBall().Radius,
                derived = RunClaim.Value.Of("", pair.Derived).ToBall().Radius;
            if (claimed * Magnitude.FromDouble(Drift) < derived || derived * Magnitude.FromDouble(Drift) < claimed)
            {
                throw check.Fault(pair, "but the saved states give");
            }
        }

        bool isProved = true;
        foreach (ClaimCheck.Doubt doubt in check.Doubts(theorem.Points))
        {
            Ball claimed = doubt.Claimed.ToBall();
            isProved =
                claimed.Overlaps(doubt.Derived)
                && (!isSameComputation || doubt.Claimed.Rad != doubt.Derived.ToDecimal().Rad)
                    ? false
                    : throw check.Fault(doubt, "but the saved states give");
        }

        return isProved;
    }

    private static (bool IsRepeated, FaultyRunException? Outgrown) Retrace(
        SavedMesh mesh,
        IEnumerable<(Link Link, ProvedStep[] Proof)> proofs,
        Retracing retracing,
        RunOptions options
    )
    {
        using IEnumerator<(Link Link, ProvedStep[] Proof)> next = proofs.GetEnumerator();
        var progress = new ProgressMeter(options.Progress, "Proving the steps again");
        (bool isRepeated, double done, double all) = (true, 0, mesh.Steps);
        FaultyRunException? outgrown = null;
        for (int index = 0; index < mesh.Parts.Length; index++)
        {
            retracing.Begin(mesh.Heads[index].PlanFor(mesh.Request), mesh.Starts[index]);
            Rational time = mesh.Request.From;
            for (int count = 0; count < mesh.Parts[index].Steps && next.MoveNext(); count++)
            {
                (Link link, ProvedStep[] proof) = next.Current;
                isRepeated &= link.FaultIn(proof, mesh.Request) is { } fault ? throw fault : link.IsRepeatedBy(proof);
                outgrown ??= Advance(retracing, link, proof);
                time = link.Move.End;
                progress.Report(time, ++done / all);
            }

            if (mesh.Claim is { Cells: [], Points: [.., { Time: var reached }] } && reached != time)
            {
                throw new FaultyRunException(
                    $"{mesh.Run.PathOf(RunFolder.ClaimFile)}: it says that t = {reached} was reached, but the steps of {mesh.Parts[index].File} end at t = {time}"
                );
            }
        }

        return (isRepeated, outgrown);
    }

    private static FaultyRunException? Advance(Retracing retracing, Link link, ProvedStep[] proof)
    {
        if (!link.Move.Prepare(retracing.Current, link.Move.Step?.Recipe))
        {
            return link.Fault("its switch, reset or event cannot be proved");
        }

        foreach (ProvedStep step in proof)
        {
            if (!Retracing.Continues(retracing.Current, step))
            {
                throw link.Fault("it runs the wrong way, or passes a time that the settings ask for");
            }

            if (!retracing.TryAdd(step, MarchState.After(step, [])))
            {
                return link.Fault(
                    retracing.Current.Request.HasGuards
                    && retracing.Current.Proved is var path
                    && (path.Refusal is not null || path.System != step.System)
                        ? "its switches are not shown to be set as it says"
                        : "the error bound is too large to prove that the solution goes on"
                );
            }
        }

        return null;
    }
}
