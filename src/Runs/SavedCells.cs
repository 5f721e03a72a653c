using Certode.Adjoint;
using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Boxes;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs;

/// <summary>
/// Derives the polynomial sets of a claim again. Only their plans are saved, as their steps take longer to read than to
/// prove, so nothing about them is believed.
/// </summary>
/// <param name="claim">A claim with cells.</param>
/// <param name="request">What it was made for.</param>
/// <param name="path">Its file, for messages.</param>
/// <param name="options">New times to report, and how to work.</param>
internal sealed class SavedCells(RunClaim claim, Request request, string path, RunOptions options)
{
    /// <summary>The certificate of the claim's cells, given the linear method's steps for the whole box.</summary>
    /// <exception cref="FaultyRunException">The cells leave a gap, or do not reach the claim's last time.</exception>
    public Certificate Reopen(Retracing linear) => Certify(claim.Cells, linear, linear.Conclude(), claim.Stop);

    /// <summary>The same, once it is shown to imply the claim.</summary>
    /// <exception cref="FaultyRunException">It does not.</exception>
    public Verdict Verify(Retracing linear, ClaimCheck check)
    {
        Theorem whole = linear.Conclude();
        Certificate certificate = Certify(claim.Cells, linear, whole, claim.Stop);
        bool needsSharper = Doubt(certificate) is not null && claim.Author != Release.Current;
        if (needsSharper)
        {
            // Another release may have had other steps or bounds.
            CellPlan[] finer =
            [
                .. certificate.Sets!.Pieces.SelectMany(piece => piece.Refine()).Select(piece => piece.March.Plan),
            ];
            certificate = Certify(finer, linear, whole, claim.Stop);
        }

        return Doubt(certificate) is { } doubt
            ? throw check.Fault(doubt, "but its cells give")
            : new(certificate.With(check.StopOf(certificate.Theorem)), certificate.Statistics.Steps, needsSharper);

        ClaimCheck.Doubt? Doubt(Certificate derived)
        {
            HashSet<Rational> claimed = [.. claim.Points.Select(point => point.Time)];
            return check.Doubts([.. derived.Points.Where(point => claimed.Contains(point.Time))]).FirstOrDefault();
        }
    }

    private Certificate Certify(CellPlan[] cells, Retracing linear, Theorem whole, Stop? stop)
    {
        if (request.Conditions.Length > 0)
        {
            throw new FaultyRunException($"{path}: a run with events cannot rest on cells");
        }

        Rational reached = claim.Points[^1].Time;
        Request withNewTimes = options.NewTimes(request) is { } added
            ? new(request.Problem, added.Options with { Every = null, Times = [.. request.Stops, .. added.Stops] })
            : request;
        var search = new SetSearch(withNewTimes, new(request), options.Progress, options.Cancellation);
        SetSolution? sets;
        try
        {
            sets = search.Repeat(cells, reached);
        }
        catch (ArgumentException failure)
        {
            throw new FaultyRunException($"{path}: its cells are not valid. {failure.Message}");
        }

        return sets is null
            ? throw new FaultyRunException(
                $"{path}: it says that t = {reached} was reached, but its cells do not come so far"
            )
            : BoxSolver.Certify(withNewTimes, sets, linear.Current, whole, stop);
    }
}
