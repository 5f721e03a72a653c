namespace Certode.Studies;

/// <summary>
/// Tells the two straight parts of an error curve apart, from its shape alone: the method's order plays no part.
/// </summary>
internal static class RegimeFinder
{
    public const int MinPoints = 3;

    /// <summary>Every method's order is above this slope, and round-off stays below it.</summary>
    private const double DividingSlope = 0.5;

    /// <summary>A point belongs to a line where the other line is so many decades lower.</summary>
    private const double Separation = 0.5;

    /// <summary>
    /// Only so many decades of discretisation error are fitted, since long steps are off the asymptote.
    /// </summary>
    private const double FittedDecades = 6;

    /// <param name="points">The decimal logarithms of step and error, by ascending step.</param>
    /// <param name="saturation">The logarithm of the error at which the solution is simply in the wrong place.</param>
    public static ErrorRegime[] Classify((double X, double Y)[] points, double saturation)
    {
        var regimes = new ErrorRegime[points.Length];
        int[] usable =
        [
            .. Enumerable
                .Range(0, points.Length)
                .SkipWhile(k => !(points[k].Y < saturation))
                .TakeWhile(k => points[k].Y < saturation)
                .Where(k => double.IsFinite(points[k].Y)),
        ];
        if (usable.Length < MinPoints)
        {
            return regimes;
        }

        double ceiling = usable.Min(k => points[k].Y) + FittedDecades;
        usable = [.. usable.Where(k => points[k].Y <= ceiling)];
        (double X, double Y)[] curve = [.. usable.Select(k => points[k])];
        (LineFit? flat, LineFit? steep) = BestSplit(curve);
        foreach (int k in usable)
        {
            double lead =
                (steep?.At(points[k].X) ?? double.NegativeInfinity)
                - (flat?.At(points[k].X) ?? double.NegativeInfinity);
            regimes[k] =
                lead >= Separation ? ErrorRegime.Discretisation
                : lead <= -Separation ? ErrorRegime.Roundoff
                : ErrorRegime.Neither;
        }

        return regimes;
    }

    private static (LineFit? Flat, LineFit? Steep) BestSplit((double X, double Y)[] curve)
    {
        LineFit? whole = LineFit.Through(curve);
        (LineFit? Flat, LineFit? Steep) best = whole?.Slope > DividingSlope ? (null, whole) : (whole, null);

        // A second line has to earn its place, or noise alone would make one.
        double least = (whole?.SquaredResiduals ?? 0) / 2;
        for (int split = 2; split <= curve.Length - 2; split++)
        {
            if (
                LineFit.Through(curve[..split]) is { Slope: < DividingSlope } flat
                && LineFit.Through(curve[split..]) is { Slope: > DividingSlope } steep
                && flat.SquaredResiduals + steep.SquaredResiduals < least
            )
            {
                (best, least) = ((flat, steep), flat.SquaredResiduals + steep.SquaredResiduals);
            }
        }

        return best;
    }
}
