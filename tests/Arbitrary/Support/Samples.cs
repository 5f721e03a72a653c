using System.Numerics;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;

namespace Certode.Arbitrary.Tests;

/// <summary>A property that draws the same <see cref="Samples"/> on every run.</summary>
public sealed class SeededAttribute : PropertyAttribute
{
    public SeededAttribute(int cases = 1000)
    {
        Arbitrary = [typeof(Samples)];
        Replay = "(20130612,2783)";
        MaxTest = cases;
        QuietOnSuccess = true;
    }
}

/// <summary>A ball of at most 200 bits whose points lie within ±40, where <see cref="Oracle"/> is accurate.</summary>
public sealed record Moderate(Ball Ball);

/// <summary>A ball at or near the ends of the exponent range.</summary>
public sealed record Extreme(Ball Ball);

/// <summary>
/// Generators that favour the awkward cases: ties, carries, cancellation, distant exponents and ends at zero.
/// </summary>
public static class Samples
{
    private static readonly Gen<int> Precisions = Gen.Elements(1, 2, 5, 24, 53, 64, 65, 128, 200);

    private static readonly Gen<int> Sizes = Gen.OneOf(Gen.Choose(-2, 2), Gen.Choose(-70, 70), Gen.Choose(-1200, 1200));

    private static readonly Gen<BigInteger> Mantissas =
        from length in Gen.OneOf(Gen.Choose(1, 8), Gen.Choose(50, 68), Gen.Choose(1, 230))
        from bytes in Gen.Choose(0, 255).Select(value => (byte)value).ArrayOf(29)
        from shape in Gen.Choose(0, 19)
        from sign in Gen.Elements(1, -1)
        let power = BigInteger.One << length
        select sign
            * (
                shape switch
                {
                    0 => 0,
                    1 or 2 => power - 1,
                    3 or 4 => power + 1,
                    5 => 1,
                    _ => new BigInteger(bytes, isUnsigned: true) % power,
                }
            );

    public static Arbitrary<BigFloat> BigFloats() => Floats(Sizes).ToArbitrary();

    public static Arbitrary<Magnitude> Magnitudes() =>
        Floats(Sizes).Select(value => value.UpperMagnitude).ToArbitrary();

    public static Arbitrary<Rational> Rationals() =>
        (
            from above in Mantissas
            from below in Mantissas
            select new Rational(above, below.IsZero ? 3 : below)
        ).ToArbitrary();

    public static Arbitrary<Ball> Balls() => Around(Floats(Sizes), 3).ToArbitrary();

    public static Arbitrary<Moderate> ModerateBalls()
    {
        Gen<BigFloat> nearOne = Floats(Gen.Choose(-120, -1)).Select(offset => BigFloat.AddExact(1, offset));
        Gen<BigFloat> nearTurn =
            from k in Gen.Choose(-9, 9)
            from bits in Gen.Choose(8, 120)
            select Ball.FromRational(Oracle.Pi * k / 2, bits).Midpoint;
        Gen<BigFloat> midpoints = Gen.Frequency(
            (6, Floats(Gen.Choose(-2, 4))),
            (1, Floats(Gen.Choose(-90, 0))),
            (1, nearOne),
            (1, nearTurn)
        );
        return Around(midpoints, 0).Select(ball => new Moderate(ball)).ToArbitrary();
    }

    public static Arbitrary<Extreme> ExtremeBalls()
    {
        const long Limit = Magnitude.ExponentLimit;
        Gen<long> sizes =
            from size in Gen.Elements(-Limit, -Limit / 2, -1_000_000_000, 0, 50, 62, 1_000_000_000, Limit / 2, Limit)
            from offset in Gen.Choose(-2, 2)
            select size + offset;
        Gen<BigFloat> floats =
            from value in Floats(Gen.Constant(0))
            from size in sizes
            select value.ScaleByPowerOfTwo(size);
        Gen<Magnitude> radii = Gen.OneOf(Gen.Constant(Magnitude.Zero), floats.Select(value => value.UpperMagnitude));
        return (
            from midpoint in floats
            from radius in radii
            from bits in Precisions
            select new Extreme(new(midpoint, radius, bits))
        ).ToArbitrary();
    }

    private static Gen<BigFloat> Floats(Gen<int> sizes) =>
        from mantissa in Mantissas
        from size in sizes
        select new BigFloat(mantissa, size - BigInteger.Abs(mantissa).GetBitLength());

    private static Gen<Ball> Around(Gen<BigFloat> midpoints, int widest) =>
        from midpoint in midpoints
        from bits in Precisions
        from shape in Gen.Choose(0, 9)
        from radius in Floats(Gen.OneOf(Gen.Choose(-4, widest), Gen.Choose(-22, -12), Gen.Choose(-220, 0)))
        let relative = radius.UpperMagnitude.ScaleByPowerOfTwo(midpoint.IsZero ? 0 : midpoint.Top)
        select new Ball(
            midpoint,
            shape switch
            {
                < 3 => Magnitude.Zero,
                3 => midpoint.UpperMagnitude,
                _ => relative,
            },
            bits
        );
}
