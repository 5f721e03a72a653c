using System.Runtime.CompilerServices;
using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// A real ball whose midpoint is the sum of two doubles: about 100 bits without allocation, for numbers of moderate
/// size (I2). Whatever goes wrong makes the radius infinite or NaN, and <see cref="ToInterval()"/> then gives the whole
/// line.
/// </summary>
internal readonly struct PairBall(double high, double low, double radius)
{
    /// <summary>
    /// More than an operation can lose to underflow, and yet far enough from it to keep products of radii fast.
    /// </summary>
    public const double Tiny = 1e-120;

    private const double Unit = 1.0 / (1L << 53);
    private const double Upward = 1 + 16 * Unit;

    public double High { get; } = high;

    public double Low { get; } = low;

    public double Radius { get; } = radius;

    /// <summary>At least the absolute value of every point.</summary>
    public double Reach => (Math.Abs(High) + Math.Abs(Low) + Radius) * Upward;

    /// <summary>At most the absolute value of every point, and positive only if the ball excludes zero.</summary>
    public double Clearance => Math.BitDecrement(Math.Abs(High) - (Math.Abs(Low) + Radius) * Upward);

    public static implicit operator PairBall(double value) => new(value, 0, 0);

    public static PairBall operator -(PairBall x) => new(-x.High, -x.Low, x.Radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairBall operator +(PairBall x, PairBall y)
    {
        PairBall leading = Sum(x.High, y.High, 0);
        double lows = x.Low + y.Low;
        double rest = leading.Low + lows;
        return Sum(
            leading.High,
            rest,
            (x.Radius + y.Radius + ((Math.Abs(lows) + Math.Abs(rest)) * Unit + Tiny)) * Upward
        );
    }

    public static PairBall operator -(PairBall x, PairBall y) => x + -y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PairBall operator *(PairBall x, PairBall y)
    {
        double product = x.High * y.High;
        double partial = Math.FusedMultiplyAdd(x.High, y.Low, Math.FusedMultiplyAdd(x.High, y.High, -product));
        double rest = Math.FusedMultiplyAdd(x.Low, y.High, partial);
        double spread =
            (Math.Abs(x.High) + Math.Abs(x.Low) + x.Radius) * y.Radius
            + (Math.Abs(y.High) + Math.Abs(y.Low)) * x.Radius;
        double rounding = (Math.Abs(partial) + Math.Abs(rest)) * Unit + Math.Abs(x.Low * y.Low) + Tiny;
        return Sum(product, rest, (spread + rounding) * Upward);
    }

    /// <summary>A guess q, and |x / y − q| = |x − q y| / |y|.</summary>
    public static PairBall operator /(PairBall x, PairBall y)
    {
        double first = x.High / y.High;
        PairBall guess = Sum(
            first,
            (Math.FusedMultiplyAdd(-first, y.High, x.High) + x.Low - first * y.Low) / y.High,
            0
        );
        return guess.WithinQuotient(x - guess * y, y.Clearance);
    }

    /// <summary>A guess s, and |√x − s| ≤ |x − s²| / s. The exact argument must not be negative.</summary>
    public static PairBall Sqrt(PairBall x)
    {
        double first = Math.Sqrt(x.High);
        PairBall guess = Sum(first, (Math.FusedMultiplyAdd(-first, first, x.High) + x.Low) / (2 * first), 0);
        return guess.WithinQuotient(x - guess * guess, guess.Clearance);
    }

    public static PairBall FromBall(Ball ball)
    {
        double high = ball.ToDouble();
        Ball rest = ball - Ball.FromDouble(high);
        double low = rest.ToDouble();
        return new(high, low, (rest - Ball.FromDouble(low)).UpperMagnitude.ToDouble());
    }

    public Interval ToInterval() =>
        Reach < double.PositiveInfinity
            ? Interval.Between(
                Directed.AddDown(High, Directed.AddDown(Low, -Radius)),
                Directed.AddUp(High, Directed.AddUp(Low, Radius))
            )
            : Interval.Entire;

    /// <summary>This ball times 2^<paramref name="twos"/>, for |twos| ≤ 2000.</summary>
    public Interval ToInterval(int twos) =>
        ToInterval()
        * Interval.FromDouble(Math.ScaleB(1, twos / 2))
        * Interval.FromDouble(Math.ScaleB(1, twos - twos / 2));

    /// <summary>Knuth's two-sum: the midpoint is exactly x + y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PairBall Sum(double x, double y, double radius)
    {
        double sum = x + y;
        double share = sum - x;
        return new(sum, (x - (sum - share)) + (y - share), radius);
    }

    private PairBall WithinQuotient(PairBall residual, double divisor) =>
        new(High, Low, divisor > 0 ? (residual.Reach / divisor + Tiny) * Upward : double.PositiveInfinity);
}
