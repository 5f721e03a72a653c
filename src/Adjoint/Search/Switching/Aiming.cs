using Certode.Arbitrary;

namespace Certode.Adjoint.Search.Switching;

/// <summary>Chooses how near to step to a guard that has been sighted, and how long a crossing to try.</summary>
/// <param name="crossingLength">A crossing of this length costs no digits.</param>
internal sealed class Aiming(Magnitude crossingLength)
{
    // Within 2^2 of the time's own uncertainty, going nearer gains nothing.
    private const int SpreadBits = 2;

    // Where the rate changes by more than this on the way, Newton's guess is not worth following.
    private const double LargestBend = 0.25;

    // Up to this the guard turns back so near to zero that a step across the turn would be refused.
    private const double LargestTurningBend = 0.5001;
    private const double ShareOfTurn = 63.0 / 64;

    // A step ends so many times the uncertainty of the guard's time before it.
    private const double SpreadMargin = 1.5;

    // With a larger share of the gap as their margin, the steps would shrink to nothing short of the guard.
    private const double LargestMargin = 0.875;

    // A length has so many bits beyond those that matter.
    private const int SpareLengthBits = 8;

    private const int LengthBits = 44;

    // The lengths of a crossing to try, as multiples of the latest time at which the guard is expected.
    private static readonly double[] Allowances = [1.0625, 1.5, 3];

    /// <summary>At most this share of a length, with few digits, so that the mesh points stay short to write.</summary>
    public static Rational Shortened(Rational length, double share) =>
        (Ball.FromRational(Rational.Abs(length), 64) * Ball.FromDouble(share)).LowerBound(LengthBits).ToRational()
        * length.Sign;

    public static IEnumerable<Rational> CrossingLengths(Sighting sighting) =>
        from allowance in Allowances
        let length = (sighting.Gap.UpperMagnitude + sighting.Spread) * Magnitude.FromDouble(allowance)
        select length.ToBigFloat().Round(SpareLengthBits, out _).ToRational();

    public bool IsClose(Sighting sighting) =>
        sighting.Gap.UpperMagnitude <= Magnitude.Max(crossingLength, sighting.Spread.ScaleByPowerOfTwo(SpreadBits));

    /// <summary>The length of a step to just before the guard; null if the sighting is no guide.</summary>
    public Rational? LengthToward(Sighting sighting)
    {
        double bend = sighting.Bend.IsFinite ? sighting.Bend.ToDouble() : double.NaN;
        return Math.Abs(bend) <= LargestBend ? ByNewton(sighting)
            : bend is > LargestBend and <= LargestTurningBend ? ByParabola(sighting, bend)
            : null;
    }

    // Near a tangent: toward the parabola's first root, or else its vertex.
    private static Rational? ByParabola(Sighting sighting, double bend)
    {
        double reach = (1 - Math.Sqrt(Math.Max(0, 1 - 2 * bend))) / bend;
        return sighting.Spread.ScaleByPowerOfTwo(SpreadBits) < sighting.Gap.UpperMagnitude
            ? Shortened(sighting.Gap.ToRational(), reach * ShareOfTurn)
            : null;
    }

    private Rational? ByNewton(Sighting sighting)
    {
        Magnitude gap = sighting.Gap.UpperMagnitude;
        Magnitude margin =
            (gap * sighting.Bend.UpperMagnitude).ScaleByPowerOfTwo(1)
            + sighting.Spread * Magnitude.FromDouble(SpreadMargin)
            + Magnitude.Min(crossingLength, gap).ScaleByPowerOfTwo(-2);
        if (!(margin < gap * Magnitude.FromDouble(LargestMargin)) || margin.IsZero)
        {
            return null;
        }

        int bits = (int)(gap.Exponent - margin.Exponent) + SpareLengthBits;
        BigFloat length = BigFloat.Add(sighting.Gap, -margin.ToBigFloat(), bits, Rounding.Floor);
        return length.Sign > 0 ? length.ToRational() : null;
    }
}
