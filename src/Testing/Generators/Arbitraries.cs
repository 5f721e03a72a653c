using System.Numerics;
using Certode.Arbitrary;
using Certode.Intervals;
using FsCheck;
using FsCheck.Fluent;
using Interval = Certode.Intervals.Interval;

namespace Certode.Testing;

/// <summary>
/// One generator with a shrinker for each type, for <c>[Property(Arbitrary = [typeof(Arbitraries)])]</c>.
/// </summary>
public static class Arbitraries
{
    private const int PlainPrecision = 64;

    /// <summary>Finite balls of 24 to 512 bits: exact, thin, as wide as their midpoint, or around zero.</summary>
    public static Arbitrary<Ball> Balls()
    {
        Gen<Ball> balls =
            from precision in Gen.Elements(24, 53, PlainPrecision, 128, 512)
            from midpoint in Gen.Frequency(
                (1, Gen.Choose(-2, 2).Select(value => (BigFloat)value)),
                (4, Midpoints(precision))
            )
            from fraction in Gen.Frequency((1, Gen.Constant(0)), (3, Gen.Choose(128, 255)))
            from shift in Gen.OneOf(Gen.Choose(-precision, 0), Gen.Choose(-4, 2))
            select Ball.Exact(midpoint, precision)
                .Widen(Magnitude.FromDouble(fraction / 256.0, (midpoint.IsZero ? 0 : midpoint.Top) + shift));
        return Arb.From(balls, Shrink);
    }

    /// <summary>Intervals of every kind: thin, wide, single points, subnormal, huge, unbounded and empty.</summary>
    public static Arbitrary<Interval> Intervals()
    {
        Gen<double> finite = Gen.Frequency(
            (1, Gen.Elements(0, 1, -1, double.Epsilon, -double.Epsilon, double.MaxValue, double.MinValue)),
            (4, Midpoints(53).Select(value => value.ToDouble()))
        );
        Gen<Interval> intervals = Gen.Frequency(
            (
                10,
                finite
                    .Two()
                    .Select(ends => new Interval(Math.Min(ends.Item1, ends.Item2), Math.Max(ends.Item1, ends.Item2)))
            ),
            (3, finite.Select(Interval.FromDouble)),
            (3, finite.Select(end => new Interval(end, Math.BitIncrement(end)))),
            (1, finite.Select(end => new Interval(end, double.PositiveInfinity))),
            (1, finite.Select(end => new Interval(double.NegativeInfinity, end))),
            (1, Gen.Elements(Interval.Empty, Interval.Entire))
        );
        return Arb.From(intervals, Shrink);
    }

    /// <summary>The problems of <see cref="TestProblems.Mixed"/>.</summary>
    public static Arbitrary<TestProblem> Problems() => TestProblems.Mixed();

    /// <summary>
    /// Exact numbers in a finite ball, its two ends among them: the witnesses for a test of inclusion.
    /// </summary>
    /// <exception cref="ArgumentException">The ball is not finite.</exception>
    public static Gen<Rational> Points(this Ball ball)
    {
        const int Parts = 1_000_003;
        if (!ball.IsFinite)
        {
            throw new ArgumentException("Only a finite ball has points to draw from.", nameof(ball));
        }

        return Gen.OneOf(Gen.Elements(-Parts, 0, Parts), Gen.Choose(-Parts, Parts))
            .Select(part => ball.Midpoint.ToRational() + (ball.Radius.ToRational() * new Rational(part, Parts)));
    }

    private static Gen<BigFloat> Midpoints(int bits) =>
        from bytes in Gen.Choose(0, 255).Select(value => (byte)value).ArrayOf(bits / 8 + 1)
        from top in Gen.Frequency((3, Gen.Choose(-3, 4)), (1, Gen.Choose(-1000, 1000)))
        select new BigFloat(new BigInteger(bytes) >> (8 - (bits % 8)), top - bits);

    // Each candidate has a simpler radius, a shorter midpoint or one nearer 1 in scale, or the plain precision; so
    // shrinking ends.
    private static IEnumerable<Ball> Shrink(Ball ball)
    {
        if (!ball.IsFinite)
        {
            return [Ball.Zero];
        }

        IEnumerable<Ball> radii = Shrink(ball.Radius.ToBigFloat())
            .Select(radius => Ball.Exact(ball.Midpoint, ball.Precision).Widen(radius.UpperMagnitude));
        IEnumerable<Ball> midpoints = Shrink(ball.Midpoint)
            .Select(midpoint => Ball.Exact(midpoint, ball.Precision).Widen(ball.Radius));
        return radii
            .Concat(midpoints)
            .Concat(
                ball.Precision > PlainPrecision && ball.Midpoint.BitLength <= PlainPrecision
                    ? [ball.WithPrecision(PlainPrecision)]
                    : []
            );
    }

    private static IEnumerable<Interval> Shrink(Interval interval)
    {
        if (interval.IsEmpty)
        {
            return [Interval.Zero];
        }

        return (interval.IsSingleton ? Shrink(interval.Lower).Select(end => (Lower: end, Upper: end)) : [])
            .Concat(Shrink(interval.Lower).Select(end => (Lower: end, interval.Upper)))
            .Concat(Shrink(interval.Upper).Select(end => (interval.Lower, Upper: end)))
            .Where(ends => ends.Lower <= ends.Upper)
            .Select(ends => new Interval(ends.Lower, ends.Upper));
    }

    private static IEnumerable<double> Shrink(double end) =>
        double.IsFinite(end)
            ? Shrink(BigFloat.FromDouble(end)).Select(value => value.ToDouble())
            : [0, Math.CopySign(double.MaxValue, end)];

    private static IEnumerable<BigFloat> Shrink(BigFloat value)
    {
        if (value.IsZero)
        {
            yield break;
        }

        yield return BigFloat.Zero;
        for (long shift = value.Top - 1; shift != 0; shift /= 2)
        {
            yield return value.ScaleByPowerOfTwo(-shift);
        }

        for (int dropped = (int)value.BitLength - 1; dropped > 0; dropped /= 2)
        {
            yield return new(value.Sign * (BigInteger.Abs(value.Mantissa) >> dropped), value.Exponent + dropped);
        }
    }
}
