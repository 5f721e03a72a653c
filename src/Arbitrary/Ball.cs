using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using Certode.Arbitrary.Json;

namespace Certode.Arbitrary;

/// <summary>
/// A real number known to lie within <see cref="Radius"/> of <see cref="Midpoint"/>. The result of every operation
/// holds the exact result for every choice of points in its operands, and is <see cref="Indeterminate"/> if some choice
/// has none. An operation works at the largest <see cref="Precision"/> of its operands. The default value is exactly
/// zero.
/// </summary>
[JsonConverter(typeof(BallJsonConverter))]
public readonly partial struct Ball : IAdditiveIdentity<Ball, Ball>, IMultiplicativeIdentity<Ball, Ball>
{
    private const int DefaultPrecision = 64;
    private const int MaxPrecision = 1 << 26;

    // Zero for a whole number that takes on the precision of whatever it meets.
    private readonly int precision;

    /// <summary>
    /// The ball with exactly this midpoint and radius, whose operations round to <paramref name="precision"/> bits (1
    /// to 2^26).
    /// </summary>
    public Ball(BigFloat midpoint, Magnitude radius, int precision)
        : this(Checked(precision), midpoint, radius) { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ball(int precision, BigFloat midpoint, Magnitude radius)
    {
        // A midpoint outside the range of a radius moves into the radius, so exponents cannot grow without end.
        bool inRange = midpoint.IsZero || Math.Abs(midpoint.Top) < Magnitude.ExponentLimit;
        Radius = inRange ? radius : radius + midpoint.UpperMagnitude;
        Midpoint = inRange && radius.IsFinite ? midpoint : BigFloat.Zero;
        this.precision = precision;
    }

    /// <summary>Exactly zero.</summary>
    public static Ball Zero => default;

    /// <summary>Exactly one.</summary>
    public static Ball One => 1;

    /// <summary>
    /// The ball of infinite radius: a result that may be undefined or is out of range. Every operation on it gives it
    /// again.
    /// </summary>
    public static Ball Indeterminate => Unknown(0);

    static Ball IAdditiveIdentity<Ball, Ball>.AdditiveIdentity => Zero;

    static Ball IMultiplicativeIdentity<Ball, Ball>.MultiplicativeIdentity => One;

    /// <summary>The centre.</summary>
    public BigFloat Midpoint { get; }

    /// <summary>The greatest distance from the centre.</summary>
    public Magnitude Radius { get; }

    /// <summary>
    /// The bits to which results are rounded. A ball converted from an int takes the other operand's, and 64 on its
    /// own.
    /// </summary>
    public int Precision => precision == 0 ? DefaultPrecision : precision;

    /// <summary>Whether the radius is finite.</summary>
    public bool IsFinite => Radius.IsFinite;

    /// <summary>Whether the radius is zero.</summary>
    public bool IsExact => Radius.IsZero;

    /// <summary>Whether this is exactly zero.</summary>
    public bool IsZero => IsExact && Midpoint.IsZero;

    /// <summary>An upper bound of the absolute value of every point.</summary>
    public Magnitude UpperMagnitude => Midpoint.UpperMagnitude + Radius;

    /// <summary>A lower bound of the absolute value of every point.</summary>
    public Magnitude LowerMagnitude =>
        !IsWide ? Magnitude.SubtractDown(Midpoint.LowerMagnitude, Radius)
        : ContainsZero ? Magnitude.Zero
        : (Midpoint.Sign > 0 ? LowerBound(64) : UpperBound(64)).LowerMagnitude;

    // Only chooses between two sound formulas: past this width a derivative bound is visibly worse than the end points.
    private bool IsWide => !IsExact && Radius.Exponent > Midpoint.Top - 16;

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Ball(int value) => new(0, value, Magnitude.Zero);

    /// <summary>A fraction rounded to so many bits; exact if it fits.</summary>
    public static Ball FromRational(Rational value, int precision) =>
        new(
            BigFloat.Divide(
                new(value.Numerator, 0),
                new(value.Denominator, 0),
                Checked(precision),
                out Magnitude error
            ),
            error,
            precision
        );

    /// <summary>
    /// The exact value of a double, with so many bits for later operations. NaN and infinities are indeterminate.
    /// </summary>
    public static Ball FromDouble(double value, int precision = DefaultPrecision) =>
        double.IsFinite(value) ? Exact(BigFloat.FromDouble(value), Checked(precision)) : Unknown(Checked(precision));

    /// <summary>A ball that holds both balls and all between them.</summary>
    public static Ball Hull(Ball left, Ball right) => HullOf([left, right], Common(left, right));

    /// <summary>This ball at another precision, with the midpoint rounded to it.</summary>
    public Ball WithPrecision(int precision) => Rounded(Checked(precision));

    /// <summary>This ball with more radius.</summary>
    public Ball Widen(Magnitude error) => new(precision, Midpoint, Radius + error);

    /// <summary>This ball times 2^exponent.</summary>
    public Ball ScaleByPowerOfTwo(long exponent) =>
        new(
            precision,
            Midpoint.ScaleByPowerOfTwo(Math.Clamp(exponent, -4 * Magnitude.ExponentLimit, 4 * Magnitude.ExponentLimit)),
            Radius.ScaleByPowerOfTwo(exponent)
        );

    /// <summary>The double nearest to the midpoint; NaN if the ball is indeterminate.</summary>
    public double ToDouble() => IsFinite ? Midpoint.ToDouble() : double.NaN;

    internal static Ball Exact(BigFloat value, int precision) => new(precision, value, Magnitude.Zero);

    /// <summary>As <see cref="WithPrecision"/>, but guard bits may pass the limit on precision.</summary>
    internal Ball Rounded(int bits) => new(bits, Midpoint.Round(bits, out Magnitude error), Radius + error);

    /// <summary>
    /// A ball around [lower, upper] that does not cross zero unless that interval does (docs/internals/arithmetic.md,
    /// A4).
    /// </summary>
    internal static Ball Between(BigFloat lower, BigFloat upper, int precision)
    {
        if (lower == upper)
        {
            return Exact(lower, precision).Rounded(precision);
        }

        long unit = Math.Max(lower.Top, upper.Top) - precision - 1;
        BigInteger low = lower.ToInteger(unit, Rounding.Floor),
            high = upper.ToInteger(unit, Rounding.Ceiling);
        return (low + high).Sign >= 0 ? Above(low, high, unit, precision) : -Above(-high, -low, unit, precision);
    }

    /// <summary>The lower end of a finite ball, rounded down to so many bits.</summary>
    internal BigFloat LowerBound(int bits) => BigFloat.Add(Midpoint, -Radius.ToBigFloat(), bits, Rounding.Floor);

    /// <summary>The upper end of a finite ball, rounded up to so many bits.</summary>
    internal BigFloat UpperBound(int bits) => BigFloat.Add(Midpoint, Radius.ToBigFloat(), bits, Rounding.Ceiling);

    // The ball that starts exactly at low * 2^unit and reaches at least high * 2^unit.
    private static Ball Above(BigInteger low, BigInteger high, long unit, int precision)
    {
        Magnitude radius = new BigFloat(high - low, unit - 1).UpperMagnitude;
        return radius.IsFinite
            ? new(precision, BigFloat.AddExact(new(low, unit), radius.ToBigFloat()), radius)
            : Unknown(precision);
    }

    private static Ball Unknown(int precision) => new(precision, BigFloat.Zero, Magnitude.Infinity);

    private static int Common(Ball left, Ball right) =>
        Math.Max(left.precision, right.precision) is > 0 and int bits ? bits : DefaultPrecision;

    private static int Checked(int precision) =>
        precision is > 0 and <= MaxPrecision
            ? precision
            : throw new ArgumentOutOfRangeException(
                nameof(precision),
                precision,
                "The precision must be from 1 to 2^26 bits."
            );
}
