using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Search.Switching;

/// <summary>
/// Steers a march through switches, resets and events: it steps up to each guard, and has the proof cross it
/// (docs/internals/switches.md, "Steering").
/// </summary>
internal sealed class Helm(March march, Course course)
{
    private const int MaxTries = 40;
    private const int MaxHalvings = 4;

    // The longest of so many steps is the solution's time scale, although the last few may have been cut short.
    private const int RememberedSteps = 6;

    // A guard within 2^-3 of the time scale is aimed at directly.
    private const int SightingBits = 3;

    // A crossing errs by the square of its length, which is kept 2^-3 below the root of the precision.
    private const int CrossingMarginBits = 3;

    // Within 2^2 of the time's own uncertainty, going nearer gains nothing.
    private const int SpreadBits = 2;

    // Where the rate changes by more than this on the way, Newton's guess is not worth following.
    private const double LargestBend = 0.25;

    // Up to this the guard turns back so near to zero that a step across the turn would be refused.
    private const double LargestTurningBend = 0.5001;
    private const double ShareOfTurn = 63.0 / 64;

    // A step ends so many times the uncertainty of the guard's time before it.
    private const double SpreadMargin = 1.5;

    // A length has so many bits beyond those that matter.
    private const int SpareLengthBits = 8;

    // A step that a guard allows less of than this is not cut to that share, but divided by the next constant.
    private const double LeastShare = 1.0 / (1L << 40);
    private const int RetreatBits = 6;
    private const int LengthBits = 44;

    // A loose step may add 2^-3 of the error that there is, and be 2^2 times as long as the last.
    private const int LooseErrorBits = 3;
    private const int LooseGrowthBits = 2;

    // The lengths of a crossing to try, as multiples of the latest time at which the guard is expected.
    private static readonly double[] Allowances = [1.0625, 1.5, 3];

    private readonly Queue<Magnitude> lengths = new();
    private readonly List<int> loosened = [];

    private ProvedRun Path => march.Proved;

    private int Bits => march.Plan.BitsAt(march.Position);

    private Magnitude TimeScale => lengths.Count == 0 ? Size(march.Request.Span) : lengths.Max();

    private Magnitude CrossingLength => TimeScale.ScaleByPowerOfTwo(-Bits / 2 - CrossingMarginBits);

    /// <summary>Counts a step that the march has accepted.</summary>
    public void Note(ProvedStep step)
    {
        if (!step.IsCrossing)
        {
            lengths.Enqueue(Size(step.End - step.Start));
        }

        if (lengths.Count > RememberedSteps)
        {
            lengths.Dequeue();
        }
    }

    /// <summary>What was loosened since the last call, for the record of the move that followed.</summary>
    public int[] TakeLoosened()
    {
        int[] taken = [.. loosened];
        loosened.Clear();
        return taken;
    }

    /// <summary>Has the proof leave a kink or a norm undecided.</summary>
    public bool TryLoosen(int index)
    {
        loosened.Add(index);
        return Path.TryLoosen(index, Bits);
    }

    /// <summary>Takes one step or crossing and returns null, or returns why it could not.</summary>
    public Stop? Step(StepController controller)
    {
        // Each round loosens one more kink or norm, so the rounds end.
        while (Path.Mode is { } mode)
        {
            if (controller.IsCancelled)
            {
                return Stop.Cancelled;
            }

            (Stop? stop, int? culprit) = Advance(controller.For(Path.System), mode);
            if (stop is null || stop.Kind == StopKind.Cancelled || culprit is not { } index || !TryLoosen(index))
            {
                return stop;
            }
        }

        return SwitchStops.Of(march.Request, Path.Impasse);
    }

    public static Magnitude Size(Rational length) => Ball.FromRational(length, 64).UpperMagnitude;

    // At most this share of a length, with few digits, so that the mesh points stay short to write.
    private static Rational Shortened(Rational length, double share) =>
        (Ball.FromRational(Rational.Abs(length), 64) * Ball.FromDouble(share)).LowerBound(LengthBits).ToRational()
        * length.Sign;

