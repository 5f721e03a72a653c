using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// What happens at one instant: the resets, the events, and the mode that follows (docs/internals/switches.md, K5).
/// </summary>
internal sealed class Transition
{
    private readonly Course course;
    private readonly bool isStart;
    private readonly HashSet<int> fired = [];
    private readonly List<Occurrence> events = [];
    private IReadOnlyList<Trigger>? triggers;

    /// <param name="course">The run.</param>
    /// <param name="instant">The instant, which the resets change.</param>
    /// <param name="earlier">The mode up to the instant; null at the start.</param>
    public Transition(Course course, Instant instant, Mode? earlier)
    {
        this.course = course;
        Instant = instant;
        triggers = earlier?.Triggers;
        isStart = earlier is null;
        try
        {
            course.Formulas.Graph.Store.RenewLimits();
            Cascade();
            bool isVariation = course.Formulas.Problem.Tangents > 0;
            if (isVariation && instant.Crossed is null)
            {
                TangentJump.AtFixedTime(course.Formulas, instant);
            }

            HasState = true;
            Mode next = Depart();
            if (isVariation && instant.Crossed is { } guard)
            {
                TangentJump.AtCrossing(course.Formulas, instant, guard, earlier!, next);
            }

            Mode = next;
        }
        catch (Impasse impasse)
        {
            Impasse = impasse;
        }
        catch (ProblemException failure)
        {
            Impasse = new(
                failure.Line is { } line
                    ? FormattableString.Invariant($"{failure.Cause} (line {line})")
                    : failure.Cause,
                isCertain: true
            );
        }

        events = events.ConvertAll(found => found with { IsSettled = HasState && found.ResetsBefore == fired.Count });

        // What holds only afterwards needs a solution that goes on.
        if (events.Exists(found => found.IsAfter) && !GoesOn())
        {
            events.RemoveAll(found => found.IsAfter);
            if (Mode is { Domain: not null })
            {
                Mode = null;
                Impasse = new(
                    "the base of a real power may become negative as a condition comes to hold",
                    isCertain: false
                );
            }
        }
    }

    public Instant Instant { get; }

    /// <summary>Whether all resets have acted, so that the instant holds the solution's value.</summary>
    public bool HasState { get; private set; }

    public bool HasReset => fired.Count > 0;

    /// <summary>The mode just after the instant; null if there is an impasse.</summary>
    public Mode? Mode { get; }

    public Impasse? Impasse { get; }

    /// <summary>The conditions that became true, in order, as far as the instant was followed.</summary>
    public IReadOnlyList<Occurrence> Events => events;

    private static bool Holds(Condition condition, int sign) =>
        condition.Comparison switch
        {
            SwitchKind.Less => sign < 0,
            SwitchKind.LessOrEqual => sign <= 0,
            SwitchKind.Greater => sign > 0,
            SwitchKind.GreaterOrEqual => sign >= 0,
            _ => sign == 0,
        };

    // As time goes on, a guard passes zero or runs into it. One that jumps to zero has not passed it.
    private static bool FiresInTime(int way, Trigger before, Trigger now) =>
        way == 0
            ? now.Sign == 0 && before.Sign != 0
            : before.Sign * way < 0 && (now.Sign == way || (now.Sign == 0 && now.Formula == before.Formula));

    // Another reset sets one off also by moving its guard to zero, or away from zero.
    private static bool FiresByReset(int way, int before, int now) =>
        before != now && (way == 0 || (now - before) * way > 0);

    private bool GoesOn()
    {
        if (Mode?.Domain is not { } domain)
        {
            return Mode?.SlopesOn(Instant.Point, Instant.Bits).All(slope => slope.IsFinite) == true;
        }

        // The solutions stay in any neighbourhood for a while.
        Ball[] near = Array.ConvertAll(Instant.Point, ball => ball.Widen(Magnitude.PowerOfTwo(-Instant.Bits)));
        return Mode.SlopesOn(near, Instant.Bits).All(slope => slope.IsFinite)
            && domain.Over(domain.AtInstant, Instant.Point, near).Culprit is null;
    }

