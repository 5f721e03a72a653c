using System.Runtime.CompilerServices;

namespace Certode.Intervals;

internal readonly partial struct Disc
{
    /// <summary>Below this relative radius a bound on the derivative is as tight as any, and cheaper.</summary>
    private const double Thin = 1.0 / (1 << 16);

    /// <summary>The terms of the series in (L3).</summary>
    internal const int ExpTerms = 13;

    // Within these limits an exponential is of ordinary size, and the power of two in that of the radius is below 2^53.
    private const double PlainCentre = 200;
    private const double PlainRadius = 32;

    /// <summary>(D7).</summary>
    public static Disc Exp(Disc x)
    {
        if (x.exponent == 0 && Math.Abs(x.centre) < PlainCentre && x.radius < PlainRadius)
        {
            return PlainExp(x.centre, x.radius);
        }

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

    /// <summary>(D7) in plain doubles.</summary>
    private static Disc PlainExp(double centre, double radius)
    {
        (double power, double excess, double error) = SplitExp(centre);
        double value = power + power * excess;
        double rounding = power * error + value * Unit;
        double growth = radius * (1 + Thin);
        if (radius >= Thin)
        {
            (power, excess, error) = SplitExp(radius);
            growth = (power - 1 + power * excess) + power * error;
        }

        return Make(value, ((value + rounding) * growth + rounding) * Upward, 0);
    }

    /// <summary>e^x = Power (1 + Excess ± Error), by (L3) of docs/internals/lanes.md.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Power, double Excess, double Error) SplitExp(double x)
    {
        double twos = Math.Round(x * (1 / LogTwoHigh));
        double first = Math.FusedMultiplyAdd(twos, -LogTwoHigh, x);
        double t = Math.FusedMultiplyAdd(twos, -LogTwoLow, first);
        ReadOnlySpan<double> coefficients = ExprelCoefficients(0)[..ExpTerms];
        double sum = coefficients[^1];
        for (int k = ExpTerms - 2; k >= 0; k--)
        {
            sum = Math.FusedMultiplyAdd(sum, t, coefficients[k]);
        }

        double error = (Math.Abs(first) * 2 + Math.Abs(t) * 7) * Unit + Math.Abs(twos) * (2 * ConstantError);
        return (PowerOfTwo((long)twos), t * sum, error * Upward);
    }

    /// <summary>tanh z = 2 / (1 + e^(−2z)) − 1, on the side where the exponential is small.</summary>
    private static Disc TanhByDecay(Disc x)
    {
        Disc logistic = Reciprocal(One + Exp(-x.Rightward.ScaleByPowerOfTwo(1)));
        Disc tanh = logistic.ScaleByPowerOfTwo(1) - One;
        return x.centre < 0 ? -tanh : tanh;
    }

    /// <summary>
    /// Encloses f(c + w) for f = sin, cos, sinh or cosh, from f(c), ±f′(c) and the hyperbolic functions of the radius
    /// (D9).
    /// </summary>
    private static Disc SpreadByAddition(Disc value, Disc slope, (Disc Sinh, Disc CoshLessOne) ofRadius) =>
        value + ((value * ofRadius.CoshLessOne).AroundZero + (slope * ofRadius.Sinh).AroundZero);
}
