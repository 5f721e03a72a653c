using System.Globalization;
using System.Numerics;
using System.Text.Json.Serialization;
using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// A closed interval of real numbers with double ends, possibly empty or unbounded: a set-based bare interval of IEEE
/// 1788. Every operation encloses its values at all points of its operands where it is defined, and passes over the
/// other points. The default value is [0, 0].
/// </summary>
[JsonConverter(typeof(IntervalJsonConverter))]
public readonly partial struct Interval
    : IAdditiveIdentity<Interval, Interval>,
        IMultiplicativeIdentity<Interval, Interval>
{
    private const double Infinity = double.PositiveInfinity;

    // The empty set is stored as (+∞, −∞), which makes hulls and most comparisons right without a special case.
    private readonly double lower;
    private readonly double upper;

    /// <summary>
    /// The interval between two doubles, taken exactly. For a decimal such as 0.1, use <see cref="Parse(string)"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// An end is NaN, the ends are out of order, or both are the same infinity.
    /// </exception>
    public Interval(double lower, double upper)
        : this((lower, upper))
    {
        if (!(lower <= upper && lower < Infinity && upper > -Infinity))
        {
            throw new ArgumentException(
                string.Create(CultureInfo.InvariantCulture, $"No real number lies from {lower} up to {upper}.")
            );
        }
    }

    private Interval((double Lower, double Upper) ends) => (lower, upper) = ends;

    /// <summary>The empty set.</summary>
    public static Interval Empty => Between(Infinity, -Infinity);

    /// <summary>All real numbers.</summary>
    public static Interval Entire => Between(-Infinity, Infinity);

    /// <summary>Exactly zero.</summary>
    public static Interval Zero => default;

    /// <summary>Exactly one.</summary>
    public static Interval One => Between(1, 1);

    /// <summary>The two doubles on either side of π.</summary>
    public static Interval Pi => Between(Math.PI, Math.BitIncrement(Math.PI));

    static Interval IAdditiveIdentity<Interval, Interval>.AdditiveIdentity => Zero;

    static Interval IMultiplicativeIdentity<Interval, Interval>.MultiplicativeIdentity => One;

    /// <summary>The infimum: +∞ for the empty set, and −0 for zero, as the standard asks.</summary>
    public double Lower => lower == 0 ? -0.0 : lower;

    /// <summary>The supremum: −∞ for the empty set.</summary>
    public double Upper => upper == 0 ? 0 : upper;

    /// <summary>Whether this holds no number.</summary>
    public bool IsEmpty => lower > upper;

    /// <summary>Whether this holds every real number.</summary>
    public bool IsEntire => lower == -Infinity && upper == Infinity;

    /// <summary>Whether both ends are finite, so that this is neither empty nor unbounded.</summary>
    public bool IsFinite => double.IsFinite(lower) && double.IsFinite(upper);

    /// <summary>Whether this holds exactly one number.</summary>
    public bool IsSingleton => lower == upper;

    /// <summary>
    /// The double nearest to the centre. It is 0 for the whole line, the largest double of that sign for a half-line,
    /// and NaN for the empty set.
    /// </summary>
    public double Midpoint
    {
        get
        {
            if (!IsFinite)
            {
                return IsEmpty ? double.NaN
                    : IsEntire ? 0
                    : upper == Infinity ? double.MaxValue
                    : double.MinValue;
            }

            double sum = lower + upper;
            return double.IsFinite(sum) ? sum / 2 : lower / 2 + upper / 2;
        }
    }

    /// <summary>
    /// The least double r for which <see cref="Midpoint"/> ± r holds the interval; NaN for the empty set.
    /// </summary>
    public double Radius => Math.Abs(Math.Max(Directed.AddUp(Midpoint, -lower), Directed.AddUp(upper, -Midpoint)));

    /// <summary>The distance between the ends, rounded up; NaN for the empty set.</summary>
    public double Width => IsEmpty ? double.NaN : Math.Abs(Directed.AddUp(upper, -lower));

    /// <summary>The supremum of the absolute values (the standard's mag); NaN for the empty set.</summary>
    public double UpperMagnitude => IsEmpty ? double.NaN : Math.Max(Math.Abs(lower), Math.Abs(upper));

    /// <summary>The least absolute value (the standard's mig); NaN for the empty set.</summary>
    public double LowerMagnitude => IsEmpty ? double.NaN : Math.Max(0, Math.Max(lower, -upper));

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Interval(int value) => Between(value, value);

    /// <summary>The exact value of a double.</summary>
    /// <exception cref="ArgumentException">The value is NaN or infinite.</exception>
    public static Interval FromDouble(double value) => new(value, value);

    /// <summary>The tightest interval that holds a fraction.</summary>
    public static Interval FromRational(Rational value) =>
        Between(Directed.RoundDown(value), -Directed.RoundDown(-value));

    /// <summary>The tightest interval that holds a ball; the whole line if it is indeterminate.</summary>
    public static Interval FromBall(Ball ball) =>
        ball.IsFinite
            ? Between(Directed.RoundDown(ball.LowerBound(53)), -Directed.RoundDown(-ball.UpperBound(53)))
            : Entire;

    /// <summary>A ball of so many bits that holds this interval; indeterminate if it is empty or unbounded.</summary>
    public Ball ToBall(int precision = 64) =>
        Ball.Hull(Ball.FromDouble(lower, precision), Ball.FromDouble(upper, precision));

    /// <summary>For ends that are known to be valid.</summary>
    internal static Interval Between(double lower, double upper) => new((lower, upper));
}
