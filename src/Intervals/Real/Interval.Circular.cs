namespace Certode.Intervals;

// The ranges of the functions (I4). Their values at the ends come from PointValues.
public readonly partial struct Interval
{
    /// <summary>More than a full turn, and less than five quarter turns.</summary>
    private const double OverOneTurn = 7;

    private static Interval UnitRange => Between(-1, 1);

    /// <summary>The sine.</summary>
    public static Interval Sin(Interval x) => Wave(x, 1, PointValues.Sin);

    /// <summary>The cosine.</summary>
    public static Interval Cos(Interval x) => Wave(x, 0, PointValues.Cos);

    /// <summary>The tangent; the whole line if <paramref name="x"/> holds a pole.</summary>
    public static Interval Tan(Interval x)
    {
        if (!(x.Width < OverOneTurn))
        {
            return x.IsEmpty ? Empty : Entire;
        }

        ReducedAngle start = ReducedAngle.Of(x.lower);
        if (x.IsSingleton)
        {
            return PointValues.Tan(start);
        }

        ReducedAngle end = ReducedAngle.Of(x.upper);
        return ReducedAngle.MayPass(start, end, 1) || ReducedAngle.MayPass(start, end, 3)
            ? Entire
            : Hull(PointValues.Tan(start), PointValues.Tan(end));
    }

    /// <summary>The inverse sines of the numbers in [−1, 1].</summary>
    public static Interval Asin(Interval x) => Increasing(Intersect(x, UnitRange), PointValues.Asin);

    /// <summary>The inverse cosines of the numbers in [−1, 1].</summary>
    public static Interval Acos(Interval x) =>
        Increasing(Intersect(-x, UnitRange), static end => PointValues.Acos(-end));

    /// <summary>The inverse tangent.</summary>
    public static Interval Atan(Interval x) =>
        Increasing(x, static end => end < 0 ? -PointValues.Angle(-end, 1) : PointValues.Angle(end, 1));

    /// <summary>The angles in (−π, π] of the points (x, y) other than the origin.</summary>
    public static Interval Atan2(Interval y, Interval x) =>
        Hull(
            UpperAngles(Intersect(y, NonNegative), x),
            y.lower < 0 ? -UpperAngles(Intersect(-y, NonNegative), x) : Empty
        );

    /// <summary>The angles of a box in the closed upper half-plane.</summary>
    private static Interval UpperAngles(Interval y, Interval x)
    {
        if (x.IsEmpty || y.IsEmpty)
        {
            return Empty;
        }

        if (y == Zero)
        {
            return Hull(x.upper > 0 ? Zero : Empty, x.lower < 0 ? Pi : Empty);
        }

        return Between(
            PointValues.Angle(x.upper > 0 ? y.lower : y.upper, x.upper).lower,
            PointValues.Angle(x.lower < 0 ? y.lower : y.upper, x.lower).upper
        );
    }

    /// <summary>The range of a sine or cosine that is largest at <paramref name="crest"/> quarter turns.</summary>
    private static Interval Wave(Interval x, int crest, Func<ReducedAngle, Interval> valueAt)
    {
        if (!(x.Width < OverOneTurn))
        {
            return x.IsEmpty ? Empty : UnitRange;
        }

        ReducedAngle start = ReducedAngle.Of(x.lower);
        if (x.IsSingleton)
        {
            return Intersect(valueAt(start), UnitRange);
        }

        ReducedAngle end = ReducedAngle.Of(x.upper);
        Interval ends = Intersect(Hull(valueAt(start), valueAt(end)), UnitRange);
        return Between(
            ReducedAngle.MayPass(start, end, crest + 2) ? -1 : ends.lower,
            ReducedAngle.MayPass(start, end, crest) ? 1 : ends.upper
        );
    }
}
