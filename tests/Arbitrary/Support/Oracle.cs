using System.Numerics;

namespace Certode.Arbitrary.Tests;

/// <summary>
/// The elementary functions by other means than the library's: unreduced Taylor series in 640-bit fixed point, and
/// Newton's method for the inverses. For arguments within ±100 the error is far below <see cref="Doubt"/>.
/// </summary>
internal static class Oracle
{
    private const int Places = 640;
    private static readonly BigInteger Unit = BigInteger.One << Places;

    public static Rational Doubt { get; } = Exactly.TwoTo(-400);

    public static Rational Pi { get; } = Atan2(0, -1);

    public static Rational Ln2 { get; } = LogNearOne(2);

    public static Rational Ln10 { get; } = Log(10);

    public static Rational Exp(Rational x) =>
        x.Sign < 0 ? 1 / Exp(-x) : new(Parts(Fixed(x)).Aggregate(BigInteger.Add), Unit);

    public static Rational Sin(Rational x) => new(SinCos(Fixed(x)).Sin, Unit);

    public static Rational Cos(Rational x) => new(SinCos(Fixed(x)).Cos, Unit);

    public static Rational Log(Rational x)
    {
        int twos = (int)(x.Numerator.GetBitLength() - x.Denominator.GetBitLength());
        return LogNearOne(x.ScaleByPowerOfTwo(-twos)) + (twos * Ln2);
    }

    public static Rational Sqrt(Rational x) => x.IsZero ? x : Exp(Log(x) / 2);

    public static Rational Atan2(Rational y, Rational x)
    {
        Rational size = Rational.Abs(x) + Rational.Abs(y);
        BigInteger across = Fixed(x / size),
            up = Fixed(y / size),
            angle = Fixed(Rational.FromDouble(Math.Atan2(y.ToDouble(), x.ToDouble())));
        for (int step = 0; step < 3; step++)
        {
            (BigInteger sin, BigInteger cos) = SinCos(angle);
            angle += (((up * cos) - (across * sin)) << Places) / ((across * cos) + (up * sin));
        }

        return new(angle, Unit);
    }

    private static Rational LogNearOne(Rational x)
    {
        BigInteger target = Fixed(x),
            log = Fixed(Rational.FromDouble(Math.Log(x.ToDouble())));
        for (int step = 0; step < 3; step++)
        {
            BigInteger exp = Parts(log).Aggregate(BigInteger.Add);
            log += ((target - exp) << (Places + 1)) / (target + exp);
        }

        return new(log, Unit);
    }

    private static BigInteger Fixed(Rational x) => (x.Numerator << Places) / x.Denominator;

    private static (BigInteger Sin, BigInteger Cos) SinCos(BigInteger x)
    {
        BigInteger[] parts = Parts(x);
        return (parts[1] - parts[3], parts[0] - parts[2]);
    }

    // The sums of x^k / k! over each class of k modulo 4.
    private static BigInteger[] Parts(BigInteger x)
    {
        var parts = new BigInteger[4];
        BigInteger term = Unit;
        for (int k = 0; !term.IsZero; term = ((term * x) >> Places) / ++k)
        {
            parts[k % 4] += term;
        }

        return parts;
    }
}
