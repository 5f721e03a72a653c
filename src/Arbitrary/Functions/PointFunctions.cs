namespace Certode.Arbitrary;

/// <summary>
/// The elementary functions at exact points: an identity in ball arithmetic brings each to a small argument of a power
/// series (docs/internals/arithmetic.md, A7). The numbers of halvings and the multiples taken off decide only speed and
/// width.
/// </summary>
internal static class PointFunctions
{
    public static Ball Exp(BigFloat x, int bits)
    {
        if (x.Top <= FixedPoint.LargestTop && x.Top > -bits)
        {
            return FixedPoint.Exp(x, bits);
        }

        if (x.Top > 50)
        {
            return x.Sign > 0
                ? Ball.Indeterminate
                : Ball.Between(BigFloat.Zero, new(1, 8 - Magnitude.ExponentLimit), bits);
        }

        long twos = (long)Math.Round(x.ToDouble() * 1.4426950408889634);
        Ball rest =
            twos == 0 ? Ball.Exact(x, bits) : Ball.Exact(x, bits) - (Ball.Exact(twos, bits) * Constants.Ln2(bits + 56));
        return (1 + SmallExpMinusOne(rest.Rounded(bits))).ScaleByPowerOfTwo(twos);
    }

    public static Ball ExpMinusOne(BigFloat x, int bits) =>
        x.Top <= 0 ? SmallExpMinusOne(Ball.Exact(x, bits).Rounded(bits)) : Exp(x, bits) - 1;

    /// <summary>The logarithm of a positive number.</summary>
    public static Ball Log(BigFloat x, int bits)
    {
        // The fraction lies in [3/4, 3/2), so nothing cancels near x = 1.
        long twos = x.ToDouble(x.Top) < 0.75 ? x.Top - 1 : x.Top;
        Ball fraction = Ball.Exact(x.ScaleByPowerOfTwo(-twos), bits);
        Ball log = InverseTangent((fraction - 1) / (fraction + 1), hyperbolic: true).ScaleByPowerOfTwo(1);
        return twos == 0 ? log : log + (Ball.Exact(twos, bits) * Constants.Ln2(bits));
    }

    /// <summary>ln(1 + x) for x above −1.</summary>
    public static Ball LogOfOnePlus(BigFloat x, int bits) => LogOfOnePlus(Ball.Exact(x, bits));

    public static Ball Asinh(BigFloat x, int bits)
    {
        Ball size = Ball.Exact(BigFloat.Abs(x), bits);
        Ball square = size * size;
        return x.Sign * (x.Top > bits ? LogOfTwice(size) : LogOfOnePlus(size + (square / (1 + Ball.Sqrt(1 + square)))));
    }

    public static Ball Acosh(BigFloat x, int bits)
    {
        Ball point = Ball.Exact(x, bits);
        Ball gap = point - 1;
        return x.Top > bits ? LogOfTwice(point) : LogOfOnePlus(gap + Ball.Sqrt(gap * (gap + 2)));
    }

    public static Ball Atanh(BigFloat x, int bits)
    {
        Ball size = Ball.Exact(BigFloat.Abs(x), bits);
        return x.Sign * LogOfOnePlus(2 * size / (1 - size)).ScaleByPowerOfTwo(-1);
    }

    public static Ball Atan(BigFloat x, int bits)
    {
        if (x.Top <= 1)
        {
            return InverseTangent(Ball.Exact(x, bits).Rounded(bits), hyperbolic: false);
        }

        Ball rest =
            x.Top > bits
                ? Ball.Zero.Widen(Magnitude.PowerOfTwo(-bits))
                : InverseTangent(1 / Ball.Exact(x, bits), hyperbolic: false);
        return (x.Sign * Constants.Pi(bits).ScaleByPowerOfTwo(-1)) - rest;
    }

    public static Ball Sinh(BigFloat x, int bits)
    {
        Ball growth = ExpMinusOne(BigFloat.Abs(x), bits);
        return x.Sign * (growth + (growth / (growth + 1))).ScaleByPowerOfTwo(-1);
    }

    public static Ball Cosh(BigFloat x, int bits)
    {
        Ball growth = Exp(BigFloat.Abs(x), bits);
        return (growth + (1 / growth)).ScaleByPowerOfTwo(-1);
    }

