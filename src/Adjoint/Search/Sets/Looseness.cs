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

    // An auxiliary quantity that they are not seen to move at all, such as an energy, counts as this share of the set's
    // width.
    private const double ConservedShare = 0.25;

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
            Extent[][] extents =
            [
                .. pieces[0]
                    .March.Marks[stop]
                    .Extents.ToArray()
                    .Select((_, index) => pieces.Select(piece => piece.March.Marks[stop].Extents[index]).ToArray()),
            ];
            Extent[] joined = Array.ConvertAll(extents, each => each.Aggregate(Extent.Join));
            double relativeWidth = peaks.Index().Max(peak => peak.Item > 0 ? Width(joined[peak.Index]) / peak.Item : 0);
            foreach ((int index, Extent all) in joined.Index())
            {
                bool isConserved = index >= peaks.Length && all.Low.Overlaps(all.High);
                double least = isConserved ? ConservedShare * relativeWidth * all.Low.LowerMagnitude : 0;
                Raise(excess, extents[index], all, least, index < peaks.Length ? peaks[index] : peaks.Max());
            }
        }

        return excess;
    }

    private static double Width(Extent extent) => Math.Max(0, extent.High.Midpoint - extent.Low.Midpoint);

    private static void Raise(double[] excess, Extent[] extents, Extent all, double leastWidth, double peak)
    {
        if (!all.Low.IsFinite || !all.High.IsFinite)
        {
            return;
        }

        (double low, double high) = (all.Low.Midpoint, all.High.Midpoint);
        Magnitude width = Magnitude.FromDouble(Math.Max(leastWidth, Width(all)));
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
