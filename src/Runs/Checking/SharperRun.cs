using Certode.Adjoint;
using Certode.Adjoint.Search.Boxes;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Galerkin.Proof;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>
/// Settles a claim that this release's bounds on the saved mesh just miss, by solving the problem again more tightly.
/// </summary>
internal static class SharperRun
{
    private const int SpareDigits = 4;

    /// <summary>A certificate at the claim's times, or null if none reaches the last of them.</summary>
    public static Certificate? Solve(
        RunClaim claim,
        Request whole,
        IReadOnlyList<Ball[]> starts,
        IReadOnlyList<March> marches,
        RunOptions options
    )
    {
        Rational reached = claim.Points[^1].Time;
        Certificate? sharper = whole.HasUncertainInputs
            ? SolveBox(whole.Until(reached), starts, marches[0], options)
            : SolveUpTo(reached, claim, whole, options);
        options.Cancellation.ThrowIfCancellationRequested();
        return sharper?.Reached == reached ? sharper : null;
    }

    /// <summary>
    /// A certificate at the times of a claim that ended at an event, which goes on to that event and so may have one
    /// more point; null if it does not end so.
    /// </summary>
    public static Certificate? SolveToEvent(RunClaim claim, Request whole, RunOptions options)
    {
        Certificate sharper = SolveUpTo(whole.To, claim, whole, options);
        options.Cancellation.ThrowIfCancellationRequested();
        bool hasTimes = sharper
            .Points.Take(claim.Points.Length)
            .Select(point => point.Time)
            .SequenceEqual(claim.Points.Select(point => point.Time));
        return hasTimes && sharper.EndsAtEvent ? sharper : null;
    }

    /// <summary>
    /// A certificate with the claim's events to more digits; null for uncertain inputs, which more digits do not
    /// narrow.
    /// </summary>
    public static Certificate? SolveEvents(RunClaim claim, Request whole, RunOptions options)
    {
        Rational end = claim.Stop is null ? whole.To : claim.Points[^1].Time;
        SolveOptions settings = whole.Options with
        {
            To = end,
            Every = null,
            Times = [],
            Digits = DigitsOf(claim),
            Precision = null,
            Degree = null,
            Step = null,
        };
        return whole.HasUncertainInputs
            ? null
            : Certifier.Solve(whole.Problem, settings, options.Progress, options.Cancellation);
    }

    private static Certificate SolveUpTo(Rational end, RunClaim claim, Request whole, RunOptions options) =>
        Certifier.Solve(
            whole.Problem,
            whole.Options with
            {
                To = end,
                Every = null,
                Times = [.. claim.Points.Select(point => point.Time)],
                Range = false,
                Assertions = null,
                Digits = DigitsOf(claim),
                Precision = null,
                Sensitivity = false,
                Degree = null,
                Step = null,
            },
            options.Progress,
            options.Cancellation
        );

    private static int DigitsOf(RunClaim claim)
    {
        double most = claim
            .Points.SelectMany(point => point.All)
            .Concat(claim.Events.SelectMany(found => found.State.Append(found.Time)))
            .Where(value => value.Rad != "0")
            .Select(value => value.ToBall())
            .Where(ball => ball.IsFinite)
            .Select(ball =>
                ball.ContainsZero ? -ball.Radius.Log10() / 2 : ball.UpperMagnitude.Log10() - ball.Radius.Log10()
            )
            .Append(0)
            .Max();
        return (int)Math.Min(most + 1 + SpareDigits, SolveOptions.MaxDigits);
    }

    // Halves of the same pieces, with half the step and more bits, have less of every term but the data's.
    private static Certificate? SolveBox(Request request, IReadOnlyList<Ball[]> starts, March model, RunOptions options)
    {
        const string Stage = "Solving again with smaller pieces";
        using var runner = new PieceRunner(request, options.Progress, options.Cancellation);
        MarchPlan plan = MarchPlan.Uniform(request, model.Plan.Bits + MarchPlan.BitsFor(SpareDigits)) with
        {
            LongestStep = model.Growth.Mesh(2),
        };
        Ball[] whole = request.System.InitialValues(plan.Bits);
        List<Ball[]> halves = [];
        foreach (Piece piece in runner.Run(request, plan, starts, Stage))
        {
            (Ball[] lower, Ball[] upper) = piece.Halves(whole);
            halves.AddRange([lower, upper]);
        }

        Piece[] pieces = runner.Run(request, plan, halves, Stage);
        return Array.TrueForAll(pieces, piece => piece.Stop is null)
            ? new(request, Array.ConvertAll(pieces, piece => piece.March), PieceHull.Of(pieces), null)
            : null;
    }
}
