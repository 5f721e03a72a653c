using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;
using static Certode.Intervals.Lane;

namespace Certode.Intervals;

/// <summary>
/// A <see cref="Disc"/> of exponent zero in each lane, with the same promise: where a lane is not lost, the function is
/// analytic on the argument discs and maps them into the result.
/// </summary>
internal readonly partial struct DiscLanes : ILaneBalls<DiscLanes>
{
    private readonly Vector<double> centre;
    private readonly Vector<double> radius;

    [MethodImpl(Inline)]
    private DiscLanes(Vector<double> centre, Vector<double> radius)
    {
        this.centre = centre;
        this.radius = radius;
    }

    public static int CircularTerms => 9;

    public Vector<double> Leading => centre;

    public Vector<double> Radius => radius;

    public DiscLanes Midpoint
    {
        [MethodImpl(Inline)]
        get => Make(centre, radius * 0);
    }

    [MethodImpl(Inline)]
    public static DiscLanes Exact(Vector<double> value) => Make(value, Vector<double>.Zero);

    public static DiscLanes FromBall(Ball ball) => FromDisc(Disc.FromBall(ball));

    /// <summary>The same disc in every lane.</summary>
    public static DiscLanes FromDisc(Disc disc) => new(All(disc.Parts.Centre), All(RadiusOf(disc)));

    /// <summary>Puts a disc in one lane of a row of registers. A disc that needs an exponent is lost.</summary>
    [MethodImpl(Inline)]
    public static void Write(Span<DiscLanes> row, int lane, in Disc disc)
    {
        ref double centre = ref CentreAt(row, lane);
        centre = disc.Parts.Centre;
        Unsafe.Add(ref centre, Vector<double>.Count) = RadiusOf(disc);
    }

    /// <summary>One lane of a row of registers; indeterminate if it is lost.</summary>
    [MethodImpl(Inline)]
    public static Disc Read(Span<DiscLanes> row, int lane)
    {
        ref double centre = ref CentreAt(row, lane);
        return Disc.FromParts(centre, Unsafe.Add(ref centre, Vector<double>.Count), 0);
    }

    [MethodImpl(Inline)]
    public static DiscLanes operator -(in DiscLanes x) => new(-x.centre, x.radius);

    /// <summary>(D2).</summary>
    [MethodImpl(Inline)]
    public static DiscLanes operator +(in DiscLanes x, in DiscLanes y)
    {
        Vector<double> sum = x.centre + y.centre;
        return Make(sum, (x.radius + y.radius + Vector.Abs(sum) * Unit) * Upward);
    }

    [MethodImpl(Inline)]
    public static DiscLanes operator -(in DiscLanes x, in DiscLanes y) => x + -y;

    /// <summary>(D2).</summary>
    [MethodImpl(Inline)]
    public static DiscLanes operator *(in DiscLanes x, in DiscLanes y)
    {
        Vector<double> product = x.centre * y.centre;
        Vector<double> spread =
            (Vector.Abs(x.centre) + x.radius) * y.radius
            + (Vector.Abs(y.centre) * x.radius + Vector.Abs(product) * Unit);
        return Make(product, spread * Upward);
    }

    /// <summary>(D3).</summary>
    [MethodImpl(Inline)]
    public static DiscLanes Reciprocal(in DiscLanes x)
    {
        Vector<double> distance = Vector.Abs(x.centre);
        Vector<double> power = (distance - x.radius) * (distance + x.radius);
        Vector<double> inverse = x.centre / power;
        return Make(inverse, (x.radius / power + Vector.Abs(inverse) * (5 * Unit)) * Upward)
            .Where(Vector.GreaterThan(distance, x.radius));
    }

    /// <summary>(D4).</summary>
    [MethodImpl(Inline)]
    public static DiscLanes Sqrt(in DiscLanes x)
    {
        Vector<double> sum = Vector.SquareRoot(x.centre - x.radius) + Vector.SquareRoot(x.centre + x.radius);
        return Make(sum * 0.5, (x.radius / sum + sum * (1.5 * Unit)) * Upward)
            .Where(Vector.GreaterThan(x.centre, x.radius));
    }

    [MethodImpl(Inline)]
    public static DiscLanes Select(Vector<long> mask, in DiscLanes whereSet, in DiscLanes elsewhere) =>
        new(
            Vector.ConditionalSelect(mask, whereSet.centre, elsewhere.centre),
            Vector.ConditionalSelect(mask, whereSet.radius, elsewhere.radius)
        );

    [MethodImpl(Inline)]
    public DiscLanes Widen(Vector<double> extra) => Make(centre, (radius + extra) * Upward);

    [MethodImpl(Inline)]
    public DiscLanes Where(Vector<long> mask) => new(centre, Keep(radius, mask));

    [MethodImpl(Inline)]
    private static DiscLanes Make(Vector<double> centre, Vector<double> radius) =>
        new(centre, KeepOrdinary(centre, radius, Disc.LargestSize));

    [MethodImpl(Inline)]
    private static double RadiusOf(in Disc disc) =>
        disc.Parts.Exponent == 0 && disc.IsFinite ? disc.Parts.Radius : double.NaN;

    [MethodImpl(Inline)]
    private static ref double CentreAt(Span<DiscLanes> row, int lane)
    {
        (uint register, uint place) = Math.DivRem((uint)lane, (uint)Vector<double>.Count);
        return ref Unsafe.Add(ref Unsafe.As<DiscLanes, double>(ref row[(int)register]), place);
    }
}
