namespace Certode.Intervals;

internal readonly partial struct Disc
{
    /// <summary>Below this relative radius a bound on the derivative is as tight as any, and cheaper.</summary>
    private const double Thin = 1.0 / (1 << 16);

    /// <summary>(D7).</summary>
    public static Disc Exp(Disc x)
    {
        Disc radius = x.RadiusPoint;
        if (radius.IsWithin(Thin) && x.IsWithin(ReductionLimit))
        {
            return ExpAtPoint(x.CentrePoint) * new Disc(1, x.ToDoubles(0).Radius * (1 + Thin) * Upward, 0);
        }

        if (!(radius.IsWithin(40) && x.IsWithin(ReductionLimit)))
        {
            // The centre is lost beside the radius, or out of range: only |e^z| ≤ e^(c + r) is left.
            Disc reach = x.CentrePoint + radius;
            return ExpAtPoint(Make(Math.BitIncrement(reach.centre + reach.radius), 0, reach.exponent)).AroundZero;
        }

        (Disc sinh, Disc coshLessOne) = HyperbolicAtPoint(radius);
        return ExpAtPoint(x.CentrePoint) * (One + (sinh + coshLessOne).AroundZero);
    }

    /// <summary>The disc whose diameter runs between the logarithms of the two real ends (D8).</summary>
    public static Disc Log(Disc x)
    {
        if (!x.IsPositive)
        {
            return Indeterminate;
        }

        Disc centre = x.CentrePoint;
        Disc radius = x.RadiusPoint;
        if (x.radius < Thin * x.centre)
        {
            return LogAtPoint(centre) + (radius / (centre - radius)).AroundZero;
        }

        Disc lower = LogAtPoint(centre - radius);
        Disc upper = LogAtPoint(centre + radius);
        return Half(lower + upper + (upper - lower).AroundZero);
    }

    /// <summary>exp(y log x), so x must lie in the right half-plane whatever y is.</summary>
    public static Disc Pow(Disc x, Disc y) => Exp(y * Log(x));

    public static Disc Sinh(Disc x)
    {
        (Disc sinh, Disc coshLessOne) = HyperbolicAtPoint(x.CentrePoint);
        return SpreadByAddition(sinh, One + coshLessOne, HyperbolicAtPoint(x.RadiusPoint));
    }

    public static Disc Cosh(Disc x)
    {
        (Disc sinh, Disc coshLessOne) = HyperbolicAtPoint(x.CentrePoint);
        return SpreadByAddition(One + coshLessOne, sinh, HyperbolicAtPoint(x.RadiusPoint));
    }

    /// <summary>(D11).</summary>
    public static Disc Tanh(Disc x)
    {
        if (!x.CentrePoint.IsWithin(0.99))
        {
            return TanhByDecay(x);
        }

        Disc radius = x.RadiusPoint;
        Disc byAddition = Indeterminate;
        if (radius.IsWithin(HalfPiHigh))
        {
            (Disc sinh, Disc coshLessOne) = NearZero(x.CentrePoint, 1);
            (Disc sin, Disc cos) = CircularAtPoint(radius);
            Disc cosh = One + coshLessOne;
            Disc gap = Square(cosh * cos) - Square(sinh * sin);
            byAddition = gap.IsPositive
                ? (sinh * cosh * (cos * cos - sin * sin) + (sin * cos).AroundZero) / gap
                : Indeterminate;
        }

        return radius.IsWithin(0.5) ? byAddition : Narrower(byAddition, TanhByDecay(x));
    }

    /// <summary>tanh z = 2 / (1 + e^(−2z)) − 1, on the side where the exponential is small.</summary>
    private static Disc TanhByDecay(Disc x)
    {
        Disc logistic = Reciprocal(One + Exp(-x.Rightward.TimesPowerOfTwo(1)));
        Disc tanh = logistic.TimesPowerOfTwo(1) - One;
        return x.centre < 0 ? -tanh : tanh;
    }

    /// <summary>
    /// Encloses f(c + w) for f = sin, cos, sinh or cosh, from f(c), ±f′(c) and the hyperbolic functions of the radius
    /// (D9).
    /// </summary>
    private static Disc SpreadByAddition(Disc value, Disc slope, (Disc Sinh, Disc CoshLessOne) ofRadius) =>
        value + ((value * ofRadius.CoshLessOne).AroundZero + (slope * ofRadius.Sinh).AroundZero);
}
