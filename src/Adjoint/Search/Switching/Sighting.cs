using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Switching;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Switching;

/// <summary>A guess at how soon the solution will reach a guard. No bound trusts it.</summary>
/// <param name="Guard">The guard's place in the mode.</param>
/// <param name="Gap">The time to it at the present rate, which is positive.</param>
/// <param name="Spread">How uncertain the enclosure makes that time.</param>
/// <param name="Bend">By what share the rate falls on the way: 1/2 at a tangent.</param>
internal sealed record Sighting(int Guard, BigFloat Gap, Magnitude Spread, Ball Bend)
{
    private const int GuardBits = 32;

    /// <summary>
    /// The nearest guard that the path is heading for, if it is within a time; or the one named, however far.
    /// </summary>
    public static Sighting? Of(ProvedPath path, Course course, Magnitude horizon, int bits, int? only = null)
    {
        Mode mode = path.Mode!;
        if (mode.Guards.Count == 0)
        {
            return null;
        }

        bits += GuardBits;
        Ball[] box = mode.Extend([.. path.Here(bits).Balls, Ball.FromRational(path.Time, bits)], bits);
        Disc[] rough = Array.ConvertAll(box, Disc.FromBall);
        Sighting? nearest = null;
        for (int index = 0; index < mode.Guards.Count; index++)
        {
            bool isWanted = only is null
                ? MayBeWithin(course.Formulas, mode.Guards[index], rough, horizon)
                : only == index;
            if (isWanted && Measure(course, mode, index, box, bits) is { } found && !(nearest?.Gap <= found.Gap))
            {
                nearest = found;
            }
        }

        return nearest;
    }

    private static bool MayBeWithin(Formulas formulas, Guard guard, Disc[] point, Magnitude horizon) =>
        guard.Rate is { } rate
        && formulas.Enclose(guard.Form, point).LowerMagnitude <= formulas.Enclose(rate, point).UpperMagnitude * horizon;

    private static Sighting? Measure(Course course, Mode mode, int index, Ball[] box, int bits)
    {
        Guard guard = mode.Guards[index];
        Formulas formulas = course.Formulas;
        Ball rate = guard.Rate is null ? Ball.Indeterminate : formulas.Enclose(guard.Rate, box, bits);
        if (!Signs.Has(rate, -guard.Side * course.Direction))
        {
            return null;
        }

        Ball delay = -formulas.Enclose(guard.Form, box, bits) / rate;
        Ball[] here = [.. box.Take(formulas.Size + 1).Select(ball => Ball.Exact(ball.Midpoint, bits))];
        Ball ahead = Ball.Exact(delay.Midpoint, bits);
        Ball[] there = [.. here.Zip(mode.SlopesOn(here, bits), (from, slope) => from + ahead * slope)];
        Ball RateAt(Ball[] point) => formulas.Enclose(guard.Rate!, mode.Extend(point, bits), bits);
        Ball bend = 1 - RateAt(there) / RateAt(here);
        return delay.IsFinite ? new(index, Ball.Abs(ahead).Midpoint, delay.Radius, bend) : null;
    }
}
