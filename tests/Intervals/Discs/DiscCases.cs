using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Intervals.Tests.Seeded;

namespace Certode.Intervals.Tests;

internal static class DiscCases
{
    public const int Bits = 192;

    /// <summary>Points of the unit circle, with coordinates in 65ths: the axes first.</summary>
    public static readonly (int Real, int Imaginary)[] Directions =
    [
        (65, 0),
        (-65, 0),
        (0, 65),
        (39, 52),
        (-52, 39),
        (-16, -63),
        (60, -25),
    ];

    /// <summary>
    /// Exact discs of every size, many near a branch point, a pole, or a change of method or representation.
    /// </summary>
    public static Gen<Disc> Centres =>
        Gen.Frequency(
            (6, Signed(Scaled(-4, 3)).Select(Disc.FromDouble)),
            (2, Signed(Scaled(-60, 60)).Select(Disc.FromDouble)),
            (
                3,
                Signed(
                        Near(
                            Gen.Elements(
                                1,
                                1,
                                0.2,
                                0.99,
                                Math.PI / 2,
                                Math.PI,
                                1.5 * Math.PI,
                                101 * Math.PI / 2,
                                270,
                                1L << 48
                            )
                        )
                    )
                    .Select(Disc.FromDouble)
            ),
            (1, Gen.Elements(0.0, 1, -1).Select(Disc.FromDouble)),
            (
                3,
                from mantissa in Signed(Mantissas)
                from size in Gen.OneOf(
                    Gen.Choose(195, 205),
                    Gen.Choose(395, 405),
                    Gen.Choose(1015, 1080),
                    Scaled(11, 29).Select(size => (int)size)
                )
                from sign in Gen.Elements(1, -1)
                select Disc.Create(mantissa, sign * (long)size, Magnitude.Zero)
            )
        );

    public static Gen<Disc> Discs => Centres.SelectMany(centre => Radii(centre).Select(centre.Widen));

    /// <summary>Zero, a share of the centre, or a size of its own.</summary>
    public static Gen<Magnitude> Radii(Disc centre) =>
        Gen.Frequency(
            (1, Gen.Constant(Magnitude.Zero)),
            (
                5,
                Gen.OneOf(Scaled(-60, -10), Scaled(-18, 1), Near(Gen.Constant(1.0)), Scaled(-1100, -300))
                    .Select(share => centre.UpperMagnitude * Magnitude.FromDouble(share))
            ),
            (3, Gen.OneOf(Scaled(-20, 6), Scaled(-2, 0)).Select(Magnitude.FromDouble))
        );

    public static Ball Centre(Disc x, int bits = Bits) => Ball.Exact(x.ToBall().Midpoint, bits);

    public static Ball Radius(Disc x, int bits = Bits) => Ball.Exact(x.Radius.ToBigFloat(), bits);

    public static ComplexBall OnEdge(Disc x, int direction, int bits)
    {
        // A hair inside the edge, so that the oracle can decide even when an operation is exact.
        Ball radius = Radius(x, bits) - Radius(x, bits).ScaleByPowerOfTwo(-100);
        return new(
            Centre(x, bits) + radius * Directions[direction].Real / 65,
            radius * Directions[direction].Imaginary / 65
        );
    }

    /// <summary>Whether the value lies in the disc; null if even the higher precision cannot tell.</summary>
    public static bool? Holds(Disc result, Func<int, ComplexBall> value)
    {
        return At(Bits) ?? At(7 * Bits);

        bool? At(int bits) =>
            Ball.LessOrEqual((value(bits) - Centre(result, bits)).SquaredSize, Ball.Square(Radius(result, bits)));
    }

    public static Magnitude Size(ComplexBall z) => z.SquaredSize.UpperMagnitude.Sqrt();

    /// <summary>The disc with room for 32 roundings of its centre.</summary>
    public static Disc Blurred(Disc x) => x.Widen(x.UpperMagnitude.ScaleByPowerOfTwo(-48));

    /// <summary>
    /// The radius is at most 1.5 times the farthest that the function strays from its central value, plus 2^-44 of that
    /// value.
    /// </summary>
    public static void AssertTight(Disc result, ComplexBall central, IEnumerable<ComplexBall> edge)
    {
        Magnitude stray = edge.Max(value => Size(value - central));
        Assert.True(stray.IsFinite);
        Assert.True(
            result.Radius <= stray * Magnitude.FromDouble(1.5) + Size(central).ScaleByPowerOfTwo(-44),
            $"{result} is too wide for a spread of {stray.ToDouble()}"
        );
    }
}

/// <summary>
/// Fails on a value outside its disc, and at the end if the oracle was too coarse to decide nine cases in ten.
/// </summary>
internal sealed class Verdicts
{
    private int held;
    private int undecided;

    public void Add(Disc result, Func<int, ComplexBall> value)
    {
        bool? verdict = DiscCases.Holds(result, value);
        Assert.False(verdict == false, $"{result} misses a value");
        (held, undecided) = verdict is null ? (held, undecided + 1) : (held + 1, undecided);
    }

    public void AssertDecisive() =>
        Assert.True(held >= 100 && held >= 9 * undecided, $"{held} held, {undecided} undecided");
}
