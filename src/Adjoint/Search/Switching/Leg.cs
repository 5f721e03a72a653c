using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Search.Switching;

/// <summary>The search for a march's next step or crossing, within one mode.</summary>
internal sealed class Leg
{
    private const int MaxTries = 40;
    private const int MaxHalvings = 4;

    // A guard within 2^-3 of the time scale is aimed at directly.
    private const int SightingBits = 3;

    // A crossing errs by the square of its length, which is kept 2^-3 below the root of the precision.
    private const int CrossingMarginBits = 3;

    // A step that a guard allows less of than this is not cut to that share, but divided by the next constant.
    private const double LeastShare = 1.0 / (1L << 40);
    private const int RetreatBits = 6;
    private const double RetreatGrowth = 4;

    private readonly March march;
    private readonly Course course;
    private readonly StepController controller;
    private readonly Mode mode;
    private readonly int bits;
    private readonly Magnitude timeScale;
    private readonly Aiming aiming;
    private readonly Nearness nearness;

    // The next reported time or edge, and the length below which the search gives up.
    private readonly Rational landmark;
    private readonly Rational shortest;

    private Rational end;
    private StepGoal goal;
    private int halvings;
    private int? blamed;
    private Impasse? impasse;

    public Leg(March march, Course course, StepController controller, Magnitude timeScale)
    {
        this.march = march;
        this.course = course;
        this.controller = controller;
        this.timeScale = timeScale;
        mode = Path.Mode!;
        bits = march.Plan.BitsAt(march.Position);
        aiming = new(timeScale.ScaleByPowerOfTwo(-bits / 2 - CrossingMarginBits));
        nearness = new(march, course.Formulas, mode, bits);
        landmark = Nearer(NextStop, mode.Edge?.Time);
        shortest = march.Request.MinLength(march.Position).ScaleByPowerOfTwo(-bits);
        end = landmark;
        goal = nearness.Goal(shortest);
    }

    private ProvedRun Path => march.Proved;

    private Rational NextStop => march.Request.Stops[march.Marks.Count];

    public Outcome Run()
    {
        if (Sighting.Of(Path, course, timeScale.ScaleByPowerOfTwo(-SightingBits), bits) is { } sighting)
        {
            if (IsInReach(sighting) && TryCross(sighting))
            {
                return Outcome.Moved;
            }

            blamed = sighting.Guard;
            end = Nearer(landmark, Path.Time + aiming.LengthToward(sighting) * course.Direction);
        }

        for (int tries = 0; tries < MaxTries && IsWorthTrying(); tries++)
        {
            if (TryStep() is { } outcome)
            {
                return outcome;
            }
        }

        return Stuck();
    }

    private bool IsWorthTrying() =>
        impasse is not { IsCertain: true } && (end == landmark || Rational.Abs(end - Path.Time) >= shortest);

    private bool IsInReach(Sighting sighting) =>
        sighting.Gap.ToRational() <= Rational.Abs(landmark - Path.Time) + 2 * sighting.Spread.ToBigFloat().ToRational();

    private Rational Nearer(Rational time, Rational? other) =>
        other is { } rival && (time - rival).Sign == course.Direction ? rival : time;

    // Null where it has changed the end or the goal for another try.
    private Outcome? TryStep()
    {
        if (
            !controller.TryAdvance(
                march.State,
                end,
                goal,
                out ProvedStep? step,
                out MarchState? next,
                out string? reason
            )
        )
        {
            Stop stop =
                controller.IsCancelled ? Stop.Cancelled
                : goal.Length is null ? march.Diagnose(march.State, reason)
                : Stop.FixedStep(reason);
            return new(stop, nearness.SmallestBase());
        }

        Rational length = Rational.Abs(step.End - step.Start);
        int waste = mode.Slack is not null && goal.Length is null ? nearness.Waste(step, goal) : 0;
        if (waste > 0 && length > goal.MinLength)
        {
            goal = goal with { MaxLength = Rational.Max(goal.MinLength, length.ScaleByPowerOfTwo(-waste)) };
            return null;
        }

        // A step that a guard cut short says nothing about the length of the next.
        bool isCut = step.End == end && end != landmark && march.State.Hints.Length > 0;
        return march.TryAccept(step, isCut ? next with { Hints = march.State.Hints } : next) ? Outcome.Moved
            : Path.Refusal is var (guard, share) ? AfterGuard(guard, share, length)
            : Path.Impasse is { } atEdge ? AfterEdge(step, atEdge)
            : AfterTube(length);
    }

