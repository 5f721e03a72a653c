using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Proof.Switching;

/// <summary>
/// Proved: within a short span, every solution from a box reaches one guard once, and no other guard before it
/// (docs/internals/switches.md, K7).
/// </summary>
internal sealed class Crossing
{
    private readonly Course course;
    private readonly Guard guard;
    private readonly Window before;
    private readonly Ball[] centre;
    private readonly Ball rate;
    private readonly int bits;

    private Crossing(
        Course course,
        Guard guard,
        StepSpan span,
        Window before,
        Ball[] centre,
        Ball rate,
        Transition transition
    )
    {
        this.course = course;
        this.guard = guard;
        this.before = before;
        this.centre = centre;
        this.rate = rate;
        Span = span;
        Transition = transition;
        bits = transition.Instant.Bits;
    }

    public StepSpan Span { get; }

    /// <summary>Holds the state and the time of each solution until it is on the guard.</summary>
    [KernelOnly]
    public Ball[] Approach { get; private init; } = [];

    /// <summary>What happens on the guard.</summary>
    [KernelOnly]
    public Transition Transition { get; }

    /// <summary>
    /// The crossing of one of a mode's guards, from a box of states with the time; null if it cannot be shown.
    /// </summary>
    [KernelOnly]
    public static Crossing? Of(
        Course course,
        Mode mode,
        Guard guard,
        StepSpan span,
        Ball[] start,
        Node[] notNegative,
        int bits
    )
    {
        Formulas formulas = course.Formulas;
        Ball length = Ball.FromRational(span.End - span.Start, bits);
        Ball times = Ball.Hull(start[^1], Ball.FromRational(span.End, bits));
        if (
            guard.Rate is null
            || !EndsBeforeEdge(mode, span, course.Direction)
            || Window.Of(mode, start[..^1], times, length, bits) is not { } window
            || !window.Keeps(course, mode, guard, bits)
            || window.NotNegative(mode, notNegative, start) is not { } kept
        )
        {
            return null;
        }

        Ball rate = formulas.Enclose(guard.Rate, window.Box, bits);
        Ball delay = -formulas.Enclose(guard.Form, start, bits) / rate;
        bool isTransversal = Signs.Has(rate, -guard.Side * course.Direction);
        if (
            !isTransversal
            || !formulas.Enclose(guard.Form, window.Box, bits).IsFinite
            || !(delay.UpperMagnitude < length.LowerMagnitude)
        )
        {
            return null;
        }

        Ball[] onGuard = [.. start.Zip(window.Speeds, (from, speed) => from + delay * speed)];
        Ball[] centre = [.. start[..^1].Select(ball => Ball.Exact(ball.Midpoint, bits)), start[^1]];
        var transition = new Transition(course, course.Crossing(mode, guard, onGuard, bits, kept), mode);
        Ball elapsed = Ball.Hull(Ball.Zero, delay);
        return new(course, guard, span, window, centre, rate, transition)
        {
            Approach = [.. start.Zip(window.Speeds, (from, speed) => from + elapsed * speed)],
        };
    }

    /// <summary>
    /// Follows the solutions on to the end of the span, with boxes that hold them before and after the guard, and
    /// formulas that are not negative at the end; null if that fails.
    /// </summary>
    [KernelOnly]
    public (Leap Leap, Ball[] Before, Ball[] After, Node[] NotNegative)? Finish()
    {
        Formulas formulas = course.Formulas;
        int size = formulas.Size;
        Ball length = Ball.FromRational(Span.End - Span.Start, bits);
        if (
            Transition.Mode is not { } mode
            || !EndsBeforeEdge(mode, Span, course.Direction)
            || Window.Of(mode, Transition.Instant.Point[..size], before.Box[size], length, bits) is not { } after
            || !after.Keeps(course, mode, null, bits)
            || after.NotNegative(mode, mode.Domain?.AtInstant ?? [], Transition.Instant.Point) is not { } kept
        )
        {
            return null;
        }

        Leap leap = Leap.Of(formulas, Transition.Instant, centre, before.Box, bits);
        Ball[] normal = Leap.Gradient(formulas, guard.Form, before.Box, bits);
        Ball distance = formulas.Enclose(guard.Form, centre, bits);
        for (int row = 0; row < size; row++)
        {
            Ball[] entries = leap.Matrix[row];
            Ball saltation = (Dot(entries, before.Speeds) - after.Speeds[row]) / rate;
            leap.Centre[row] += length * after.Speeds[row] - distance * saltation;
            for (int column = 0; column < size; column++)
            {
                entries[column] = normal[column].IsZero
                    ? entries[column]
                    : entries[column] - saltation * normal[column];
            }
        }

        return leap.IsFinite ? (leap, before.Box[..size], after.Box[..size], kept) : null;
    }

    private static bool EndsBeforeEdge(Mode mode, StepSpan span, int direction) =>
        mode.Edge is not { } edge || (edge.Time - span.End).Sign == direction;

    private static Ball Dot(Ball[] left, Ball[] right) =>
        left.Zip(right)
            .Where(pair => !pair.First.IsZero)
            .Aggregate(Ball.Zero, (sum, pair) => sum + pair.First * pair.Second);
}
