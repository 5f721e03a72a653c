namespace Certode.Intervals;

internal readonly partial struct Disc
{
    internal const int ExprelTerms = 16;

    /// <summary>
    /// E_n(z), the derivative of this order of (e^z − 1) / z. The labels are those of
    /// docs/internals/tables-and-functions.md; this is (E2).
    /// </summary>
    public static Disc Exprel(Disc x, int order)
    {
        if (!x.IsFinite)
        {
            return Indeterminate;
        }

        Disc value = ExprelNearPoint(x.CentrePoint, order);
        return x.radius == 0
            ? value
            : value + (ExprelNearPoint(x.CentrePoint + x.RadiusPoint, order) - value).AroundZero;
    }

    private static Disc ExprelNearPoint(Disc x, int order)
    {
        if (x.IsWithin(0.5))
        {
            // (E3)
            Disc term = One,
                sum = new(0, 1.0 / (1L << 58), 0);
            for (int k = 0; k < ExprelTerms; k++)
            {
                sum += term / FromDouble(order + k + 1);
                term = term * x / FromDouble(k + 1);
            }

            return sum;
        }

        // (E1)
        Disc power = Exp(x),
            inverse = Reciprocal(x),
            value = (power - One) * inverse;
        for (int n = 1; n <= order; n++)
        {
            value = (power - FromDouble(n) * value) * inverse;
        }

        return value;
    }
}