    public static Ball Tanh(BigFloat x, int bits)
    {
        Ball decay = ExpMinusOne(-BigFloat.Abs(x).ScaleByPowerOfTwo(1), bits);
        return -x.Sign * decay / (decay + 2);
    }

    /// <summary>
    /// Writes x as Remainder + Quarters * π/2 modulo 2π, with every bit of Remainder significant and |Remainder| &lt;
    /// 1.
    /// </summary>
    public static (Ball Remainder, int Quarters) ReduceAngle(BigFloat x, int bits)
    {
        if (x.Top <= 0)
        {
            return (Ball.Exact(x, bits).Rounded(bits), 0);
        }

        // This ends because π is irrational; a second pass is needed only very near a multiple of π/2.
        for (int extra = 24; ; extra += extra + (int)Math.Min(x.BitLength, bits))
        {
            Ball quarter = Constants.Pi((int)x.Top + bits + extra).ScaleByPowerOfTwo(-1);
            var count = BigFloat
                .Divide(x, quarter.Midpoint.Round((int)x.Top + 16, out _), (int)x.Top + 16, out _)
                .ToInteger(0, Rounding.Nearest);
            Ball rest = Ball.Exact(x, bits) - (Ball.Exact(new(count, 0), bits) * quarter);
            if (rest.Radius.Exponent <= rest.Midpoint.Top - bits)
            {
                return (rest.Rounded(bits), (int)(count & 3));
            }
        }
    }

    /// <summary>The sine and cosine of rest + quarters * π/2, for a result of <see cref="ReduceAngle"/>.</summary>
    public static (Ball Sin, Ball Cos) SinCos(Ball rest, int quarters)
    {
        (Ball sin, Ball cos) = SmallSinCos(rest);
        return (quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }

    private static (Ball Sin, Ball Cos) SmallSinCos(Ball x)
    {
        Magnitude square = x.UpperMagnitude * x.UpperMagnitude;
        if (square.Exponent < -x.Precision)
        {
            return (x.Widen(square * x.UpperMagnitude), Ball.Exact(1, x.Precision).Widen(square));
        }

        int halvings = Halvings(x, FixedPoint.Depth(x.Precision) / 2);
        Ball small = x.ScaleByPowerOfTwo(-halvings),
            smallSquare = small * small;
        Ball versine = (smallSquare * PowerSeries.Sum(PowerSeries.Kind.Versine, -smallSquare)).ScaleByPowerOfTwo(-1);
        for (int i = 0; i < halvings; i++)
        {
            versine = (versine * (2 - versine)).ScaleByPowerOfTwo(1);
        }

        Ball size = Ball.Sqrt(versine * (2 - versine));
        return (
            x.IsPositive ? size
            : x.IsNegative ? -size
            : Ball.Hull(-size, size),
            1 - versine
        );
    }

    private static Ball SmallExpMinusOne(Ball x)
    {
        int halvings = Halvings(x, FixedPoint.Depth(x.Precision));
        Ball small = x.ScaleByPowerOfTwo(-halvings),
            result = small * PowerSeries.Sum(PowerSeries.Kind.Exponential, small);
        for (int i = 0; i < halvings; i++)
        {
            result *= result + 2;
        }

        return result;
    }

    private static Ball LogOfOnePlus(Ball x) =>
        x.UpperMagnitude.Exponent <= -2
            ? InverseTangent(x / (x + 2), hyperbolic: true).ScaleByPowerOfTwo(1)
            : Ball.Log(1 + x);

    // Both asinh x and acosh x, for x from 2^precision on.
    private static Ball LogOfTwice(Ball x) =>
        (Ball.Log(x) + Constants.Ln2(x.Precision)).Widen(Magnitude.PowerOfTwo(-2L * x.Precision));

    private static Ball InverseTangent(Ball x, bool hyperbolic)
    {
        int halvings = Halvings(x, 1 + (FixedPoint.Depth(x.Precision) / 3)),
            sign = hyperbolic ? 1 : -1;
        for (int i = 0; i < halvings; i++)
        {
            x /= 1 + Ball.Sqrt(1 - (sign * x * x));
        }

        return (x * PowerSeries.Sum(PowerSeries.Kind.InverseTangent, sign * x * x)).ScaleByPowerOfTwo(halvings);
    }

    private static int Halvings(Ball x, int depth) => (int)Math.Max(0, x.Midpoint.Top + depth);
}
