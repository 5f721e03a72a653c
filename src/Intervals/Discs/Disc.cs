using System.Globalization;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// A closed disc in the complex plane with a real centre and a wide exponent; also the real interval that is its
/// diameter. When an operation gives a finite disc, the function is analytic near its closed argument discs and maps
/// them into the result. Otherwise it gives <see cref="Indeterminate"/>. The labels (D1), (D2), … are the inequalities
/// of docs/internals/intervals.md.
/// </summary>
internal readonly partial struct Disc
{
    /// <summary>The unit round-off u = 2^-53.</summary>
    private const double Unit = 1.0 / (1L << 53);

    /// <summary>
    /// 1 + 16u: as a last factor it makes up for twelve roundings of positive terms, and for underflow (D1).
    /// </summary>
    private const double Upward = 1 + 16 * Unit;

    // 2^-400 and 2^400: a product of two such sizes is far from underflow and overflow.
    private const double SmallestSize = 3.8725919148493183e-121;
    internal const double LargestSize = 2.5822498780869086e120;

    /// <summary>2^-1022, the smallest normal double: more than all that one scaling loses to underflow.</summary>
    private const double Underflow = 2.2250738585072014e-308;

    // A power of two with a smaller exponent is of ordinary size.
    private const int OrdinaryBits = 400;

    private const long ExponentLimit = 1L << 50;

    // The disc is (centre ± radius)·2^exponent. The exponent is 0 at ordinary sizes; otherwise |centre| + radius is in
    // [1, 2).
    private readonly double centre;
    private readonly double radius;
    private readonly long exponent;

    private Disc(double centre, double radius, long exponent)
    {
        this.centre = centre;
        this.radius = radius;
        this.exponent = exponent;
    }

    public static Disc Zero => default;

    public static Disc One => new(1, 0, 0);

    /// <summary>Nothing is known, not even that the function is defined. Every operation passes it on.</summary>
    public static Disc Indeterminate => new(0, double.PositiveInfinity, 0);

    public bool IsFinite => radius < double.PositiveInfinity;

    public bool IsZero => centre == 0 && radius == 0;

    /// <summary>Whether the whole disc lies in the open right half-plane.</summary>
    public bool IsPositive => centre > radius;

    /// <summary>Whether zero lies outside the closed disc.</summary>
    public bool ExcludesZero => Math.Abs(centre) > radius;

    public Magnitude Radius => IsFinite ? Magnitude.FromDouble(radius, exponent) : Magnitude.Infinity;

    /// <summary>At least |z| for every z in the disc.</summary>
    public Magnitude UpperMagnitude => AroundZero.Radius;

    /// <summary>At most |z| for every z in the disc.</summary>
    public Magnitude LowerMagnitude
    {
        get
        {
            Magnitude gap = Magnitude.FromDouble(
                !ExcludesZero ? 0
                : radius == 0 ? centre
                : Math.BitDecrement(Math.Abs(centre) - radius)
            );
            return exponent == 0 ? gap : Magnitude.MultiplyDown(gap, Magnitude.PowerOfTwo(exponent));
        }
    }

    /// <summary>The centre as a disc of radius zero.</summary>
    private Disc CentrePoint => Make(centre, 0, exponent);

    /// <summary>The radius as a disc of radius zero.</summary>
    private Disc RadiusPoint => Make(radius, 0, exponent);

    /// <summary>The disc, mirrored if need be so that its centre is not negative.</summary>
    private Disc Rightward => new(Math.Abs(centre), radius, exponent);

    /// <summary>A disc about zero that holds this one. Adding it widens another disc by this one's magnitude.</summary>
    private Disc AroundZero =>
        Make(
            0,
            centre == 0 || radius == 0 ? Math.Abs(centre) + radius : (Math.Abs(centre) + radius) * Upward,
            exponent
        );

    /// <summary>The disc is exactly (Centre ± Radius)·2^Exponent.</summary>
    public (double Centre, double Radius, long Exponent) Parts => (centre, radius, exponent);

    /// <summary>The disc with these <see cref="Parts"/>; the radius must not be negative.</summary>
    public static Disc FromParts(double centre, double radius, long exponent) => Make(centre, radius, exponent);

    /// <summary>The exact value; indeterminate for an infinity or a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Disc FromDouble(double value) => Make(value, 0, 0);

    /// <summary>The disc about <paramref name="centre"/>·2^<paramref name="exponent"/>.</summary>
    public static Disc Create(double centre, long exponent, Magnitude radius) =>
        FromDouble(centre).ScaleByPowerOfTwo(exponent).Widen(radius);

    public static Disc FromBall(Ball ball)
    {
        BigFloat rounded = ball.Midpoint.Round(53, out Magnitude error);
        return Create((long)rounded.Mantissa, rounded.Exponent, ball.Radius + error);
    }

    public Ball ToBall() => new(BigFloat.FromDouble(centre, exponent), Radius, 64);

    public Disc Widen(Magnitude extra)
    {
        if (extra.IsZero)
        {
            return this;
        }

        long scale = Math.Abs(extra.Exponent) < OrdinaryBits ? 0 : extra.Exponent;
        return extra.IsFinite ? this + Make(0, extra.ToDouble(scale), scale) : Indeterminate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Disc ScaleByPowerOfTwo(long power) =>
        ScalesExactly(power)
            ? Make(centre * PowerOfTwo(power), radius * PowerOfTwo(power), exponent)
            : Make(centre, radius, exponent + Math.Clamp(power, -4 * ExponentLimit, 4 * ExponentLimit));

    /// <summary>
    /// A disc in plain doubles that holds this one times 2^-<paramref name="scale"/>. Underflow goes to the radius;
    /// overflow gives centre 0 and an infinite radius.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Centre, double Radius) ToDoubles(long scale) =>
        exponent == scale ? (centre, radius)
        : exponent == 0 && ScalesExactly(-scale) ? (centre * PowerOfTwo(-scale), radius * PowerOfTwo(-scale))
        : Rescale(scale);

    public override string ToString() =>
        IsFinite
            ? string.Create(CultureInfo.InvariantCulture, $"({centre:R} +/- {radius:R}) * 2^{exponent}")
            : "indeterminate";

    /// <summary>For a power from −1022 to 1023.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double PowerOfTwo(long power) => BitConverter.Int64BitsToDouble((1023 + power) << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsOrdinary(double centre, double radius, long exponent)
    {
        double size = Math.Abs(centre) + radius;
        return exponent == 0 && size <= LargestSize && (size >= SmallestSize || size == 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Disc Make(double centre, double radius, long exponent)
    {
        if (!IsOrdinary(centre, radius, exponent))
        {
            // Copying the parts back keeps the result of the usual path in registers.
            Disc normal = Normalise(centre, radius, exponent);
            (centre, radius, exponent) = (normal.centre, normal.radius, normal.exponent);
        }

        return new Disc(centre, radius, exponent);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Disc Normalise(double centre, double radius, long exponent)
    {
        double size = Math.Abs(centre) + radius;
        if (size == 0)
        {
            return Zero;
        }

        if (!(size < double.PositiveInfinity))
        {
            return Indeterminate;
        }

        long scale = exponent + Math.ILogB(size);
        if (scale > ExponentLimit)
        {
            return Indeterminate;
        }

        if (scale < -ExponentLimit)
        {
            return new Disc(0, 1, -ExponentLimit);
        }

        scale = scale is >= -400 and < 400 ? 0 : scale;
        (centre, radius) = new Disc(centre, radius, exponent).ToDoubles(scale);
        return new Disc(centre, radius, scale);
    }

    // Only a part far smaller than the other could underflow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ScalesExactly(long power) =>
        power is >= -OrdinaryBits and <= OrdinaryBits
        && (centre == 0 || Math.Abs(centre) > SmallestSize)
        && (radius == 0 || radius > SmallestSize);

    private (double Centre, double Radius) Rescale(long scale)
    {
        int shift = (int)Math.Clamp(exponent - Math.Clamp(scale, -4 * ExponentLimit, 4 * ExponentLimit), -4000, 4000);
        double power = BitConverter.Int64BitsToDouble((long)(shift + 1023) << 52);
        (double scaledCentre, double scaledRadius) = shift is >= -1022 and <= 1023
            ? (centre * power, radius * power)
            : (Math.ScaleB(centre, shift), Math.ScaleB(radius, shift));
        if (!(Math.Abs(scaledCentre) < double.PositiveInfinity && scaledRadius < double.PositiveInfinity))
        {
            return (0, double.PositiveInfinity);
        }

        // Scaling is exact unless it underflows, and then the two parts lose less than one normal unit together.
        if ((centre != 0 && Math.Abs(scaledCentre) <= Underflow) || (radius != 0 && scaledRadius <= Underflow))
        {
            scaledRadius = Math.BitIncrement(scaledRadius + Underflow);
        }

        return (scaledCentre, scaledRadius);
    }

    /// <summary>Whether |z| &lt; <paramref name="limit"/> on the whole disc.</summary>
    private bool IsWithin(double limit)
    {
        (double plainCentre, double plainRadius) = ToDoubles(0);

        // Rounding is monotone, so a rounded sum below a double was below it before.
        return Math.Abs(plainCentre) + plainRadius < limit;
    }
}
