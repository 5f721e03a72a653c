using Certode.Adjoint.Proof.Theorems;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Boxes;

/// <summary>
/// Encloses the solutions from a box of uncertain inputs. While the nonlinear term is large it first shortens the steps
/// and then halves pieces, round by round, within a budget. No choice depends on the clock or on the number of threads.
/// </summary>
internal sealed class BoxSearch(Request request, PieceRunner runner, CancellationToken token)
{
    public const int MaxPieces = 4096;

    /// <summary>The steps that all pieces together may take, for a system of up to four components.</summary>
    public const int MaxSteps = 500_000;

    // The nonlinear term may widen the result by this share.
    private const double Tolerance = 0.2;

    // Where no cutting can reach the end, only so many more cuts are spent on moving the horizon.
    private const int MaxHopelessCuts = 24;

    // The probe is the box shrunk by 2^12, which is more than cutting can do within the budget.
    private const int ProbeBits = 12;

    private const int MaxDivisor = 64;

    private readonly long stepBudget =
        MaxSteps * 16L / Math.Max(16, (long)request.System.Dimension * request.System.Dimension);

    /// <summary>The certificate of the whole box, or of its pieces where that is too wide or falls short.</summary>
    public Certificate Run(Piece whole)
    {
        (MarchPlan plan, Ball[] box) = (whole.March.Plan, whole.March.Initial);
        if (
            whole.IsTight
            || token.IsCancellationRequested
            || whole.Stop?.Kind is StopKind.Limit
            || request.Options.Until is not null
            || ChooseCuts([whole]).Count == 0
        )
        {
            return Certify(
                [whole],
                whole.Stop is not null && token.IsCancellationRequested ? Stop.Cancelled : whole.Stop
            );
        }

        Piece probe = ShortenSteps(plan, box);
        plan = probe.March.Plan;
        List<Piece> pieces = [plan.LongestStep is null ? whole : runner.Run(plan, box, "Solving with shorter steps")];
        (pieces, probe) = Cut(pieces, box, probe);
        Stop? stop = pieces.Where(piece => piece.Stop is not null).MinBy(piece => piece.March.Position)?.Stop;
        List<Piece>? aligned = stop is null ? pieces : Align(pieces);
        if (
            aligned is null
            || !HaveTheSameEvents(aligned)
            || (stop is not null && Distance(aligned[0]) < Distance(whole))
        )
        {
            (aligned, stop) = ([whole], whole.Stop);
        }

        return Certify(aligned, token.IsCancellationRequested ? Stop.Cancelled : Explain(stop, probe));
    }

    private static bool HaveTheSameEvents(List<Piece> pieces) =>
        EventList.Of(
            March.Cover(pieces.ConvertAll(piece => piece.March)),
            pieces.ConvertAll(piece => piece.March.Proved)
        )
            is not null;

    // The pieces that should be halved, the worst first.
    private static List<int> ChooseCuts(List<Piece> pieces)
    {
        double[] excess = PieceHull.Excess(pieces);
        return
        [
            .. Enumerable
                .Range(0, pieces.Count)
                .Where(index => pieces[index].Stop is not null || excess[index] > Tolerance)
                .OrderBy(index => pieces[index].March.Position)
                .ThenByDescending(index => excess[index]),
        ];
    }

    private Ball[] Shrink(Ball[] box, int bits) =>
        [
            .. box.Select(
                (ball, index) =>
                    request.System.IsUncertain(index)
                        ? new(ball.Midpoint, ball.Radius.ScaleByPowerOfTwo(-bits), ball.Precision)
                        : ball
            ),
        ];

    // Halves the steps of a tiny box for as long as that shrinks its nonlinear term more cheaply than halving boxes
    // would.
    private Piece ShortenSteps(MarchPlan plan, Ball[] box)
    {
        const string Stage = "Choosing the steps";
        Ball[] tiny = Shrink(box, ProbeBits);
        Piece natural = runner.Run(plan, tiny, Stage),
            probe = natural;

        // A mesh sets no limit past its end, so where the tiny box stops the centre gives the rest.
        March guide = natural.Stop is { Kind: StopKind.Tube }
            ? runner.Run(plan, Shrink(box, plan.Bits), Stage).March
            : natural.March;
        double worthwhile = 1.0 / Math.Min(Enumerable.Range(0, box.Length).Count(request.System.IsUncertain), 3);
        for (
            int divisor = 2;
            divisor <= MaxDivisor && request.Options.Step is null && 32L * probe.March.Ledger.Count < stepBudget;
            divisor *= 2
        )
        {
            Piece finer = runner.Run(plan with { LongestStep = guide.Growth.Mesh(divisor) }, tiny, Stage);
            double gain = probe
                .Findings.Budget.Zip(finer.Findings.Budget, (before, after) =>
                    after.Nonlinear.IsZero ? 0 : (before.Nonlinear / after.Nonlinear).Log2()
                )
                .Max();
            if (divisor > 4 && (finer.Stop is not null || (probe.Stop is null && gain < worthwhile)))
            {
                break;
            }

            probe = finer;
        }

        return probe;
    }

