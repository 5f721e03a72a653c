namespace Certode.Intervals;

internal readonly partial struct Disc
{
    public static Disc Sin(Disc x)
    {
        (Disc sin, Disc cos) = CircularAtPoint(x.CentrePoint);
        return Wave(sin, cos, x.RadiusPoint);
    }

    public static Disc Cos(Disc x)
    {
        (Disc sin, Disc cos) = CircularAtPoint(x.CentrePoint);
        return Wave(cos, sin, x.RadiusPoint);
    }

    /// <summary>The disc whose diameter runs between the tangents of the two real ends (D10).</summary>
    public static Disc Tan(Disc x)
    {
        Disc radius = x.RadiusPoint;
        if (!radius.IsWithin(HalfPiHigh))
        {
            return Indeterminate;
        }

        (Disc sin, Disc cos) = CircularAtPoint(x.CentrePoint);
        (Disc radiusSin, Disc radiusCos) = CircularAtPoint(radius);
        Disc gap = (cos - radiusSin) * (cos + radiusSin);
        return gap.IsPositive ? (sin * cos + (radiusSin * radiusCos).AroundZero) / gap : Indeterminate;
    }

    /// <summary>(D12).</summary>
    public static Disc Atan(Disc x)
    {
        Disc centre = x.CentrePoint;
        Disc radius = x.RadiusPoint;
        Disc distance = Sqrt(One + centre * centre);
        Disc gap = distance - radius;
        if (!gap.IsPositive)
        {
            return Indeterminate;
        }

        Disc spread = (radius / (distance * gap)).AroundZero;
        return AtanAtPoint(centre)
            + (spread.IsWithin(Thin) ? spread : Narrower(spread, AngleSpread(radius / distance)));
    }

    public static Disc Asin(Disc x) => AsinAtPoint(x.CentrePoint) + AsinSpread(x);

    public static Disc Acos(Disc x)
    {
        Disc centre = x.CentrePoint;
        return AtanAtPoint(Sqrt((One - centre) / (One + centre))).ScaleByPowerOfTwo(1) + AsinSpread(x);
    }

    /// <summary>
    /// The angle of the point (x, y), continued analytically in both arguments from their real diameters (D14).
    /// </summary>
    public static Disc Atan2(Disc y, Disc x)
    {
        if (!(x.IsFinite && y.IsFinite && (x.IsPositive || y.ExcludesZero)))
        {
            return Indeterminate;
        }

        (Disc xCentre, Disc xRadius) = (x.CentrePoint, x.RadiusPoint);
        (Disc yCentre, Disc yRadius) = (y.CentrePoint, y.RadiusPoint);
        Disc angle =
            x.centre > 0
                ? AtanAtPoint(yCentre / xCentre)
                : (y.centre > 0 ? HalfPi : -HalfPi) - AtanAtPoint(xCentre / yCentre);

        Disc squaredDistance = xCentre * xCentre + yCentre * yCentre;
        Disc across = xCentre.Rightward * yRadius + yCentre.Rightward * xRadius;
        Disc along = squaredDistance - (xCentre.Rightward * xRadius + yCentre.Rightward * yRadius);
        Disc spread = along.IsPositive ? AngleSpread(across / along) : Indeterminate;
        return angle
            + (
                spread.IsWithin(Thin)
                    ? spread
                    : Narrower(spread, AngleSpread((xRadius + yRadius) / Sqrt(squaredDistance)))
            );
    }

    /// <summary>(D9), or the disc of radius cosh r about zero once that is smaller.</summary>
    private static Disc Wave(Disc value, Disc slope, Disc radius)
    {
        (Disc Sinh, Disc CoshLessOne) ofRadius = HyperbolicAtPoint(radius);
        Disc spread = SpreadByAddition(value, slope, ofRadius);
        return radius.IsWithin(1) ? spread : Narrower(spread, (One + ofRadius.CoshLessOne).AroundZero);
    }

    /// <summary>The disc about zero of radius atanh |ratio|; indeterminate unless |ratio| &lt; 1.</summary>
    private static Disc AngleSpread(Disc ratio)
    {
        Disc reach = ratio.AroundZero.RadiusPoint;
        return (
            reach.IsWithin(0.2) ? InverseNearZero(reach, 1) : Half(LogAtPoint((One + reach) / (One - reach)))
        ).AroundZero;
    }

    private static Disc AsinAtPoint(Disc x) => AtanAtPoint(x / Sqrt((One - x) * (One + x)));

    /// <summary>How far asin and acos stray from their value at the centre (D13).</summary>
    private static Disc AsinSpread(Disc x)
    {
        Disc centre = x.CentrePoint.Rightward;
        Disc radius = x.RadiusPoint;
        Disc reach = centre + radius;
        Disc cos = Sqrt((One - centre - radius) * (One + reach));
        Disc bySlope = (radius / cos).AroundZero;
        return bySlope.IsWithin(Thin)
            ? bySlope
            : Narrower(bySlope, (AtanAtPoint(reach / cos) - AsinAtPoint(centre)).AroundZero);
    }
}
