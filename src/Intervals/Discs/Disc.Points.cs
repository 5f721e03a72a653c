namespace Certode.Intervals;

// The functions at real points: argument reduction and series (D5, D6). An argument may carry a radius from earlier
// rounding. These bounds hold for it, but are tight only while it is small.
internal readonly partial struct Disc
{
    // Each constant is within 2^-108 of High + Low.
    internal const double LogTwoHigh = 0.6931471805599453;
    internal const double LogTwoLow = 2.3190468138462996e-17;
    private const double HalfPiHigh = 1.5707963267948966;
    private const double HalfPiLow = 6.123233995736766e-17;
    internal const double ConstantError = Unit * Unit / 4;

    /// <summary>Below this size, the two-part constants reduce an argument to full accuracy.</summary>
    private const double ReductionLimit = 1L << 48;

    private static Disc LogTwo => new(LogTwoHigh, Unit, 0);

    private static Disc HalfPi => new(HalfPiHigh, Unit, 0);

    /// <summary>(sinh x, cosh x − 1) for sign 1, and (sin x, cos x − 1) for sign −1, where |x| &lt; 1.</summary>
    private static (Disc Odd, Disc EvenLessOne) NearZero(Disc x, double sign)
    {
        Disc square = x * new Disc(sign * x.centre, x.radius, x.exponent);
        if (!square.IsWithin(1))
        {
            return (Indeterminate, Indeterminate);
        }

        (double t, double spread) = square.ToDoubles(0);
        double error = (spread + Series.Error) * Upward;
        return (x * new Disc(Series.Odd(t), error, 0), square * new Disc(Series.Even(t), error, 0));
    }

    /// <summary>atanh x for sign 1, and atan x for sign −1, where |x| ≤ 0.2.</summary>
    private static Disc InverseNearZero(Disc x, double sign)
    {
        Disc square = x * new Disc(sign * x.centre, x.radius, x.exponent);
        (double t, double spread) = square.ToDoubles(0);
        return square.IsWithin(0.041)
            ? x * new Disc(Series.Inverse(t), (spread + Series.Error) * Upward, 0)
            : Indeterminate;
    }

    /// <summary>x − multiple·(high + low), with the error of the constant and of both roundings (D6).</summary>
    private static Disc Reduce(Disc x, double multiple, double high, double low)
    {
        if (multiple == 0)
        {
            return x;
        }

        (double value, double spread) = x.ToDoubles(0);
        double first = Math.FusedMultiplyAdd(-multiple, high, value);
        double second = Math.FusedMultiplyAdd(-multiple, low, first);
        return Make(
            second,
            (spread + (Math.Abs(first) + Math.Abs(second)) * Unit + Math.Abs(multiple) * ConstantError) * Upward,
            0
        );
    }

    private static Disc ExpAtPoint(Disc x)
    {
        if (!x.IsWithin(ReductionLimit))
        {
            // Re x < −2^47 gives |e^x| < 2^(−2^47). The test is at half the limit so that a disc astride the limit
            // passes it.
            return (-x - FromDouble(ReductionLimit / 2)).IsPositive
                ? new Disc(0, 1, -(long)(ReductionLimit / 2))
                : Indeterminate;
        }

        double twos = Math.Round(x.ToDoubles(0).Centre * (1 / LogTwoHigh));
        (Disc sinh, Disc coshLessOne) = NearZero(Reduce(x, twos, LogTwoHigh, LogTwoLow), 1);
        Disc reduced = One + (sinh + coshLessOne);
        return reduced.ScaleByPowerOfTwo((long)twos);
    }

    /// <summary>(sinh x, cosh x − 1).</summary>
    private static (Disc Sinh, Disc CoshLessOne) HyperbolicAtPoint(Disc x)
    {
        if (x.IsWithin(0.99))
        {
            return NearZero(x, 1);
        }

        Disc growth = ExpAtPoint(x.Rightward);
        Disc decay = Reciprocal(growth);
        Disc sinh = Half(growth - decay);
        return (x.centre < 0 ? -sinh : sinh, Half(growth + decay) - One);
    }

    /// <summary>(sin x, cos x) of an exact x.</summary>
    private static (Disc Sin, Disc Cos) CircularAtPoint(Disc x)
    {
        if (!x.IsWithin(ReductionLimit))
        {
            return x.IsFinite ? (One.AroundZero, One.AroundZero) : (x, x);
        }

        double quarters = Math.Round(x.ToDoubles(0).Centre * (1 / HalfPiHigh));
        (Disc sin, Disc cosLessOne) = NearZero(Reduce(x, quarters, HalfPiHigh, HalfPiLow), -1);
        Disc cos = One + cosLessOne;
        return ((long)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    /// <summary>log x = k log 2 + 2 atanh((m − 1) / (m + 1)), where x = 2^k m and m is between √½ and √2.</summary>
    private static Disc LogAtPoint(Disc x)
    {
        if (!x.IsPositive)
        {
            return Indeterminate;
        }

        int twos = Math.ILogB(x.centre * 1.4142135623730951);
        Disc mantissa = new Disc(x.centre, x.radius, 0).ScaleByPowerOfTwo(-twos);
        Disc half = InverseNearZero((mantissa - One) / (mantissa + One), 1);
        return FromDouble(x.exponent + twos) * LogTwo + (half + half);
    }

    /// <summary>
    /// Halves the angle, by atan x = 2 atan(x / (1 + √(1 + x²))), until the series applies: three times at most.
    /// </summary>
    private static Disc AtanAtPoint(Disc x)
    {
        int halvings = 0;
        for (; halvings < 3 && !x.IsWithin(0.2); halvings++)
        {
            x /= One + Sqrt(One + x * x);
        }

        return InverseNearZero(x, -1).ScaleByPowerOfTwo(halvings);
    }
}
