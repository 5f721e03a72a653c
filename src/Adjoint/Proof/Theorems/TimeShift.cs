using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Tapes;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>
/// Widens a point so that it also holds at a time just before it (docs/internals/dense-and-signed.md, X1).
/// </summary>
internal static class TimeShift
{
    private const int GuardBits = 192;

    // Each round carries the motion one equation further along a chain of variables that start at rest.
    private const int MaxRounds = 16;

    // The margin must be positive also for a variable that does not move.
    private static readonly Magnitude LeastMargin = Magnitude.PowerOfTwo(-1_000_000);

    /// <summary>
    /// The point with balls that hold from the formula's time up to its own; null if that cannot be proved.
    /// </summary>
    [KernelOnly]
    public static CertifiedPoint? Cover(Problem problem, Rational from, CertifiedPoint point, string formula)
    {
        int bits = (int)(point.Time.Numerator.GetBitLength() + point.Time.Denominator.GetBitLength()) + GuardBits;
        Ball exact = new ExactTime(formula).Enclose(bits);
        Ball near = Ball.FromRational(point.Time, bits);
        if (!IsBetween(Ball.FromRational(from, bits), exact, near) || problem.HasSwitch || problem.Resets.Length > 0)
        {
            return null;
        }

        CompiledSystem system = problem.Compile();
        bits = Math.Max(bits, point.State[0].Precision);
        Ball[] state = [.. point.State, .. system.InitialValues(bits)[point.State.Count..]];
        Ball times = Ball.Hull(exact, near);
        if (Sweep(system.Slopes, state, times, (near - exact).UpperMagnitude, bits) is not { } swept)
        {
            return null;
        }

        Ball[] auxiliaries = system.Auxiliaries.Evaluate(swept, times, bits);
        return new(
            point.Time,
            new(problem.Variables, swept[..point.State.Count]),
            new(problem.Auxiliaries, auxiliaries)
        )
        {
            Exactly = formula,
        };
    }

    private static bool IsBetween(Ball first, Ball middle, Ball last) =>
        (Ball.Less(first, middle) == true && Ball.Less(middle, last) == true)
        || (Ball.Less(last, middle) == true && Ball.Less(middle, first) == true);

    // (X1) A solution that moves less than the margin while it is within the margin cannot leave it.
    private static Ball[]? Sweep(Tape slopes, Ball[] state, Ball times, Magnitude gap, int bits)
    {
        var margins = new Magnitude[state.Length];
        for (int round = 0; round < MaxRounds; round++)
        {
            Ball[] speeds = slopes.Evaluate(Widen(state, margins), times, bits);
            if (!Array.TrueForAll(speeds, speed => speed.IsFinite))
            {
                return null;
            }

            Magnitude[] moves = Array.ConvertAll(speeds, speed => gap * speed.UpperMagnitude);
            if (moves.Zip(margins).All(pair => pair.First < pair.Second))
            {
                return Widen(state, moves);
            }

            margins = Array.ConvertAll(moves, move => move.ScaleByPowerOfTwo(1) + LeastMargin);
        }

        return null;
    }

    private static Ball[] Widen(Ball[] balls, Magnitude[] amounts) =>
        [.. balls.Zip(amounts, (ball, amount) => ball.Widen(amount))];
}
