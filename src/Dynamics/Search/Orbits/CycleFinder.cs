using Certode.Adjoint.Search.Marching;
using Certode.Dynamics.Proof;

namespace Certode.Dynamics.Search;

/// <summary>Finds a cycle of an autonomous model: through the guess if it is near one, and else the one that attracts it.</summary>
internal sealed class CycleFinder(RoughFlow flow, double[] guess)
{
    private const int MaxRounds = 48;
    private const int FirstSteps = 100;

    // The steps for which the flow is followed, with up to four variables.
    private const int StepBudget = 40_000;

    // The budget is divided by this once there is some cycle to fall back on, and in backward time.
    private const int ShareAfterFind = 8;

    // A point whose distance from a cycle is below this share of the cycle's size was meant as a guess for it.
    private const double NearGuess = 0.1;

    // Gaps below this are no larger than the error of a polygon.
    private const double PolygonError = 0.01;

    // A solution whose range falls below this share of its earlier range has come to rest.
    private const double Stillness = 1e-6;
    private const int TraceSteps = 200_000;
    private const double TraceStep = 1.0 / 32;

    // What was found that neither attracts nor passes near the guess.
    private Cycle? fallback;
    private bool hasMetRest;
    private Stop? obstacle;

    /// <exception cref="NoProofException">There seems to be none.</exception>
    public Cycle Find(double? period)
    {
        Cycle? cycle = (period is { } given ? FromPeriod(given) : null) ?? Follow(1) ?? fallback;

        // A cycle that repels in all directions attracts in backward time.
        return cycle ?? (flow.Model.IsSmooth ? Follow(-1) ?? fallback : null) ?? throw Failure();
    }

    /// <summary>One period of a cycle, and a little more.</summary>
    public static Track Round(RoughFlow flow, Cycle cycle, double periods) =>
        flow.Trace(cycle.State, periods * cycle.Period, TraceSteps, TraceStep);

    private Cycle? FromPeriod(double period)
    {
        const double Longer = 1.5;
        Track track = flow.Trace(guess, Longer * period, TraceSteps, TraceStep);
        if (track.Mesh.Count < 2)
        {
            return null;
        }

        // Where the solution passes the guess again, at about the given time, is a better guess of the period.
        double[] scale = track.Scale();
        CloseReturn? pass = track
            .ReturnsTo(0, 1, scale)
            .Where(found => found.Time * Longer > period)
            .MinBy(found => Math.Abs(found.Time - period));
        double[] start = IsSmoothAt(guess) ? guess : track.States[1];
        return (pass is null ? null : Close(start, pass.Time, scale)) ?? Close(start, period, scale);
    }

    private Cycle? Follow(int direction)
    {
        var whole = new Track();
        double[] state = guess;
        double duration =
            direction * Math.Abs(flow.Model.Problem.RunLength?.ToDouble() is { } total and not 0 ? total / 16 : 1);
        long earlier = flow.Steps;
        long budget = StepBudget * 4L / Math.Max(4, guess.Length) / (direction > 0 ? 1 : ShareAfterFind);
        bool hasTriedGuess = false;
        for (
            int round = 0;
            round < MaxRounds && flow.Steps - earlier < (fallback is null ? budget : budget / ShareAfterFind);
            round++
        )
        {
            Track part = flow.Trace(state, duration, FirstSteps + whole.Mesh.Count);
            if (part.Mesh.Count < 2 || !part.States[^1].All(value => Math.Abs(value) < 1e100))
            {
                obstacle ??= direction > 0 ? flow.Runner.LastStop : null;
                return null;
            }

            whole.Append(part);
            if (!hasTriedGuess && whole.ReturnsTo(0, 1, whole.Scale()).Find(pass => pass.Gap < NearGuess) is { } first)
            {
                hasTriedGuess = true;
                if (FromGuess(whole, first) is { } near)
                {
                    return near;
                }
            }

            if (
                IsStill(part, whole.Scale())
                && Math.Abs(duration) * Speed(part.States[^1], whole.Scale()) < Stillness
                && round > 2
            )
            {
                hasMetRest |= direction > 0;
                return null;
            }

            if (FromEnd(whole, part.Scale(), direction) is { } attracting)
            {
                return attracting;
            }

            state = part.States[^1];
            duration = 2 * direction * part.Duration;
        }

        return null;
    }