    // On failure also gives the kink or the norm that is to blame, if one is.
    private (Stop? Stop, int? Culprit) Advance(StepController controller, Mode mode)
    {
        Rational landmark = NextLandmark(mode);
        Sighting? sighting = Sighting.Of(Path, course, TimeScale.ScaleByPowerOfTwo(-SightingBits), Bits);
        Impasse? impasse = null;
        bool IsInReach(Sighting seen) =>
            seen.Gap.ToRational() <= Rational.Abs(landmark - Path.Time) + seen.Spread.ToBigFloat().ToRational() * 2;
        if (sighting is not null && IsClose(sighting) && IsInReach(sighting))
        {
            if (TryCross(sighting))
            {
                return (null, null);
            }

            impasse = Path.Impasse;
        }

        Rational end = sighting is null ? landmark : Nearer(landmark, Aim(sighting));
        Rational shortest = march.Request.MinLength(march.Position).ScaleByPowerOfTwo(-Bits);
        StepGoal goal = GoalIn(mode, shortest);
        int? blamed = sighting?.Guard;
        for (int tries = 0, halvings = 0; tries < MaxTries && impasse is not { IsCertain: true }; tries++)
        {
            if (end != landmark && Rational.Abs(end - Path.Time) < shortest)
            {
                break;
            }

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
                return (stop, SmallestNorm(mode));
            }

            Rational length = step.End - step.Start;
            if (
                mode.Slack is not null
                && goal.Length is null
                && Waste(step, goal) is > 0 and int waste
                && Rational.Abs(length) > goal.MinLength
            )
            {
                goal = goal with
                {
                    MaxLength = Rational.Max(goal.MinLength, Rational.Abs(length).ScaleByPowerOfTwo(-waste)),
                };
                continue;
            }

            // A step that a guard cut short says nothing about the length of the next.
            bool isCut = step.End == end && end != landmark && march.State.Hints.Length > 0;
            if (march.TryAccept(step, isCut ? next with { Hints = march.State.Hints } : next))
            {
                return (null, null);
            }

            if (Path.Refusal is var (guard, share))
            {
                blamed = guard;
                sighting = Sighting.Of(Path, course, Magnitude.Zero, Bits, guard);
                if (sighting is not null && IsClose(sighting) && TryCross(sighting))
                {
                    return (null, null);
                }

                impasse = Path.Impasse ?? impasse;
                if (IsTouching(mode.Guards[guard], mode) && (sighting is not null || share < LeastShare))
                {
                    break;
                }

                end = Path.Time + (share < LeastShare ? Retreat(length) : Shortened(length, share));
            }
            else if (Path.Impasse is { } atEdge)
            {
                return ApproachEdge(controller, goal, step, atEdge);
            }
            else if (goal.Length is null && halvings++ < MaxHalvings)
            {
                goal = goal with { MaxLength = Rational.Abs(length).ScaleByPowerOfTwo(-1) };
            }
            else
            {
                return (
                    Stop.Outgrown(march.Request, Path.Obstacle ?? SwitchStops.LooseClause(mode)),
                    SmallestNorm(mode)
                );
            }
        }

        if (blamed is null && impasse is null && SwitchStops.LooseClause(mode) is { } clause)
        {
            return (Stop.Singularity(clause), null);
        }

