using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;
using Certode.Galerkin;

namespace Certode.Adjoint.Proof.Runs;

internal partial class ProvedPath
{
    // Guards and resets are evaluated with more bits than the state has, so that their rounding does not show.
    private const int SwitchGuardBits = 32;

    private readonly List<CertifiedEvent> events = [];
    private Course? course;
    private Rational? modeTime;
    private CertifiedEvent[] imminent = [];
    private Crossing? proposed;
    private string? modeObstacle;

    // Formulas that are proved not to be negative at the present time (K12).
    private Node[] notNegative = [];

    /// <summary>
    /// The setting of the switches just after <see cref="Time"/>; null if there are none, or if the path cannot go on.
    /// </summary>
    public Mode? Mode { get; private set; }

    /// <summary>Why the path cannot go on, or why the last move was refused, where that is known.</summary>
    public Impasse? Impasse { get; private set; }

    /// <summary>The guard that the last step was refused for, and the share of the step that it allows.</summary>
    public (int Guard, double Share)? Refusal { get; private set; }

    /// <summary>
    /// Every time that a condition became true up to <see cref="Time"/>, and after <see cref="EndAt"/> at one more
    /// instant.
    /// </summary>
    public IReadOnlyList<CertifiedEvent> Events => events.AsReadOnly();

    /// <summary>The events at <see cref="Time"/> whose conditions are true only after it.</summary>
    public IReadOnlyList<CertifiedEvent> Imminent => imminent.AsReadOnly();

    /// <summary>
    /// Proves that the solutions reach a guard before a time; null if it cannot. The path stays as it is.
    /// </summary>
    public Crossing? Approach(int guard, Rational end, int bits)
    {
        if (Mode is null || guard < 0 || guard >= Mode.Guards.Count || (end - Time).Sign != course!.Direction)
        {
            return null;
        }

        proposed = Crossing.Of(
            course,
            Mode,
            Mode.Guards[guard],
            new(Time, end),
            Point(bits),
            notNegative,
            bits + SwitchGuardBits
        );
        Impasse = proposed?.Transition.Impasse;
        return proposed;
    }

    /// <summary>The events of the last <see cref="Approach"/>.</summary>
    public IReadOnlyList<CertifiedEvent> EventsAt(Crossing crossing) =>
        [.. Own(crossing).Transition.Events.Select(Certify)];

    /// <summary>
    /// After <see cref="EndAt"/> a crossing, boxes of the state and the time: one up to the guard, and one at each
    /// event there.
    /// </summary>
    [KernelOnly]
    public Ball[][] Beyond { get; private set; } = [];

    /// <summary>Whether <see cref="EndAt"/> has ended the path, with an event.</summary>
    public bool EndsAtEvent { get; private set; }

    /// <summary>
    /// Ends the path here, with the events of the instant that comes next: a crossing's, or else the imminent ones.
    /// </summary>
    public void EndAt(Crossing? crossing)
    {
        events.AddRange([.. imminent, .. crossing is null ? [] : EventsAt(crossing)]);
        EndsAtEvent = events.Count > 0;
        Beyond = crossing is null
            ? []
            : [crossing.Approach, .. crossing.Transition.Events.Select(found => found.Point)];
        imminent = [];
        Enter(null, null);
    }

    /// <summary>Goes through the last <see cref="Approach"/>, or returns false and changes no bound.</summary>
    /// <param name="crossing">That crossing.</param>
    /// <param name="end">The end of its span; or a time within it, where the path then ends for good.</param>
    /// <param name="recipe">Gives the precision of the next state.</param>
    public bool TryCross(Crossing crossing, Rational end, StepRecipe recipe)
    {
        bool isWhole = end == Own(crossing).Span.End;

        // Within a crossing the solution may have no derivative by an input.
        bool isWithin =
            Origin.Problem.Tangents == 0
            && (end - Time).Sign == course!.Direction
            && (crossing.Span.End - end).Sign == course.Direction;
        if (
            !(isWhole || (isWithin && crossing.Transition.Events.Count == 0))
            || crossing.Finish() is not var (leap, before, after, kept)
        )
        {
            return false;
        }

        Ball[] hull = [.. before.Zip(after, Ball.Hull)];

        (StepBounds step, Magnitude[] nonlinear) = (isWhole ? leap : Leap.Into(hull)).ToStep(
            new(Time, end),
            Bound,
            hull,
            recipe
        );
        Magnitude[] startBound = tube.Bound;
        if (!tube.TryLeap(step, nonlinear))
        {
            return false;
        }

        events.AddRange([.. imminent, .. EventsAt(crossing)]);
        imminent = [];
        Last = new(System, state, step, null) { IsCrossing = true };
        lastStretch = new Stretch(Origin, Time, end, step.Range) { Balls = hull, Sides = [before, after] };
        Commit(step, startBound, tube.Save());
        Enter(isWhole ? crossing.Transition.Mode : null, null);
        notNegative = kept;
        return true;
    }

