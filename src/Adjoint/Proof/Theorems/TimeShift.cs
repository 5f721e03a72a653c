using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>
/// Widens a point so that it also holds at a time just before it (docs/internals/dense-and-signed.md, F1).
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
        Rational? unbroken = problem.Resets.Length == 0 ? from : point.UnbrokenSince;
        if (unbroken is not { } since || !IsBetween(Ball.FromRational(since, bits), exact, near))
        {
            return null;
        }

        // Derivatives by an input jump at a switch, and their slopes are no formulas of the problem.
        if (problem.IsSwitched && problem.Tangents > 0)
        {
            return null;
        }

        // Without resets a parameter keeps its first value.
        bits = Math.Max(bits, point.State[0].Precision);
        IReadOnlyList<Ball>? parameters =
            problem.Resets.Length == 0 ? problem.Frame().InitialValues(bits)[point.State.Count..] : point.Parameters;
        Ball[] state =
        [
            .. point.State,
            .. parameters ?? throw new InvalidOperationException("The point has lost its parameters."),
        ];
        Ball times = Ball.Hull(exact, near);
        if (Sweep(SlopesOf(problem, times, bits), state, (near - exact).UpperMagnitude) is not { } swept)
        {
            return null;
        }

        Ball[] auxiliaries = PointValues.Auxiliaries(problem, swept, times, null, bits);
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

    // With switches, each slope is the hull over all branches that may be taken.
    private static Func<Ball[], Ball[]> SlopesOf(Problem problem, Ball times, int bits)
    {
        if (!problem.IsSwitched)
        {
            return box => problem.Compile().Slopes.EvaluateAnalytic(box, times, bits);
        }

        var formulas = new Formulas(problem);
        Definition[] variables = problem.VariableDefinitions;
        return box =>
            [
                .. box.Select(
                    (_, c) =>
                        c < variables.Length
                            ? PointValues.Enclose(formulas, variables[c].Formula, box, times, null, bits, isSlope: true)
                            : Ball.Zero
                ),
            ];
    }

    // (F1) A solution that moves less than the margin while it is within the margin cannot leave it.
    private static Ball[]? Sweep(Func<Ball[], Ball[]> slopes, Ball[] state, Magnitude gap)
    {
        var margins = new Magnitude[state.Length];
        for (int round = 0; round < MaxRounds; round++)
        {
            Ball[] speeds = slopes(Widen(state, margins));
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