    private Cycle? FromGuess(Track whole, CloseReturn pass)
    {
        double[] scale = flow.Trace(guess, Math.Sign(whole.Times[^1]) * pass.Time, TraceSteps).Scale();
        Cycle? cycle = Close(IsSmoothAt(guess) ? guess : whole.States[1], pass.Time, scale);
        fallback ??= cycle;

        // Beside a cycle that has lost its stability lies the one that attracts, which a guess must be very near to refuse.
        bool isMeant =
            cycle is not null
            && Track.Distance(cycle.State, guess, scale) < (cycle.SeemsToAttract ? NearGuess : PolygonError);
        return isMeant ? cycle : null;
    }

    private Cycle? FromEnd(Track whole, double[] scale, int direction)
    {
        const double LaterShare = 0.25;
        const int MaxTries = 2;
        int anchor = whole.CalmPoint(LaterShare);
        List<CloseReturn> passes = whole.ReturnsTo(anchor, -1, scale).FindAll(pass => pass.Gap < NearGuess);
        foreach (
            CloseReturn pass in passes
                .Where(pass => pass.Gap <= Math.Max(PolygonError, 2 * passes.Min(other => other.Gap)))
                .Take(MaxTries)
        )
        {
            Cycle? cycle = Close(whole.States[anchor], pass.Time, scale);
            if (cycle is not null && (direction < 0 || cycle.SeemsToAttract || cycle.SeemsDegenerate))
            {
                return cycle;
            }

            fallback = fallback is null || cycle?.Period < fallback.Period / 2 ? cycle : fallback;
        }

        return null;
    }

    // A cycle that is no rest point, with its least period.
    private Cycle? Close(double[] start, double period, double[] scale)
    {
        const double RestingShare = 1e-4;
        var shooting = new Shooting(flow, scale);
        Cycle? cycle = shooting.Close(start, period);
        if (cycle is null)
        {
            hasMetRest |= Speed(shooting.Last, scale) < RestingShare * Speed(start, scale);
            return null;
        }

        Track round = Round(flow, cycle, 1);
        if (round.Ranges().Zip(scale).All(pair => pair.First < RestingShare * pair.Second))
        {
            hasMetRest = true;
            return null;
        }

        double[] own = [.. round.Scale().Zip(scale, (size, outer) => Math.Max(size, RestingShare * outer))];
        return Shorten(cycle with { Scale = own }, round);
    }

    private Cycle Shorten(Cycle cycle, Track round)
    {
        const double SamePoint = 1e-6;
        foreach (CloseReturn pass in round.ReturnsTo(0, 1, cycle.Scale).Where(pass => pass.Gap < NearGuess))
        {
            double turns = Math.Round(cycle.Period / pass.Time);
            Shot? shot =
                turns < 2 ? null : flow.Shoot(cycle.State, RoughFlow.Exactly(cycle.Period / turns), TraceSteps);
            if (shot is not null && Track.Distance(shot.End, cycle.State, cycle.Scale) < SamePoint)
            {
                return new Shooting(flow, cycle.Scale).Close(cycle.State, cycle.Period / turns) ?? cycle;
            }
        }

        return cycle;
    }

    private bool IsSmoothAt(double[] state) =>
        flow.Slopes(state).All(double.IsFinite) && flow.Model.IsClearOfResets(flow.Inputs(state));

    private double Speed(double[] state, double[] scale) =>
        Track.Distance(flow.Slopes(state), new double[state.Length], scale);

    private static bool IsStill(Track part, double[] scale) =>
        part.Ranges().Zip(scale).All(pair => pair.First < Stillness * pair.Second);

    private NoProofException Failure()
    {
        if (hasMetRest)
        {
            return new(
                "The search ended at a rest point, which is no periodic orbit.",
                "Start from a guess nearer an orbit, with its --period, or prove the rest point with 'certode equilibrium'."
            );
        }

        string cause = obstacle is null
            ? "and it came back to no earlier point closely enough."
            : $"and it could not be followed. {obstacle.Reason}";
        return new(
            $"No periodic orbit was found. The guess may be too far from one: Newton's method did not converge from the solution through it, {cause}",
            "Start from a guess nearer an orbit, and give its --period."
        );
    }
}
