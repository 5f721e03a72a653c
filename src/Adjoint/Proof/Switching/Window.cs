using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Switching;

namespace Certode.Adjoint.Proof.Switching;

/// <summary>Holds a mode's solutions from a box for a short time (docs/internals/switches.md, K7).</summary>
/// <param name="Box">Their states and times, followed by the slacks.</param>
/// <param name="Speeds">Their slopes, followed by 1 for the time.</param>
internal sealed record Window(Ball[] Box, Ball[] Speeds)
{
    // A variable at rest begins to move one round after those that drive it.
    private const int MaxRounds = 48;

    /// <summary>
    /// The window of solutions that start in a box and run for at most a signed length; null if none is found.
    /// </summary>
    public static Window? Of(Mode mode, Ball[] start, Ball times, Ball length, int bits)
    {
        Ball elapsed = Ball.Hull(Ball.Zero, length);
        Ball[] Box(Ball[] shift) => [.. start.Zip(shift, (from, by) => from + by), times];
        Ball[] guess = [.. start.Select(_ => Ball.Zero)];
        for (int round = 0; round < MaxRounds; round++)
        {
            Ball[] shift = [.. mode.SlopesOn(Box(guess), bits)[..^1].Select(slope => elapsed * slope)];
            if (!Array.TrueForAll(shift, by => by.IsFinite))
            {
                return null;
            }

            if (guess.Zip(shift).All(pair => pair.First.Contains(pair.Second)))
            {
                Ball[] box = Box(shift);
                Ball[] speeds = mode.SlopesOn(box, bits);
                return Array.TrueForAll(speeds, speed => speed.IsFinite) ? new(mode.Extend(box, bits), speeds) : null;
            }

            guess =
            [
                .. guess.Zip(shift, (old, by) => old.Contains(by) ? old : by.Widen(by.Radius.ScaleByPowerOfTwo(-2))),
            ];
        }

        return null;
    }

    /// <summary>Whether a mode holds for the rest of the window, but for one guard.</summary>
    public bool Keeps(Course course, Mode mode, Guard? except, int bits) =>
        mode.Guards.All(guard => guard == except || Keeps(course.Formulas, guard, course.Direction, bits))
        && mode.Regular.All(regular => course.Formulas.Enclose(regular.Formula, Box, bits).IsFinite);

    /// <summary>
    /// The formulas that stay not negative, of solutions from a point; null if the base of a power may not be one.
    /// </summary>
    public Node[]? NotNegative(Mode mode, Node[] given, Ball[] start) =>
        mode.Domain?.Over(given, start, Box[..start.Length]) switch
        {
            null => [],
            { Culprit: null } outcome => outcome.NotNegative,
            _ => null,
        };

    /// <summary>Whether a guard that starts on its side, or at zero, has its side for the rest of the window.</summary>
    private bool Keeps(Formulas formulas, Guard guard, int direction, int bits)
    {
        Ball value = formulas.Enclose(guard.Form, Box, bits);
        return Signs.Has(value, guard.Side)
            || (
                value.IsFinite
                && guard.Rate is { } rate
                && Signs.Has(formulas.Enclose(rate, Box, bits), guard.Side * direction)
            );
    }
}
