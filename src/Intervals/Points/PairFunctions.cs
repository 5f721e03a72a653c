namespace Certode.Intervals;

/// <summary>
/// The elementary functions on pair balls, to about 70 bits: argument reduction and Taylor series (I3).
/// </summary>
internal static class PairFunctions
{
    private static readonly PairBall[] OddFactorials = InverseFactorials(1);
    private static readonly PairBall[] EvenFactorials = InverseFactorials(0);
    private static readonly PairBall[] OddNumbers = InverseOddNumbers();

    public static PairBall HalfPi => new(1.5707963267948966, 6.123233995736766e-17, 2e-33);

    public static PairBall LogTwo => new(0.6931471805599453, 2.3190468138462996e-17, 1e-33);

    public static PairBall LogTen => new(2.302585092994046, -2.1707562233822494e-16, 2e-32);

    /// <summary>sinh x for sign 1 and sin x for sign −1, where |x| &lt; 1.</summary>
    public static PairBall Odd(PairBall x, int sign) => x * Sum(OddFactorials, x * (sign < 0 ? -x : x), 1);

    /// <summary>cosh x for sign 1 and cos x for sign −1, where |x| &lt; 1.</summary>
    public static PairBall Even(PairBall x, int sign) => Sum(EvenFactorials, x * (sign < 0 ? -x : x), 1);

    /// <summary>e^x = Growth·2^Twos and e^(−x) = Decay·2^(−Twos), for |x| ≤ 1000.</summary>
    public static (PairBall Growth, PairBall Decay, int Twos) Exp(PairBall x)
    {
        int twos = (int)Math.Round(x.High / LogTwo.High);
        PairBall reduced = x - twos * LogTwo;
        PairBall cosh = Even(reduced, 1),
            sinh = Odd(reduced, 1);
        return (cosh + sinh, cosh - sinh, twos);
    }

    /// <summary>
    /// log x = k log 2 + 2 atanh((m − 1) / (m + 1)), where x = 2^k m is positive and m is between √½ and √2.
    /// </summary>
    public static PairBall Log(double x)
    {
        int twos = Math.ILogB(x);
        twos += Math.ScaleB(x, -twos) > 1.4142 ? 1 : 0;
        PairBall mantissa = Math.ScaleB(x, -twos);
        PairBall ratio = (mantissa - 1) / (mantissa + 1);
        return twos * LogTwo + 2 * ratio * Sum(OddNumbers, ratio * ratio, 0.5);
    }

    /// <summary>
    /// The angle of the point (x, y), where y is not negative and the larger coordinate is near one in size.
    /// </summary>
    public static PairBall Angle(PairBall y, PairBall x)
    {
        if (y.High > Math.Abs(x.High))
        {
            return HalfPi - Atan(x / y);
        }

        return x.High < 0 ? 2 * HalfPi + Atan(y / x) : Atan(y / x);
    }

    /// <summary>
    /// Halves the angle, by atan x = 2 atan(x / (1 + √(1 + x²))), until the series is quick: twice at most for |x| ≤ 1.
    /// </summary>
    private static PairBall Atan(PairBall x)
    {
        int parts = 1;
        for (; parts < 4 && Math.Abs(x.High) > 0.2; parts *= 2)
        {
            x /= 1 + PairBall.Sqrt(1 + x * x);
        }

        return parts * x * Sum(OddNumbers, x * -x, 0.5);
    }

    /// <summary>
    /// Σ c_k t^k, for a series whose terms beyond the table at least halve while |t| ≤ <paramref name="limit"/>.
    /// </summary>
    private static PairBall Sum(PairBall[] coefficients, PairBall t, double limit)
    {
        PairBall sum = new(0, 0, t.Reach <= limit ? 2 * coefficients[^1].Reach : double.PositiveInfinity);
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            sum = coefficients[k] + t * sum;
        }

        return sum;
    }

    /// <summary>1 / (2k + first)!, for first = 0 or 1.</summary>
    private static PairBall[] InverseFactorials(int first)
    {
        var table = new PairBall[12];
        table[0] = 1;
        for (int k = 1; k < table.Length; k++)
        {
            table[k] = table[k - 1] / ((2 * k + first - 1) * (2 * k + first));
        }

        return table;
    }

    private static PairBall[] InverseOddNumbers()
    {
        var table = new PairBall[16];
        for (int k = 0; k < table.Length; k++)
        {
            table[k] = (PairBall)1 / (2 * k + 1);
        }

        return table;
    }
}
