using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Changes of the powers of two by which the variables are divided (docs/internals/certificate.md, S1).
/// </summary>
internal static class Rescaling
{
    /// <summary>Entries below 2^-400 of a vector's largest are dropped, so that no later product underflows.</summary>
    public const int DroppedBelow = -400;

    /// <summary>Each entry times 2^scale.</summary>
    public static Magnitude[] Up(ReadOnlySpan<Magnitude> vector, ReadOnlySpan<long> scale) => Shift(vector, scale, 1);

    /// <summary>Each entry over 2^scale.</summary>
    public static Magnitude[] Down(ReadOnlySpan<Magnitude> vector, ReadOnlySpan<long> scale) =>
        Shift(vector, scale, -1);

    public static long[] Difference(ReadOnlySpan<long> left, ReadOnlySpan<long> right)
    {
        long[] difference = new long[left.Length];
        for (int index = 0; index < difference.Length; index++)
        {
            difference[index] = left[index] - right[index];
        }

        return difference;
    }

    /// <summary>
    /// Rewrites the finite vector (entries[i × stride] × 2^shift[i]) exactly, as 2^exponent × (new entries) + a dropped
    /// part. The new entries are below 2 in size. Where this returns true, <paramref name="dropped"/> bounds the
    /// dropped part.
    /// </summary>
    public static bool Normalise(
        Span<double> entries,
        int stride,
        ReadOnlySpan<long> shift,
        Span<Magnitude> dropped,
        out long exponent
    )
    {
        exponent = long.MinValue;
        for (int index = 0; index < shift.Length; index++)
        {
            double entry = entries[index * stride];
            exponent = entry == 0 ? exponent : Math.Max(exponent, Exponent(entry) + shift[index]);
        }

        exponent = exponent == long.MinValue ? 0 : exponent;
        bool any = false;
        for (int index = 0; index < shift.Length; index++)
        {
            ref double entry = ref entries[index * stride];
            bool drop = entry != 0 && Exponent(entry) + shift[index] - exponent < DroppedBelow;
            dropped[index] = drop ? Magnitude.FromDouble(entry, shift[index]) : Magnitude.Zero;
            entry = drop || entry == 0 ? 0 : Scale(entry, (int)(shift[index] - exponent));
            any |= drop;
        }

        return any;
    }

    // These two agree with the library's, and are faster on the usual arguments.
    private static int Exponent(double value) =>
        double.IsNormal(value) ? (int)((BitConverter.DoubleToInt64Bits(value) >> 52) & 2047) - 1023 : Math.ILogB(value);

    private static double Scale(double value, int power) =>
        power is > -1000 and < 1000
            ? value * BitConverter.Int64BitsToDouble((1023L + power) << 52)
            : Math.ScaleB(value, power);

    private static Magnitude[] Shift(ReadOnlySpan<Magnitude> vector, ReadOnlySpan<long> scale, int sign)
    {
        var shifted = new Magnitude[vector.Length];
        for (int index = 0; index < shifted.Length; index++)
        {
            shifted[index] = vector[index].ScaleByPowerOfTwo(sign * scale[index]);
        }

        return shifted;
    }
}
