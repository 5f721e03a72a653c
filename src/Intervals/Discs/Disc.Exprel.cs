namespace Certode.Intervals;

internal readonly partial struct Disc
{
    private const int ExprelTerms = 16;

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

    /// <summary>The coefficients 1 / (k! (n + k + 1)) of (E3), each rounded once.</summary>
    internal static ReadOnlySpan<double> ExprelCoefficients(int order) =>
        order < ExprelTables.ByOrder.Length ? ExprelTables.ByOrder[order] : ExprelTables.Coefficients(order);

    private static Disc ExprelNearPoint(Disc x, int order)
    {
        if (x.IsWithin(0.5))
        {
            // (E3)
            (double t, double spread) = x.ToDoubles(0);
            ReadOnlySpan<double> coefficients = ExprelCoefficients(order);
            double sum = coefficients[^1];
            for (int k = ExprelTerms - 2; k >= 0; k--)
            {
                sum = Math.FusedMultiplyAdd(sum, t, coefficients[k]);
            }

            return new Disc(sum, (spread + 4 * Unit) * Upward, 0);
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

    private static class ExprelTables
    {
        public static readonly double[][] ByOrder =
        [
            Coefficients(0),
            Coefficients(1),
            Coefficients(2),
            Coefficients(3),
        ];

        // Each divisor is a whole number below 2^53 up to the order 6,000, and so exact. Series ask for under 100.
        public static double[] Coefficients(int order)
        {
            double[] coefficients = new double[ExprelTerms];
            double factorial = 1;
            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] = 1 / (factorial * (order + k + 1));
                factorial *= k + 1;
            }

            return coefficients;
        }
    }
}
