using System.Runtime.CompilerServices;
using Certode.Arbitrary.Packed;

namespace Certode.Galerkin.Search;

/// <summary>Rows of unproved doubles, one lane for each node. Each row has its own power of two, so none leaves the range.</summary>
internal sealed class ScaledLanes(int rows, int lanes)
{
    /// <summary>The exponent of a row of zeros.</summary>
    public const long Vanishing = -(1L << 48);

    public int Lanes { get; } = lanes;

    public int Stride { get; } = Simd.Pad(lanes);

    public double[] Values { get; } = new double[rows * Simd.Pad(lanes)];

    public long[] Exponents { get; } = new long[rows];

    public Span<double> this[int row] => Values.AsSpan(row * Stride, Lanes);

    /// <summary>2^power, saturating.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(long power) =>
        power < -1000 ? 0 : BitConverter.Int64BitsToDouble((Math.Min(power, 1023) + 1023) << 52);

    public void Fill(int row, double value, long exponent)
    {
        int shift = value == 0 || !double.IsFinite(value) ? 0 : Math.ILogB(value);
        this[row].Fill(Math.ScaleB(value, -shift));
        Exponents[row] = value == 0 ? Vanishing : exponent + shift;
    }

    /// <summary>Sets a row to values × 2^exponent, with its largest lane between 1 and 2. False if a value is not finite.</summary>
    public bool TrySet(int row, ReadOnlySpan<double> values, long exponent)
    {
        double peak = LaneMath.Peak(values[..Lanes]);
        if (!(peak < 1e300 && exponent < -Vanishing))
        {
            return false;
        }

        bool vanishes = peak < 1e-300 || exponent <= Vanishing / 2;
        int shift = vanishes ? 0 : Math.ILogB(peak);
        LaneMath.SetMultiple(this[row], vanishes ? 0 : Power(-shift), values[..Lanes]);
        Exponents[row] = vanishes ? Vanishing : exponent + shift;
        return true;
    }
}
