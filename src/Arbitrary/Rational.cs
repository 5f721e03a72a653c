using System.Numerics;
using System.Text.Json.Serialization;
using Certode.Arbitrary.Json;

namespace Certode.Arbitrary;

/// <summary>An exact fraction in lowest terms. The default value is zero.</summary>
[JsonConverter(typeof(RationalJsonConverter))]
public readonly partial struct Rational
    : IComparable,
        IComparable<Rational>,
        IEquatable<Rational>,
        IComparisonOperators<Rational, Rational, bool>,
        IAdditionOperators<Rational, Rational, Rational>,
        ISubtractionOperators<Rational, Rational, Rational>,
        IMultiplyOperators<Rational, Rational, Rational>,
        IDivisionOperators<Rational, Rational, Rational>,
        IUnaryNegationOperators<Rational, Rational>
{
    // Zero stands for one, so that the default value is a number.
    private readonly BigInteger denominator;

    /// <summary>The fraction numerator / denominator.</summary>
    /// <exception cref="DivideByZeroException">The denominator is zero.</exception>
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException("A fraction's denominator must not be zero.");
        }

        BigInteger common =
            denominator.IsPowerOfTwo && !numerator.IsEven
                ? BigInteger.One
                : BigInteger.GreatestCommonDivisor(numerator, denominator);
        common = denominator.Sign < 0 ? -common : common;
        Numerator = common.IsOne ? numerator : numerator / common;
        this.denominator = common.IsOne ? denominator : denominator / common;
    }

    private Rational((BigInteger Numerator, BigInteger Denominator) lowestTerms) =>
        (Numerator, denominator) = lowestTerms;

    /// <summary>Zero.</summary>
    public static Rational Zero => default;

    /// <summary>One.</summary>
    public static Rational One => 1;

    /// <summary>The numerator, which carries the sign.</summary>
    public BigInteger Numerator { get; }

    /// <summary>The denominator, which is positive.</summary>
    public BigInteger Denominator => denominator.IsZero ? BigInteger.One : denominator;

    /// <summary>-1, 0 or 1.</summary>
    public int Sign => Numerator.Sign;

    /// <summary>Whether this is zero.</summary>
    public bool IsZero => Numerator.IsZero;

    /// <summary>Whether this is a whole number.</summary>
    public bool IsInteger => Denominator.IsOne;

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Rational(int value) => (BigInteger)value;

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Rational(long value) => (BigInteger)value;

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Rational(BigInteger value) => new((value, BigInteger.One));

    /// <summary>The exact value of a decimal.</summary>
    public static implicit operator Rational(decimal value)
    {
        int[] words = decimal.GetBits(value);
        return new(
            new BigInteger(new decimal(words[0], words[1], words[2], value < 0, 0)),
            BigInteger.Pow(10, value.Scale)
        );
    }

    /// <summary>The exact value of a finite double. That of 0.1 is not one tenth.</summary>
    public static Rational FromDouble(double value) => BigFloat.FromDouble(value).ToRational();

    /// <summary>The absolute value.</summary>
    public static Rational Abs(Rational value) => value.Sign < 0 ? -value : value;

    /// <summary>The smaller of two values.</summary>
    public static Rational Min(Rational left, Rational right) => left <= right ? left : right;

    /// <summary>The larger of two values.</summary>
    public static Rational Max(Rational left, Rational right) => left >= right ? left : right;

    /// <summary>A whole power. The zeroth power of anything is one.</summary>
    public static Rational Pow(Rational value, int exponent) =>
        exponent < 0
            ? One / Pow(value, checked(-exponent))
            : new((BigInteger.Pow(value.Numerator, exponent), BigInteger.Pow(value.Denominator, exponent)));

    /// <summary>The greatest integer that is not above the value.</summary>
    public static BigInteger Floor(Rational value)
    {
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(value.Numerator, value.Denominator);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The least integer that is not below the value.</summary>
    public static BigInteger Ceiling(Rational value) => -Floor(-value);

    /// <summary>The nearest double; an infinity beyond the range of doubles.</summary>
    public double ToDouble()
    {
        // Rounding once, at the double's own last place, keeps subnormal results correct too.
        BigFloat quotient = BigFloat.Divide(new(Numerator, 0), new(Denominator, 0), 53, out Magnitude error);
        if (error.IsZero || quotient.Top > -1022)
        {
            return quotient.ToDouble();
        }

        Rational units = Abs(this).ScaleByPowerOfTwo(1074) + new Rational(1, 2);
        return Sign * BitConverter.Int64BitsToDouble((long)Floor(units));
    }

    /// <summary>Exactly this value times 2^exponent.</summary>
    public Rational ScaleByPowerOfTwo(int exponent)
    {
        if (IsZero)
        {
            return this;
        }

        int places = Math.Abs(exponent);
        int cancelled = (int)
            BigInteger.Min(BigInteger.TrailingZeroCount(exponent >= 0 ? Denominator : Numerator), places);
        return exponent >= 0
            ? new((Numerator << (places - cancelled), Denominator >> cancelled))
            : new((Sign * (BigInteger.Abs(Numerator) >> cancelled), Denominator << (places - cancelled)));
    }

    /// <inheritdoc/>
    public static Rational operator +(Rational left, Rational right) =>
        left.Denominator == right.Denominator
            ? new(left.Numerator + right.Numerator, left.Denominator)
            : new(
                (left.Numerator * right.Denominator) + (right.Numerator * left.Denominator),
                left.Denominator * right.Denominator
            );

    /// <inheritdoc/>
    public static Rational operator -(Rational left, Rational right) => left + -right;

    /// <inheritdoc/>
    public static Rational operator -(Rational value) => new((-value.Numerator, value.denominator));

    /// <inheritdoc/>
    public static Rational operator *(Rational left, Rational right) =>
        new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    /// <inheritdoc/>
    public static Rational operator /(Rational left, Rational right) =>
        new(left.Numerator * right.Denominator, left.Denominator * right.Numerator);

    /// <inheritdoc/>
    public static bool operator <(Rational left, Rational right) => left.CompareTo(right) < 0;

    /// <inheritdoc/>
    public static bool operator >(Rational left, Rational right) => left.CompareTo(right) > 0;

    /// <inheritdoc/>
    public static bool operator <=(Rational left, Rational right) => left.CompareTo(right) <= 0;

    /// <inheritdoc/>
    public static bool operator >=(Rational left, Rational right) => left.CompareTo(right) >= 0;

    /// <inheritdoc/>
    public static bool operator ==(Rational left, Rational right) => left.Equals(right);

    /// <inheritdoc/>
    public static bool operator !=(Rational left, Rational right) => !left.Equals(right);

    /// <inheritdoc/>
    public int CompareTo(Rational other) =>
        Sign != other.Sign
            ? Sign.CompareTo(other.Sign)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    int IComparable.CompareTo(object? obj) =>
        obj is null ? 1
        : obj is Rational other ? CompareTo(other)
        : throw new ArgumentException("Expected a Rational.", nameof(obj));

    /// <inheritdoc/>
    public bool Equals(Rational other) => Numerator == other.Numerator && Denominator == other.Denominator;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Numerator, Denominator);
}