    // The guards are read as they are at the instant, and then with its known times just past.
    private void Cascade()
    {
        foreach (int ahead in (int[])[0, course.Direction])
        {
            for (bool isByReset = false; ; isByReset = true)
            {
                var decider = new InstantDecider(course.Formulas, Instant, ahead);
                Lowering lowering = course.Formulas.Compiler.LoweringWith(decider);
                List<Reset> firing = Observe(course.Triggers(lowering, decider), isAfter: ahead != 0, isByReset);
                if (firing.Count == 0)
                {
                    break;
                }

                Apply(firing, lowering);
            }
        }
    }

    private Mode Depart()
    {
        Mode mode = new ModeBuilder(course, Instant, []).Build();
        if (Observe(mode.Triggers, isAfter: true, isByReset: false) is [var late, ..])
        {
            HasState = false;
            throw new Impasse(
                $"{GuardSource.Of(late)} is set off by a switch of the state that has yet to change",
                isCertain: true
            );
        }

        return mode;
    }

    // Notes the events, and gives the resets that the new signs set off.
    private List<Reset> Observe(IReadOnlyList<Trigger> now, bool isAfter, bool isByReset)
    {
        int resets = course.Resets.Count;
        for (int index = 0; index < course.Conditions.Count && !isStart; index++)
        {
            Condition condition = course.Conditions[index];
            if (
                !Holds(condition, triggers![resets + index].Sign)
                && Holds(condition, now[resets + index].Sign)
                && !events.Exists(known => known.Condition == index)
            )
            {
                events.Add(new(index, Instant.Sharpened(), isAfter, fired.Count));
            }
        }

        List<Reset> firing = [];
        Trigger[] remembered = [.. now];
        for (int index = 0; index < resets; index++)
        {
            Reset reset = course.Resets[index];
            Trigger before = triggers?[index] ?? now[index];
            if (course.Direction < 0 && !isStart && before.Sign != 0 && now[index].Sign != before.Sign)
            {
                throw new Impasse(
                    $"the solution reaches {GuardSource.Of(reset)}, which cannot be undone backward in time",
                    isCertain: true
                );
            }

            bool fires =
                triggers is null ? reset.Sign == 0 && now[index].Sign == 0
                : isByReset ? FiresByReset(reset.Sign, before.Sign, now[index].Sign)
                : FiresInTime(reset.Sign, before, now[index]);
            if (fires && (course.Direction > 0 || isStart) && fired.Add(index))
            {
                firing.Add(reset);
            }

            // A guard that has jumped to zero may yet go on to the other side in this instant.
            bool hasJumped = !isByReset && !fires && now[index].Sign == 0 && now[index].Formula != before.Formula;
            remembered[index] = hasJumped ? before : now[index];
        }

        triggers = remembered;
        return firing;
    }

    private void Apply(List<Reset> firing, Lowering lowering)
    {
        List<Definition> state = [.. course.Formulas.Compiler.State];
        Instant.Assign(
            Reset
                .Outcome(firing)
                .ConvertAll(set =>
                    (
                        state.FindIndex(component => component.Name == set.Name),
                        Instant.Known.Of(lowering.Lower(set.Value))
                    )
                ),
            course.SteadySlopes,
            GuardSource.Of(firing[0])
        );
    }

    /// <summary>A condition that became true.</summary>
    /// <param name="Condition">Its index.</param>
    /// <param name="Point">Encloses the state and the time.</param>
    /// <param name="IsAfter">Whether it is true only after the instant.</param>
    /// <param name="ResetsBefore">How many resets of the instant have acted on the point.</param>
    internal sealed record Occurrence(int Condition, Ball[] Point, bool IsAfter, int ResetsBefore)
    {
        /// <summary>Whether the point is that after all resets of the instant.</summary>
        public bool IsSettled { get; init; }
    }
}
