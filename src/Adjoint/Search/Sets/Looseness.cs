using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>How far the balls of a box overstate its true width. A guess, to choose what to refine.</summary>
internal static class Looseness
{
    /// <summary>Each end of a ball may stick out by this share of the width that is attained.</summary>
    public const double Tolerance = 0.06;

    // A value that the inputs hardly move counts as this wide: a share of its size or, if it may be zero, of its peak.
    private const double SizeShare = 1.0 / (1 << 22),
        PeakShare = 1.0 / (1 << 28);

    /// <summary>The width against which a value's excess is held.</summary>
    public static Magnitude Yardstick(Magnitude width, Ball value, Magnitude peak) =>
        width
        + (
            value.ContainsZero
                ? peak * Magnitude.FromDouble(PeakShare)
                : value.LowerMagnitude * Magnitude.FromDouble(SizeShare)
        );

    /// <summary>
    /// For each piece, the most that it sticks out at any of the first so many stops, as a share of the width.
    /// </summary>
    public static double[] Of(IReadOnlyList<SetPiece> pieces, int stops)
    {
        double[] excess = new double[pieces.Count];
        double[] peaks = [.. pieces[0].Peaks.Select((_, c) => pieces.Max(piece => piece.Peaks[c]))];
        for (int stop = 0; stop < stops; stop++)
        {
            for (int index = 0; index < pieces[0].March.Marks[stop].Extents.Length; index++)
            {
                Extent[] extents = [.. pieces.Select(piece => piece.March.Marks[stop].Extents[index])];
                Raise(excess, extents, index < peaks.Length ? peaks[index] : peaks.Max());
            }
        }

        return excess;
    }

    private static void Raise(double[] excess, Extent[] extents, double peak)
    {
        Extent all = extents.Aggregate(Extent.Join);
        if (!all.Low.IsFinite || !all.High.IsFinite)
        {
            return;
        }

        (double low, double high) = (all.Low.Midpoint, all.High.Midpoint);
        Magnitude width = Magnitude.FromDouble(Math.Max(0, high - low));
        double yardstick = Yardstick(width, Interval.Hull(all.Low, all.High).ToBall(), Magnitude.FromDouble(peak))
            .ToDouble();
        for (int piece = 0; piece < extents.Length; piece++)
        {
            // Below the floor of the bounds nothing can be gained.
            double beyond = Math.Max(extents[piece].Outer.Upper - high, low - extents[piece].Outer.Lower);
            excess[piece] = Math.Max(excess[piece], beyond > SetStepper.SmallestTolerance ? beyond / yardstick : 0);
        }
    }
}
