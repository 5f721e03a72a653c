using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>
/// Encloses the solutions from a box of uncertain inputs in polynomial sets (docs/internals/sets.md). It always refines
/// the piece that fails first, so a later end repeats each choice that an earlier one made. None depends on the clock
/// or the threads.
/// </summary>
internal sealed class SetSearch(
    Request request,
    SetCosts costs,
    IProgress<SolveProgress>? listener,
    CancellationToken token
)
{
    private const int MaxPieces = 2048;

    // The marks of all pieces together hold no more values than this.
    private const long MaxExtents = 4_000_000;

    // The work that refinements may take, to reach the end and then to narrow the balls.
    private const double HorizonWork = 14_000,
        NarrowingWork = 8000;

    // No piece runs further ahead of the others than this factor, in case the run never gets there.
    private const double Lead = 1.25;

    // Narrowing ends when as many rounds as there are inputs, and two more, have not brought the worst excess to this
    // share.
    private const double LeastGain = 0.75;

    private readonly double span = Interval.FromRational(request.Span).Upper;

    private int MostPieces =>
        (int)
            Math.Min(
                MaxPieces,
                MaxExtents / request.Stops.Length / (request.System.Dimension + request.Problem.Auxiliaries.Count)
            );

    /// <summary>The furthest that any cutting came; null if not one step was proved.</summary>
    public SetSolution? Run()
    {
        (List<SetPiece> pieces, double horizon, StopKind? cause) = Extend();
        if (horizon == 0 && span > 0)
        {
            return null;
        }

        Rational reached =
            horizon >= span ? request.To : request.From + request.Direction * Rational.FromDouble(horizon);
        if (cause is not StopKind.Limit)
        {
            Narrow(pieces, Math.Min(horizon, span));
        }

        return new(request, pieces, reached, cause);
    }

    /// <summary>The sets of cells that were chosen before; null if one of them does not reach the time.</summary>
    /// <exception cref="ArgumentException">The plans are not valid, or their cells leave a gap.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public SetSolution? Repeat(IReadOnlyList<CellPlan> plans, Rational reached)
    {
        if (plans.Count > 2 * MaxPieces || !plans.All(plan => costs.Allows(plan.Degree)))
        {
            throw new ArgumentException("The cells are too many, or of too high a degree.");
        }

        SetPiece[] pieces = [.. plans.Select(plan => new SetPiece(request, costs, plan, []))];
        _ = new SetCoverage(pieces.Select(piece => piece.March.Origin));
        double reach = Interval.FromRational(Rational.Abs(reached - request.From)).Upper;
        Advance(pieces, reach);
        token.ThrowIfCancellationRequested();
        return Array.TrueForAll(pieces, piece => piece.Reach >= reach) ? new(request, pieces, reached, null) : null;
    }

    // Brings pieces as far as they go toward a length of time.
    private void Advance(IReadOnlyList<SetPiece> pieces, double reach)
    {
        SetPiece[] behind = [.. pieces.Where(piece => piece.Reach < reach && !piece.HasFailed)];
        if (behind.Length == 1 || request.Threads == 1)
        {
            Array.ForEach(behind, piece => piece.Advance(reach, token));
            return;
        }

        Parallel.ForEach(behind, new() { MaxDegreeOfParallelism = request.Threads }, piece =>
            piece.Advance(reach, token)
        );
    }

    private (List<SetPiece> Pieces, double Horizon, StopKind? Cause) Extend()
    {
        var progress = new ProgressMeter(listener, "Solving with polynomial sets");
        List<SetPiece> pieces =
        [
            new(request, costs, CellPlan.Whole(request.System.Inputs.Length, costs.FirstDegree), []),
        ];
        (List<SetPiece> best, double horizon) = (pieces, 0);
        double work = 0;
        while (true)
        {
            double front = pieces.Min(piece => piece.Reach);
            if (front > horizon)
            {
                (best, horizon) = (pieces, front);
                progress.Report(
                    request.From + request.Direction * Rational.FromDouble(Math.Min(front, span)),
                    Math.Min(front / span, 1)
                );
            }

            if (front >= span || token.IsCancellationRequested)
            {
                return (best, horizon, front >= span ? null : StopKind.Cancelled);
            }

            SetPiece? failed = pieces.Where(piece => piece.HasFailed).MinBy(piece => piece.Reach);
            if (failed is null || failed.Reach > front)
            {
                Advance(
                    pieces,
                    Math.Min(Math.Min(failed?.Reach ?? span, span), Math.Max(Lead * horizon, double.Epsilon))
                );
                continue;
            }

            work += 2 * failed.Work;
            bool isSpent =
                failed.March.Failure == StopKind.Limit
                || failed.HasStalled
                || work > HorizonWork
                || pieces.Count >= MostPieces;
            if (isSpent || failed.Refine() is not [_, ..] finer)
            {
                return (best, horizon, failed.March.Failure);
            }

            pieces = [.. pieces.Where(piece => piece != failed), .. finer];
        }
    }

    // Refines the pieces that stick out at any reported time, in any quantity. The finer ones must come as far.
    private void Narrow(List<SetPiece> pieces, double reach)
    {
        int stops = request.Stops.Count(stop => Rational.Abs(stop - request.From) <= Rational.FromDouble(reach));
        int patience = request.System.Inputs.Length + 2;
        var progress = new ProgressMeter(listener, "Narrowing the polynomial sets");
        List<double> worst = [];
        HashSet<SetPiece> settled = [];
        double work = 0;
        while (!token.IsCancellationRequested)
        {
            double[] excess = Looseness.Of(pieces, stops);
            worst.Add(excess.Max());
            List<(SetPiece Coarse, SetPiece[] Finer)> round = [];
            foreach ((SetPiece piece, double own) in pieces.Zip(excess).OrderByDescending(pair => pair.Second))
            {
                if (
                    own > Looseness.Tolerance
                    && work < NarrowingWork
                    && pieces.Count + round.Count < MostPieces
                    && settled.Add(piece)
                )
                {
                    work += 2 * piece.Work;
                    round.Add((piece, piece.Refine()));
                }
            }

            if (round.Count == 0 || (worst.Count > patience && !(worst[^1] < LeastGain * worst[^(patience + 1)])))
            {
                return;
            }

            Advance([.. round.SelectMany(pair => pair.Finer)], reach);
            foreach ((SetPiece coarse, SetPiece[] finer) in round)
            {
                if (finer.Length > 0 && Array.TrueForAll(finer, piece => piece.Reach >= reach))
                {
                    pieces.Remove(coarse);
                    pieces.AddRange(finer);
                }
            }

            progress.Report(
                request.From + request.Direction * Rational.FromDouble(reach),
                Math.Min(work / NarrowingWork, 1)
            );
        }
    }
}
