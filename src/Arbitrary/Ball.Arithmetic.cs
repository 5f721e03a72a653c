using System.Numerics;
using System.Runtime.CompilerServices;

namespace Certode.Arbitrary;

// Each operation is a rounded midpoint, the propagated radius, and the rounding error (docs/internals/arithmetic.md,
// A3).
public readonly partial struct Ball
    : IAdditionOperators<Ball, Ball, Ball>,
        ISubtractionOperators<Ball, Ball, Ball>,
        IMultiplyOperators<Ball, Ball, Ball>,
        IDivisionOperators<Ball, Ball, Ball>,
        IUnaryNegationOperators<Ball, Ball>,
        IUnaryPlusOperators<Ball, Ball>
{
    /// <inheritdoc/>
    public static Ball operator +(Ball value) => value;

    /// <inheritdoc/>
    public static Ball operator -(Ball value) => new(value.precision, -value.Midpoint, value.Radius);

    /// <inheritdoc/>
    public static Ball operator +(Ball left, Ball right)
    {
        int bits = Common(left, right);
        BigFloat midpoint = BigFloat.Add(left.Midpoint, right.Midpoint, bits, out Magnitude error);
        return new(bits, midpoint, left.Radius + right.Radius + error);
    }

    /// <inheritdoc/>
    public static Ball operator -(Ball left, Ball right) => left + -right;

    /// <inheritdoc/>
    public static Ball operator *(Ball left, Ball right)
    {
        int bits = Common(left, right);
        BigFloat midpoint = BigFloat.Multiply(left.Midpoint, right.Midpoint, bits, out Magnitude error);
        return new(bits, midpoint, CrossTerms(left, right) + (left.Radius * right.Radius) + error);
    }

    /// <summary>The quotient; indeterminate if the divisor holds zero.</summary>
    public static Ball operator /(Ball left, Ball right)
    {
        int bits = Common(left, right);
        if (right.ContainsZero)
        {
            return Unknown(bits);
        }

        if (right.IsWide)
        {
            return WideQuotient(left, right.At(bits));
        }

        BigFloat midpoint = BigFloat.Divide(left.Midpoint, right.Midpoint, bits, out Magnitude error);
        Magnitude size = right.Midpoint.LowerMagnitude;
        Magnitude spread = right.IsExact
            ? left.Radius
            : left.Radius + (left.Midpoint.UpperMagnitude * (right.Radius / size));
        return new(
            bits,
            midpoint,
            spread.IsZero ? error : (spread / Magnitude.SubtractDown(size, right.Radius)) + error
        );
    }

    /// <summary>The absolute value, which never reaches below zero.</summary>
    public static Ball Abs(Ball value)
    {
        if (!value.IsFinite || !value.ContainsZero)
        {
            return value.Midpoint.Sign < 0 ? -value : value;
        }

        Magnitude half = value.UpperBoundOfSize.ScaleByPowerOfTwo(-1).UpperMagnitude;
        return half.IsFinite ? new(value.precision, half.ToBigFloat(), half) : Unknown(value.precision);
    }

    /// <summary>The square, which unlike a product does not treat its two factors as independent.</summary>
    public static Ball Square(Ball value) => value.IsWide ? Pow(value, 2) : value * value;

    /// <summary>The square root; indeterminate if the ball holds a negative number.</summary>
    public static Ball Sqrt(Ball value)
    {
        if (GreaterOrEqual(value, Zero) != true)
        {
            return Unknown(value.precision);
        }

        if (value.IsWide)
        {
            return value.Range(static (end, bits) => Sqrt(Exact(end, bits)));
        }

        BigFloat midpoint = BigFloat.Sqrt(value.Midpoint, value.Precision, out Magnitude error);
        Magnitude spread = value.IsExact
            ? Magnitude.Zero
            : value.Radius * Magnitude.Sqrt(Magnitude.One / value.LowerMagnitude);
        return new(value.Precision, midpoint, spread.ScaleByPowerOfTwo(-1) + error);
    }

    /// <summary>A whole power. The zeroth power of a finite ball is one.</summary>
    public static Ball Pow(Ball value, int exponent) => WholePower(value, exponent);

    internal static Ball WholePower(Ball value, long exponent)
    {
        if (!value.IsFinite || (exponent < 0 && value.ContainsZero))
        {
            return Unknown(value.precision);
        }

        long count = Math.Abs(exponent);
        int length = 64 - BitOperations.LeadingZeroCount((ulong)count);
        if (count > 0 && !value.IsExact && value.Radius.Exponent + length > value.Midpoint.Top - 16)
        {
            return WidePower(value, exponent);
        }

        return RepeatedProduct(value, exponent);
    }

    private static Ball WideQuotient(Ball left, Ball right) => right.Range((end, bits) => left / Exact(end, bits));

    // An odd power is monotone wherever it is defined, and an even one is monotone in the absolute value.
    private static Ball WidePower(Ball value, long exponent) =>
        (exponent % 2 == 0 ? Abs(value) : value).Range((end, bits) => RepeatedProduct(Exact(end, bits), exponent));

    private static Ball RepeatedProduct(Ball value, long exponent)
    {
        long count = Math.Abs(exponent);
        int length = 64 - BitOperations.LeadingZeroCount((ulong)count);
        Ball factor = value.At(value.Precision + length + 4),
            result = One;
        for (int bit = length - 1; bit >= 0; bit--)
        {
            result *= result;
            result = ((count >> bit) & 1) == 0 ? result : result * factor;
        }

        return (exponent < 0 ? One / result : result).Rounded(value.Precision);
    }

    // |a| s + |b| r, for the balls a ± r and b ± s.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Magnitude CrossTerms(in Ball left, in Ball right) =>
        (right.IsExact ? Magnitude.Zero : left.Midpoint.UpperMagnitude * right.Radius)
        + (left.IsExact ? Magnitude.Zero : right.Midpoint.UpperMagnitude * left.Radius);
}
