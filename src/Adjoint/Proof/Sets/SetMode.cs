using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>
/// The setting of a problem's switches that all solutions of a set share (docs/internals/sets.md, N13). Such a set
/// passes switches and resets at known times, and no guard of the state. It serves one thread.
/// </summary>
[KernelOnly]
internal sealed class SetMode
{
    private const int Bits = 96;

    private readonly Course course;
    private readonly Mode mode;

    private SetMode(Course course, Mode mode)
    {
        this.course = course;
        this.mode = mode;
    }

    public CompiledSystem System => mode.Equations.System;

    /// <summary>The known time at which the setting ends, if there is one.</summary>
    public Rational? Edge => mode.Edge?.Time;

    /// <summary>The initial set after the first resets, with its mode; null if those cannot be followed.</summary>
    public static PolynomialSet? Begin(PolynomialSet initial, int direction)
    {
        SetOrigin origin = initial.Origin;
        var course = new Course(origin.Problem, [], direction);
        Ball[] values = origin.System.InitialValues(Bits);
        Ball[] box = [.. initial.Box(Bits).Select((ball, c) => origin.System.IsUncertain(c) ? ball : values[c])];
        return Array.TrueForAll(box, ball => ball.IsFinite)
            ? Pass(course, new(course, course.Start(origin.Time, box, Bits), null), initial)
            : null;
    }

    /// <summary>Whether a step goes the way of the run, and not past the edge.</summary>
    public bool Allows(Rational start, Rational end) =>
        (end - start).Sign == course.Direction && (Edge is not { } edge || (edge - end).Sign != -course.Direction);

    /// <summary>Whether every guard keeps its side, or its rest, on models of the state and then the time over a step.</summary>
    public bool HoldsOn(TaylorModel[] point)
    {
        TaylorModel Model(Node node) => course.Formulas.TapeOf(node).Evaluate(point, point[^1])[0];
        static bool HasSign(TaylorModel model, int sign) =>
            Peak.Of(sign > 0 ? -model : model, slack: 0, enough: 0).Upper < 0;

        // A guard that starts on its side, or at zero, also keeps it by moving away from zero.
        bool Keeps(Guard guard) =>
            Model(guard.Form) is { IsFinite: true } value
            && (
                HasSign(value, guard.Side)
                || (guard.Rate is { } rate && HasSign(Model(rate), guard.Side * course.Direction))
            );
        return mode.Guards.All(Keeps) && mode.Regular.All(regular => Model(regular.Formula).IsFinite);
    }

    /// <summary>
    /// A set that has arrived at the edge, after the resets there and with its next mode; null if those cannot be
    /// followed.
    /// </summary>
    public PolynomialSet? PassEdge(PolynomialSet arrived, out bool hasReset)
    {
        var transition = new Transition(
            course,
            course.At(mode, arrived.Time, arrived.Box(Bits), hasMoved: true, Bits),
            mode
        );
        hasReset = transition.Instant.Assigned.Any(value => value is not null);
        return Pass(course, transition, arrived);
    }

    // N13: R(P + v) = R(P) + DR v, with DR on the set's box.
    private static PolynomialSet? Pass(Course course, Transition transition, PolynomialSet set)
    {
        if (!transition.HasState)
        {
            return null;
        }

        TaylorModel[] models = [.. set.Polynomials];
        TaylorModel[] point = [.. models, set.Origin.Space.Fraction(set.Time)];
        Ball[] box = [.. set.Box(Bits), Ball.FromRational(set.Time, Bits)];
        int size = models.Length;
        var matrix = IntervalMatrix.Identity(size);
        for (int row = 0; row < size; row++)
        {
            if (transition.Instant.Assigned[row] is not { } value)
            {
                continue;
            }

            Tape tape = course.Formulas.TapeOf(value);
            bool isAnalytic = tape.Evaluate([.. set.Models(), point[^1]], point[^1])[0].IsFinite;
            models[row] = tape.Evaluate(point, point[^1])[0];
            Ball[] gradient = Leap.Gradient(course.Formulas, value, box, Bits);
            for (int column = 0; column < size; column++)
            {
                (matrix.Midpoint[row * size + column], matrix.Radius[row * size + column]) = Disc.FromBall(
                        gradient[column]
                    )
                    .ToDoubles(0);
            }

            if (!isAnalytic || !models[row].IsFinite || !matrix.IsFinite)
            {
                return null;
            }
        }

        Zonotope remainder = set.Remainder.Map(matrix, Array.ConvertAll(models, model => model.Remainder));
        return new(set.Origin, set.Time, models, remainder)
        {
            Mode = transition.Mode is { Slack: null } next ? new(course, next) : null,
        };
    }
}
