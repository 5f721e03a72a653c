using System.Numerics;
using System.Runtime.CompilerServices;

namespace Certode.Intervals;

/// <summary>
/// The constants and the steps on plain doubles that the kinds of <see cref="ILaneBalls{TSelf}"/> share.
/// </summary>
internal static class Lane
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The unit round-off u = 2^-53.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>As a last factor it makes up for twelve roundings of positive terms (D1).</summary>
    public const double Upward = 1 + 16 * Unit;

    /// <summary>Below this radius a bound on the derivative is as tight as any.</summary>
    public const double Thin = 1.0 / (1 << 16);

    /// <summary>Up to this size, the exponential's power of two is a normal double.</summary>
    public const double LargestExpArgument = 600;

    // Adding 1.5 × 2^52 rounds to a whole number, and leaves it in the low bits.
    private const double Rounder = 6755399441055744.0;

    [MethodImpl(Inline)]
    public static Vector<double> All(double value) => Vector.Create(value);

    /// <summary>a × b + c, rounded once on every processor.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Fused(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Vector.FusedMultiplyAdd(a, b, c);

    /// <summary>False for NaN.</summary>
    [MethodImpl(Inline)]
    public static Vector<long> IsBelow(Vector<double> value, double limit) => Vector.LessThan(value, All(limit));

    [MethodImpl(Inline)]
    public static bool IsFull(Vector<long> mask) => mask == Vector<long>.AllBitsSet;

    /// <summary>The radius within the mask, and NaN outside it.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Keep(Vector<double> radius, Vector<long> mask) =>
        radius | Vector.AsVectorDouble(~mask);

    /// <summary>(L1) The radius, or NaN unless |centre| + radius is zero or from 1 / limit to the limit.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> KeepOrdinary(Vector<double> centre, Vector<double> radius, double limit)
    {
        Vector<double> size = Vector.Abs(centre) + radius;
        Vector<long> isLargeEnough =
            Vector.GreaterThanOrEqual(size, All(1 / limit)) | Vector.Equals(size, Vector<double>.Zero);
        return Keep(radius, isLargeEnough & Vector.LessThanOrEqual(size, All(limit)));
    }

    /// <summary>The whole number nearest to value × factor, which must be below 2^51.</summary>
    [MethodImpl(Inline)]
    public static (Vector<double> Value, Vector<long> Integer) Nearest(Vector<double> value, double factor)
    {
        Vector<double> shifted = Fused(value, All(factor), All(Rounder));
        return (shifted - All(Rounder), Vector.AsVectorInt64(shifted) - Vector.AsVectorInt64(All(Rounder)));
    }

    /// <summary>For an exponent from −1022 to 1023.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> PowerOfTwo(Vector<long> exponent) =>
        Vector.AsVectorDouble((exponent + Vector.Create(1023L)) << 52);

    /// <summary>Horner's rule, with one rounding a step.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Polynomial(ReadOnlySpan<double> coefficients, Vector<double> t)
    {
        Vector<double> sum = All(coefficients[^1]);
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            sum = Fused(sum, t, All(coefficients[k]));
        }

        return sum;
    }
}
