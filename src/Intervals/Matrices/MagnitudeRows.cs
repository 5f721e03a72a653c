using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// Rows of magnitudes, laid out for fast upper bounds on their dot products (docs/internals/proof.md, P3).
/// </summary>
internal sealed class MagnitudeRows
{
    private const int Width = 4;

    // Exponents stay below 2^51, so that sums of two are exact in doubles, and a zero's is below any such sum.
    private const double ExponentOfZero = -9007199254740992.0;

    private readonly double[] mantissas,
        exponents;
    private readonly int stride;

    /// <summary>Rows of zeros.</summary>
    public MagnitudeRows(int rows, int length)
    {
        (Length, stride) = (length, (length + Width - 1) / Width * Width);
        (mantissas, exponents) = (new double[rows * stride], new double[rows * stride]);
        Array.Fill(exponents, ExponentOfZero);
    }

    public int Length { get; }

    public Magnitude this[int row, int index]
    {
        get => Magnitude.FromDouble(mantissas[row * stride + index], (long)exponents[row * stride + index]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            long exponent = value.IsFinite ? value.Exponent : 0;
            mantissas[row * stride + index] = value.ToDouble(exponent);
            exponents[row * stride + index] = value.IsZero ? ExponentOfZero : exponent;
        }
    }

    /// <summary>At least the dot product of a row with the first row of others, which is no shorter.</summary>
    public Magnitude Dot(int row, MagnitudeRows others)
    {
        ReadOnlySpan<double> left = exponents.AsSpan(row * stride, stride),
            right = others.exponents.AsSpan(0, stride);
        Vector256<double> tops = Vector256.Create(ExponentOfZero),
            sums = Vector256<double>.Zero;
        for (int k = 0; k < left.Length; k += Width)
        {
            tops = Vector256.MaxNative(tops, Vector256.Create(left[k..]) + Vector256.Create(right[k..]));
        }

        double top = double.MaxNative(double.MaxNative(tops[0], tops[1]), double.MaxNative(tops[2], tops[3]));
        ReadOnlySpan<double> first = mantissas.AsSpan(row * stride, stride),
            second = others.mantissas.AsSpan(0, stride);
        for (int k = 0; k < left.Length; k += Width)
        {
            // A term below 2^-900 of the largest counts as that much. The low bits of 2^52 + 1023 + shift are those of
            // 2^shift.
            Vector256<double> shift =
                Vector256.Create(left[k..]) + Vector256.Create(right[k..]) - Vector256.Create(top);
            Vector256<double> biased =
                Vector256.MaxNative(shift, Vector256.Create(-900.0)) + Vector256.Create(4503599627371519.0);
            sums += Vector256.Create(first[k..]) * Vector256.Create(second[k..]) * (biased.AsInt64() << 52).AsDouble();
        }

        return Magnitude.FromDouble(
            (sums[0] + sums[1] + (sums[2] + sums[3])) * UpperBound.Allowance(stride),
            (long)top
        );
    }
}