    // Gives the pieces, and the last probe: one that stopped shows that no cutting within the budget reaches the end.
    private (List<Piece> Pieces, Piece Probe) Cut(List<Piece> pieces, Ball[] box, Piece probe)
    {
        long stepsEach = probe.March.Ledger.Count + 1,
            lastCuts = MaxHopelessCuts;
        while (!token.IsCancellationRequested)
        {
            List<int> cuts = ChooseCuts(pieces);
            if (cuts is [int worst, ..] && pieces[worst].Stop is not null && pieces[worst].IsSliverOf(box))
            {
                break;
            }

            cuts.RemoveAll(index => pieces[index].IsSliverOf(box));
            long room = Math.Min((stepBudget - runner.Steps) / (2 * stepsEach), MaxPieces - pieces.Count);
            int failed = pieces.Count(piece => piece.Stop is not null);
            probe = probe.Stop is null
                ? pieces.Find(piece => piece.Stop is { Kind: StopKind.Step or StopKind.Limit }) ?? probe
                : probe;
            if (probe.Stop is null && failed >= 4 && room > 0)
            {
                // At best the worst piece needs cuts across one input only, and no more of them than the other failed
                // pieces.
                int bits = 1 + (int)Math.Log2(1 + (double)room / failed);
                probe = runner.Run(
                    probe.March.Plan,
                    Shrink(pieces[cuts[0]].March.Initial, bits),
                    "Trying a part of the box"
                );
            }

            int count = (int)Math.Min(Math.Min(cuts.Count, room), probe.Stop is null ? room : Math.Min(lastCuts, 4));
            lastCuts -= probe.Stop is null ? 0 : count;
            if (count <= 0)
            {
                break;
            }

            List<Ball[]> halves = [];
            HashSet<int> chosen = [.. cuts.Take(count)];
            foreach (int index in cuts.Take(count))
            {
                (Ball[] lower, Ball[] upper) = pieces[index].Halves(box);
                halves.AddRange([lower, upper]);
            }

            Piece[] finer = runner.Run(
                request,
                probe.March.Plan,
                halves,
                $"Solving for {pieces.Count + count} pieces of the box"
            );
            pieces = token.IsCancellationRequested
                ? pieces
                : [.. pieces.Where((_, index) => !chosen.Contains(index)), .. finer];
        }

        return (pieces, probe);
    }

    // Brings all pieces to the earliest time at which one of them stopped. Null if that keeps failing.
    private List<Piece>? Align(List<Piece> pieces)
    {
        for (int round = 0; round < 4; round++)
        {
            Rational end = pieces.MinBy(Distance)!.March.State.Time;
            List<Ball[]> beyond =
            [
                .. pieces.Where(piece => piece.March.State.Time != end).Select(piece => piece.March.Initial),
            ];
            if (beyond.Count == 0)
            {
                return pieces;
            }

            Piece[] again = runner.Run(request.Until(end), pieces[0].March.Plan, beyond, "Joining the pieces");
            pieces = [.. pieces.Where(piece => piece.March.State.Time == end), .. again];
        }

        return null;
    }

    private Rational Distance(Piece piece) => Rational.Abs(piece.March.State.Time - request.From);

    /// <summary>
    /// A singularity that stops even the probe is worth more to the user than the news that the enclosure grew.
    /// </summary>
    public Stop? Explain(Stop? stop, Piece probe) =>
        stop?.Kind == StopKind.Tube
        && probe.Stop is not null
        && (probe.Stop.Kind == StopKind.Step ? probe.Stop : Pilot.LookJustAhead(probe.March, token).Stop)
            is { Kind: StopKind.Step } ahead
            ? stop with
            {
                Reason = $"{stop.Reason} Further on, for a small part of the box: {ahead.Reason}",
            }
            : stop;

    private Certificate Certify(List<Piece> pieces, Stop? stop) =>
        new(request, pieces.ConvertAll(piece => piece.March), PieceHull.Of(pieces), stop);
}
