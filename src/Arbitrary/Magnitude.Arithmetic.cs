using System.Runtime.CompilerServices;

namespace Certode.Arbitrary;

// Directed rounding (docs/internals/arithmetic.md, A1): the sign of an exactly computed remainder says whether to step
// to the next double.
public readonly partial struct Magnitude
{
    /// <summary>The sum, rounded up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude operator +(Magnitude left, Magnitude right)
    {
        long top = Math.Max(left.rank, right.rank);
        if (top == 0)
        {
            return default;
        }

        double first = left.AlignedTo(top),
            second = right.AlignedTo(top),
            sum = first + second;

        // One of the two differences is the exact remainder. By monotone rounding the other is zero or has the same
        // sign.
        return Up(Bits(sum) + ((Bits(sum - first - second) | Bits(sum - second - first)) >>> 63), top);
    }

    /// <summary>The product, rounded up. Zero times infinity is infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude operator *(Magnitude left, Magnitude right)
    {
        double product = left.mantissa * right.mantissa;
        long rank = left.rank + right.rank - Bias;
        if (Bits(product) == 0)
        {
            return rank == InfiniteRank - Bias ? Infinity : default;
        }

        return Up(Bits(product) + SignBit(Math.FusedMultiplyAdd(-left.mantissa, right.mantissa, product)), rank);
    }

    /// <summary>The quotient, rounded up. Anything over zero, and infinity over anything, is infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Magnitude operator /(Magnitude left, Magnitude right)
    {
        if (!(IsInRange(left.rank) && IsInRange(right.rank)))
        {
            return right.IsZero || !left.IsFinite ? Infinity : default;
        }

        double quotient = left.mantissa / right.mantissa;
        return Up(
            Bits(quotient) + SignBit(Math.FusedMultiplyAdd(quotient, right.mantissa, -left.mantissa)),
            left.rank - right.rank + Bias
        );
    }

    /// <summary>The difference rounded down, or zero if it is negative or undefined.</summary>
    internal static Magnitude SubtractDown(Magnitude left, Magnitude right)
    {
        if (left <= right || !left.IsFinite)
        {
            return left <= right ? Zero : Infinity;
        }

        double second = right.AlignedTo(left.rank),
            difference = left.mantissa - second;
        return Down(Bits(difference) - SignBit(left.mantissa - difference - second), left.rank);
    }

    /// <summary>The product, rounded down. Zero times infinity is zero.</summary>
    internal static Magnitude MultiplyDown(Magnitude left, Magnitude right)
    {
        if (!(IsInRange(left.rank) && IsInRange(right.rank)))
        {
            return left.IsZero || right.IsZero ? Zero : Infinity;
        }

        double product = left.mantissa * right.mantissa;
        return Down(
            Bits(product) - SignBit(Math.FusedMultiplyAdd(left.mantissa, right.mantissa, -product)),
            left.rank + right.rank - Bias
        );
    }

    /// <summary>The quotient, rounded down. Zero over anything, and anything over infinity, is zero.</summary>
    internal static Magnitude DivideDown(Magnitude left, Magnitude right)
    {
        if (!(IsInRange(left.rank) && IsInRange(right.rank)))
        {
            return left.IsZero || !right.IsFinite ? Zero : Infinity;
        }

        double quotient = left.mantissa / right.mantissa;
        return Down(
            Bits(quotient) - SignBit(Math.FusedMultiplyAdd(-quotient, right.mantissa, left.mantissa)),
            left.rank - right.rank + Bias
        );
    }

    /// <summary>The square root, rounded up.</summary>
    public static Magnitude Sqrt(Magnitude value)
    {
        if (!IsInRange(value.rank))
        {
            return value;
        }

        double square = value.mantissa * (1 + (value.rank & 1)),
            root = Math.Sqrt(square);
        return Up(Bits(root) + SignBit(Math.FusedMultiplyAdd(root, root, -square)), (value.rank + Bias) >> 1);
    }

    /// <summary>An upper bound of a whole power. The zeroth power of anything is one.</summary>
    public static Magnitude Pow(Magnitude value, int exponent)
    {
        Magnitude result = One,
            square = exponent < 0 ? One / value : value;
        for (long rest = Math.Abs((long)exponent); rest != 0; rest >>= 1)
        {
            if ((rest & 1) != 0)
            {
                result *= square;
            }

            square *= square;
        }

        return result;
    }

    /// <summary>The square root, rounded up.</summary>
    public Magnitude Sqrt() => Sqrt(this);

    /// <summary>An upper bound of a whole power. The zeroth power of anything is one.</summary>
    public Magnitude Pow(int exponent) => Pow(this, exponent);

    /// <summary>This value times 2^exponent, rounded up if it leaves the range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Magnitude ScaleByPowerOfTwo(long exponent) =>
        IsZero ? default : Up(Bits(mantissa), rank + ClampShift(exponent));

    private static long SignBit(double value) => Bits(value) >>> 63;

    // The mantissa in units of a larger rank. Stopping the shift at 100 places only raises a term that is far below the
    // last bit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AlignedTo(long top) =>
        mantissa * BitConverter.Int64BitsToDouble((1023 - Math.Min(top - rank, 100)) << 52);
}
