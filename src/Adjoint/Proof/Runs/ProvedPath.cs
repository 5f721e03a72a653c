using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Proved steps that join, with the tube around them: the solutions from an origin exist up to <see cref="Time"/>, and
/// lie within <see cref="Bound"/> of <see cref="State"/> there.
/// </summary>
internal partial class ProvedPath
{
    private readonly Tube tube;
    private readonly Stretch? within;
    private BigFloat[] state;
    private Stretch? lastStretch;

    /// <summary>A path that starts from the centre of the origin's box.</summary>
    public ProvedPath(Origin origin, IFrameGuide guide)
        : this(new Mark(origin, origin.Time, origin.Box.ToArray()), guide, origin.Links) { }

    /// <summary>A path that goes on from what is proved already (docs/internals/dense-and-signed.md, E1).</summary>
    public ProvedPath(Mark start, IFrameGuide guide)
        : this(start, guide, null) { }

    private ProvedPath(Mark start, IFrameGuide guide, LinearImage? links)
    {
        if (!Radii.AreFinite(start.Bounds()))
        {
            throw new ArgumentException("A path starts from finite balls.");
        }

        Origin = start.Origin;
        System = Origin.System;
        Time = start.Time;
        state = start.Midpoints();
        tube = new Tube(Origin.System, start.Balls, guide, links);
    }

    /// <summary>A path from a mark on a stretch, which stays within it and follows its equations.</summary>
    public ProvedPath(Mark start, Stretch within, IFrameGuide guide)
        : this(start, guide)
    {
        if (within.Origin != Origin || !within.Holds(Time) || within.System is null)
        {
            throw new ArgumentException("The mark does not lie on a step.");
        }

        this.within = within;
        System = within.System;
        tube.Follow(System, within.Slack);
    }

    public Origin Origin { get; }

    /// <summary>The equations of the next step.</summary>
    public CompiledSystem System { get; private set; }

    /// <summary>A time that the path may reach, but at which a reset gives the solutions other values.</summary>
    public Rational? ResetTime => within is { EndsWithReset: true } ? within.End : null;

    public Rational Time { get; private set; }

    public ReadOnlySpan<BigFloat> State => state;

    public int Steps { get; private set; }

    /// <summary>The last step, if there is one.</summary>
    public ProvedStep? Last { get; private set; }

    /// <summary>A bound on |e| at <see cref="Time"/>.</summary>
    public ReadOnlySpan<Magnitude> Bound => tube.Bound;

    /// <summary>A bound r on |e| over the whole of the last step.</summary>
    public ReadOnlySpan<Magnitude> Radius => tube.Radius;

    /// <summary>A bound on |ν| of the last step.</summary>
    public ReadOnlySpan<Magnitude> Nonlinear => tube.Nonlinear;

    /// <summary>At least |h| of the last step.</summary>
    public Magnitude Length => tube.Length;

    /// <summary>After a step was refused, a clause on which operation's edge the enclosure reached, if any.</summary>
    public string? Obstacle => tube.Obstacle ?? modeObstacle;

    /// <summary>
    /// Whether a step of the same equations starts at this time and state, and leads away from the origin (J1).
    /// </summary>
    public bool IsJoinedBy(ProvedStep step)
    {
        int direction = (step.End - step.Start).Sign;
        return step.System == System
            && !step.IsCrossing
            && StaysInMode(step, direction)
            && (within is null || within.Holds(step.End) || step.End == within.End)
            && step.Start == Time
            && direction != 0
            && (Time - Origin.Time).Sign != -direction
            && step.State.SequenceEqual(state);
    }

    /// <summary>
    /// Adds a step. If it does not join, or the tube fails on it, returns false and changes no bound.
    /// </summary>
    public bool TryAdd(ProvedStep step)
    {
        Refusal = null;
        modeObstacle = null;
        Impasse = Mode is null ? Impasse : null;
        Tube.State before = tube.Save();
        if (!IsJoinedBy(step) || !tube.TryAdvance(step.Bounds))
        {
            return false;
        }

        if (course is null)
        {
            Accept(step, before.Errors.Bound, tube.Save(), endsWithReset: step.End == ResetTime);
        }
        else if (!TryFollow(step, before))
        {
            tube.Restore(before);
            return false;
        }

        return true;
    }

    /// <summary>The balls at <see cref="Time"/>, whose arithmetic keeps so many bits.</summary>
    public Mark Here(int bits)
    {
        if (Time == ResetTime)
        {
            throw new InvalidOperationException("The path ends just before a reset.");
        }

        var balls = new Ball[state.Length];
        for (int c = 0; c < balls.Length; c++)
        {
            balls[c] = new(state[c], tube.Bound[c], bits);
        }

        bool mayReset = Origin.Problem.Resets.Length > 0 && Last is not null;
        return new(Origin, Time, balls)
        {
            Steps = Steps,
            UnbrokenSince = mayReset ? LastStretch().UnbrokenBefore(Time) : null,
        };
    }

    /// <summary>What the linear term shows at <see cref="Time"/>; null for exact inputs.</summary>
    public Outline? OutlineHere(int bits) =>
        tube.Errors.About(state, bits) is { } image ? new(Origin.Problem, Time, image, bits) : null;

    /// <summary>What holds over the whole of the last step.</summary>
    public Stretch LastStretch() => lastStretch ?? throw new InvalidOperationException("The path has no step.");

    /// <summary>For the search: the bound on |ν| that a step would have, or null if the tube would fail.</summary>
    public Magnitude[]? NonlinearOf(ProvedStep step) => tube.NonlinearOf(step.Bounds);

    /// <summary>For the search: about how much of the last step's ν is due to one uncertain input.</summary>
    public Magnitude[] NonlinearShareOf(int input) => tube.NonlinearShareOf(input, Last!.Bounds);

    /// <summary>Is shown each step, reset and crossing that the path has taken.</summary>
    private protected virtual void Record(StepBounds step, Magnitude[] startBound, Tube.State end) { }

    private void Accept(ProvedStep step, Magnitude[] startBound, Tube.State end, bool endsWithReset)
    {
        var hull = new Disc[state.Length];
        for (int c = 0; c < hull.Length; c++)
        {
            hull[c] = step.Range[c].Widen(end.Radius[c]);
        }

        lastStretch = new(Origin, step.Start, step.End, hull)
        {
            System = System,
            Slack = Mode?.Slack ?? within?.Slack,
            EndsWithReset = endsWithReset,
        };
        Last = step;
        Commit(step.Bounds, startBound, end);
    }

    private void Commit(StepBounds step, Magnitude[] startBound, Tube.State end)
    {
        Time = step.End;
        state = step.Next;
        proposed = null;
        Steps++;
        Record(step, startBound, end);
    }
}