        Guard? obstacle = blamed is { } index ? mode.Guards[index] : null;
        return (SwitchStops.Of(march.Request, impasse, obstacle), obstacle is { IsKink: true } ? blamed : null);
    }

    // So near to a guard, a step is unlikely to be allowed more than the last one was.
    private Rational Retreat(Rational length)
    {
        Rational shorter = Shortened(length, Math.ScaleB(1, -RetreatBits));
        return Path.Last is { IsCrossing: false } last && Rational.Abs(last.End - last.Start) < Rational.Abs(shorter)
            ? Shortened(last.End - last.Start, 1)
            : shorter;
    }

    // The value at the edge is not known, so the march gives what it can prove just before it.
    private (Stop? Stop, int? Culprit) ApproachEdge(
        StepController controller,
        StepGoal goal,
        ProvedStep refused,
        Impasse impasse
    )
    {
        Rational end = refused.End - (refused.End - refused.Start).ScaleByPowerOfTwo(-Bits / 2);
        if (controller.TryAdvance(march.State, end, goal, out ProvedStep? step, out MarchState? next, out _))
        {
            march.TryAccept(step, next);
        }

        return (SwitchStops.Of(march.Request, impasse), null);
    }

    private Rational NextLandmark(Mode mode)
    {
        Rational stop = march.Request.Stops[march.Marks.Count];
        return mode.Edge is { } edge ? Nearer(stop, edge.Time) : stop;
    }

    private Rational Nearer(Rational time, Rational? other) =>
        other is { } rival && (time - rival).Sign == course.Direction ? rival : time;

    private StepGoal GoalIn(Mode mode, Rational shortest)
    {
        StepGoal goal = march.NextGoal();
        if (mode.Slack is null && mode.Norms.Count == 0)
        {
            return goal;
        }

        Rational? longest =
            mode.Slack is not null && Path.Last is { IsCrossing: false } last
                ? Rational.Max(shortest, Rational.Abs(last.End - last.Start).ScaleByPowerOfTwo(LooseGrowthBits))
                : null;
        return goal with
        {
            MinLength = shortest,
            MaxLength = goal.MaxLength is null || longest < goal.MaxLength ? longest : goal.MaxLength,
        };
    }

    private bool IsClose(Sighting sighting) =>
        sighting.Gap.UpperMagnitude <= Magnitude.Max(CrossingLength, sighting.Spread.ScaleByPowerOfTwo(SpreadBits));

    // A time just before the guard, by one of Newton's steps; null if that is no guide.
    private Rational? Aim(Sighting sighting)
    {
        double bend = sighting.Bend.IsFinite ? sighting.Bend.ToDouble() : double.NaN;
        Magnitude gap = sighting.Gap.UpperMagnitude;
        if (bend is > LargestBend and <= LargestTurningBend)
        {
            // Near a tangent a parabola is the guide: to its first root, or else to its vertex.
            double reach = (1 - Math.Sqrt(Math.Max(0, 1 - 2 * bend))) / bend;
            return sighting.Spread.ScaleByPowerOfTwo(SpreadBits) < gap
                ? Path.Time + Shortened(sighting.Gap.ToRational(), reach * ShareOfTurn) * course.Direction
                : null;
        }

        Magnitude margin =
            (gap * sighting.Bend.UpperMagnitude).ScaleByPowerOfTwo(1)
            + sighting.Spread * Magnitude.FromDouble(SpreadMargin)
            + Magnitude.Min(CrossingLength, gap).ScaleByPowerOfTwo(-2);
        if (!(Math.Abs(bend) <= LargestBend) || !(margin < gap) || margin.IsZero)
        {
            return null;
        }

        int bits = (int)(gap.Exponent - margin.Exponent) + SpareLengthBits;
        BigFloat length = BigFloat.Add(sighting.Gap, -margin.ToBigFloat(), bits, Rounding.Floor);
        return length.Sign > 0 ? Path.Time + length.ToRational() * course.Direction : null;
    }

    private bool TryCross(Sighting sighting)
    {
        foreach (double allowance in Allowances)
        {
            Magnitude length = (sighting.Gap.UpperMagnitude + sighting.Spread) * Magnitude.FromDouble(allowance);
            Rational end =
                Path.Time + length.ToBigFloat().Round(SpareLengthBits, out _).ToRational() * course.Direction;
            Rational cut = Nearer(end, march.Request.Stops[march.Marks.Count]);
            if ((cut != end && march.TryCross(sighting.Guard, cut)) || march.TryCross(sighting.Guard, end))
            {
                return true;
            }

            if (Path.Impasse is not null)
            {
                break;
            }
        }

        return false;
    }

    // Whether the enclosure at the mesh point is about as near to the guard as it is wide.
    private bool IsTouching(Guard guard, Mode mode)
    {
        Ball value = Enclose(guard.Form, mode);
        return !(value.LowerMagnitude > value.Radius.ScaleByPowerOfTwo(-1));
    }

    private Ball Enclose(Node node, Mode mode) =>
        course.Formulas.Enclose(
            node,
            mode.Extend([.. Path.Here(Bits).Balls, Ball.FromRational(Path.Time, 2 * Bits)], Bits),
            2 * Bits
        );

    // A norm that is nearly zero, beside its own radius or the size that the variables have had.
    private int? SmallestNorm(Mode mode)
    {
        Magnitude size = Radii.Largest(march.Floors.Peaks).ScaleByPowerOfTwo(-Bits / 4);
        for (int index = 0; index < mode.Norms.Count; index++)
        {
            Ball square = Enclose(mode.Norms[index], mode);
            if (square.LowerMagnitude <= Magnitude.Max(size * size, square.Radius))
            {
                return mode.Guards.Count + index;
            }
        }

        return null;
    }

    // How many times to halve a loose step, so that its slack does not set the error. The slack falls at least as its square.
    private int Waste(ProvedStep step, StepGoal goal)
    {
        if (Path.NonlinearOf(step) is not { } nonlinear)
        {
            return Path.Obstacle is null ? 1 : 0;
        }

        Magnitude largest = Magnitude.Zero,
            tolerable = Magnitude.Zero;
        for (int c = 0; c < nonlinear.Length; c++)
        {
            Magnitude size = Magnitude.Max(step.Range[c].UpperMagnitude, goal.Floors[c]);
            Magnitude own = size.ScaleByPowerOfTwo(-goal.Bits) + Path.Bound[c].ScaleByPowerOfTwo(-LooseErrorBits);
            largest = Magnitude.Max(largest, nonlinear[c].ScaleByPowerOfTwo(-step.Scale[c]));
            tolerable = Magnitude.Max(tolerable, own.ScaleByPowerOfTwo(-step.Scale[c]));
        }

        return largest <= tolerable ? 0 : (int)Math.Clamp((largest / tolerable).Log2() / 3, 1, goal.Bits);
    }
}