    /// <summary>Takes up a course at the origin, where its first resets act.</summary>
    private protected void Begin(Course own)
    {
        course =
            own.Formulas.Problem == Origin.Problem
                ? own
                : throw new ArgumentException("The course is another problem's.");
        int bits = Origin.Box.ToArray().Max(ball => ball.Precision);
        var transition = new Transition(own, own.Start(Time, Origin.Box, bits + SwitchGuardBits), null);
        long[] scale = [.. state.Select(value => value.IsZero ? 0 : value.UpperMagnitude.Exponent)];
        var recipe = new StepRecipe(new(MethodFamily.ContinuousGauss, 1), bits, 0, scale);
        bool hasBegun =
            transition.HasState
            && (!transition.HasReset || TryLeap(ResetOf(transition, Point(bits)), Origin.Box.ToArray(), recipe));
        Enter(hasBegun ? transition.Mode : null, Time);
        Impasse = transition.Impasse;
    }

    private static Ball[] Point(ReadOnlySpan<BigFloat> centre, Magnitude[] bound, Rational time, int bits)
    {
        var point = new Ball[centre.Length + 1];
        for (int c = 0; c < centre.Length; c++)
        {
            point[c] = new(centre[c], bound[c], bits + SwitchGuardBits);
        }

        point[^1] = Ball.FromRational(time, bits + SwitchGuardBits);
        return point;
    }

    private Ball[] Point(int bits) => Point(state, tube.Bound, Time, bits);

    private Crossing Own(Crossing crossing) =>
        crossing == proposed ? crossing : throw new ArgumentException("The crossing starts from another point.");

    private bool StaysInMode(ProvedStep step, int direction) =>
        course is null
        || (
            Mode is not null
            && direction == course.Direction
            && (Mode.Edge is not { } edge || (edge.Time - step.End).Sign != -direction)
        );

    // The tube has taken the step. Commits it with what happens at its end, unless a guard or that instant refuses.
    private bool TryFollow(ProvedStep step, Tube.State before)
    {
        Mode mode = Mode!;
        int bits = step.Recipe.Bits;
        Ball[] end = Point(step.Next, tube.Bound, step.End, bits);
        if (mode.Guards.Count + mode.Regular.Count > 0)
        {
            var scan = new GuardScan(
                course!.Formulas,
                mode,
                step.Bounds,
                tube.Radius,
                Point(state, before.Errors.Bound, Time, bits),
                end
            );
            if (
                mode.Regular.FirstOrDefault(regular => !scan.IsAnalytic(regular.Formula)) is
                { Formula: not null } broken
            )
            {
                modeObstacle = $"the argument of {broken.Source} may be undefined";
                return false;
            }

            Refusal = FirstRefusal(mode, scan);
        }

        if (KeptOver(mode, step, before) is not { } kept)
        {
            return false;
        }

        Transition? transition =
            Refusal is null && mode.Edge?.Time == step.End
                ? new(
                    course!,
                    course!.At(mode, step.End, end.AsSpan(..^1), hasMoved: true, bits + SwitchGuardBits, kept),
                    mode
                )
                : null;
        Impasse = transition?.Impasse;
        if (Refusal is not null || transition is { HasState: false })
        {
            return false;
        }

        Tube.State arrived = tube.Save();
        StepBounds? reset = null;
        if (
            transition is { HasReset: true }
            && (reset = TubeLeap(ResetOf(transition, end), step.End, end[..^1], step.Recipe)) is null
        )
        {
            return false;
        }

        Accept(step, before.Errors.Bound, arrived, endsWithReset: reset is not null);
        events.AddRange([.. imminent, .. transition?.Events.Where(found => !found.IsAfter).Select(Certify) ?? []]);
        imminent = [.. transition?.Events.Where(found => found.IsAfter).Select(Certify) ?? []];
        if (reset is not null)
        {
            Commit(reset, arrived.Errors.Bound, tube.Save());
        }

        if (transition is not null)
        {
            Enter(transition.Mode, Time);
        }
        else
        {
            notNegative = kept;
            Tighten(mode, end, bits);
        }

        return true;
    }

    private static (int Guard, double Share)? FirstRefusal(Mode mode, GuardScan scan)
    {
        (int Guard, double Share)? first = null;

        for (int index = 0; index < mode.Guards.Count; index++)
        {
            double share = scan.SafeShare(mode.Guards[index]);
            first = share < (first?.Share ?? 1) ? (index, share) : first;
        }

        return first;
    }

    private void Enter(Mode? next, Rational? exactTime)
    {
        Mode = next;
        modeTime = exactTime;
        proposed = null;
        notNegative = exactTime is null ? [] : next?.Domain?.AtInstant ?? [];
        if (next is not null)
        {
            System = next.Equations.System;
            tube.Follow(System, next.Slack);
        }
    }

    private CertifiedEvent Certify(Transition.Occurrence found)
    {
        IReadOnlyList<string> names = Origin.Problem.Variables;
        return new(
            found.Condition,
            course!.Conditions[found.Condition].Text,
            found.Point[^1],
            new(names, found.Point[..names.Count])
        )
        {
            IsSettled = found.IsSettled,
            IsBetweenResets = found.ResetsBefore > 0 && !found.IsSettled,
        };
    }
}