    private Outcome? AfterGuard(int guard, double share, Rational length)
    {
        blamed = guard;
        Sighting? sighting = Sighting.Of(Path, course, Magnitude.Zero, bits, guard);
        if (sighting is not null && TryCross(sighting))
        {
            return Outcome.Moved;
        }

        if (nearness.IsTouching(mode.Guards[guard]) && (sighting is not null || share < LeastShare))
        {
            return Stuck();
        }

        end = Path.Time + (share < LeastShare ? Retreat(length) : Aiming.Shortened(length, share)) * course.Direction;
        return null;
    }

    // The value at the edge is not known, so the march gives what it can prove just before it.
    private Outcome AfterEdge(ProvedStep refused, Impasse atEdge)
    {
        Rational before = refused.End - (refused.End - refused.Start).ScaleByPowerOfTwo(-bits / 2);
        if (controller.TryAdvance(march.State, before, goal, out ProvedStep? step, out MarchState? next, out _))
        {
            march.TryAccept(step, next);
        }

        return new(SwitchStops.Of(march.Request, atEdge), null);
    }

    private Outcome? AfterTube(Rational length)
    {
        if (goal.Length is not null || halvings++ == MaxHalvings)
        {
            return new(
                Stop.Outgrown(march.Request, Path.Obstacle ?? SwitchStops.LooseClause(mode)),
                nearness.SmallestBase()
            );
        }

        goal = goal with { MaxLength = length.ScaleByPowerOfTwo(-1) };
        return null;
    }

    private Outcome Stuck()
    {
        if (blamed is null && impasse is null && SwitchStops.LooseClause(mode) is { } clause)
        {
            return new(Stop.Singularity(clause), null);
        }

        Guard? obstacle = blamed is { } index ? mode.Guards[index] : null;
        return new(SwitchStops.Of(march.Request, impasse, obstacle), obstacle is { IsKink: true } ? blamed : null);
    }

    // So near to a guard, a step is unlikely to be allowed much more than the last one was.
    private Rational Retreat(Rational length)
    {
        Rational shorter = Aiming.Shortened(length, Math.ScaleB(1, -RetreatBits));
        return Path.Last is { IsCrossing: false } last
            ? Rational.Min(shorter, Aiming.Shortened(Rational.Abs(last.End - last.Start), RetreatGrowth))
            : shorter;
    }

    // A crossing ends on a reported time if it can, since a time inside it gets only a hull.
    private bool TryCross(Sighting sighting)
    {
        foreach (Rational length in aiming.IsClose(sighting) ? Aiming.CrossingLengths(sighting) : [])
        {
            Rational whole = Path.Time + length * course.Direction;
            Rational cut = Nearer(whole, NextStop);
            if ((cut != whole && march.TryCross(sighting.Guard, cut)) || march.TryCross(sighting.Guard, whole))
            {
                return true;
            }

            if (Path.Impasse is not null)
            {
                impasse = Path.Impasse;
                break;
            }
        }

        return false;
    }

    /// <param name="Stop">Why the march cannot move; null if it has.</param>
    /// <param name="Culprit">The kink or the power that is to blame, if one is.</param>
    internal sealed record Outcome(Stop? Stop, int? Culprit)
    {
        public static Outcome Moved { get; } = new(null, null);
    }
}
