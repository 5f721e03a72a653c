using System.Buffers.Binary;
using System.Numerics;

namespace Certode.Arbitrary.Packed;

// To and from balls and doubles.
internal sealed unsafe partial class PackedVector
{
    private const int StackBytes = 1024;

    /// <summary>Up to this size of exponent, the scale of a pair of doubles is itself a double.</summary>
    private const int LargestPairExponent = 900;

    public void SetInteger(int value)
    {
        new Span<double>(Begin(1, false), Count).Fill(value);
        Finish(1, 0, Magnitude.Zero, int.MaxValue);
    }

    /// <summary>Gives every lane the same value.</summary>
    public void Set(Ball value, int limbs)
    {
        if (value.Midpoint.IsZero)
        {
            SetEmpty(value.Radius);
            return;
        }

        long top = TopOf(value.Midpoint);
        int planes = (int)Math.Min(limbs + 1, top - FloorToLimb(value.Midpoint.Exponent) + 1);
        double* target = Begin(planes, false);
        Magnitude radius = value.Radius + WriteLane(value.Midpoint, target, planes, top);
        for (int k = 0; k < planes; k++)
            new Span<double>(target + (k * Stride), Count).Fill(target[k * Stride]);
        FinishWithoutZeroTail(planes, top, radius, limbs);
    }

    public void Set(ReadOnlySpan<Ball> values, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Count);
        long top = -MaxTop;
        foreach (Ball value in values)
            top = value.Midpoint.IsZero ? top : Math.Max(top, TopOf(value.Midpoint));
        double* target = Begin(limbs + 1, false);
        Magnitude radius = Magnitude.Zero;
        for (int i = 0; i < Count; i++)
            radius = Magnitude.Max(
                radius,
                values[i].Radius + WriteLane(values[i].Midpoint, target + i, limbs + 1, top)
            );
        FinishWithoutZeroTail(limbs + 1, top, radius, limbs);
    }

    /// <summary>
    /// Becomes an exact register of at most four limbs near values × 2^exponent, or indeterminate if a value is not
    /// finite.
    /// </summary>
    public void SetApproximately(ReadOnlySpan<double> values, long exponent, int limbs)
    {
        double peak = LaneMath.Peak(values[..Count]);
        SetRounded(values, peak, exponent, FloorToLimb(Math.ILogB(peak) + 1L + exponent) - Math.Min(limbs, 4) + 1);
    }

    /// <summary>
    /// Becomes an exact register near values × 2^exponent, or indeterminate if a value is not finite. Its last limb
    /// counts Radix^unit, or a higher power if a value is above 2^90 such units.
    /// </summary>
    public void SetRounded(ReadOnlySpan<double> values, long exponent, long unit) =>
        SetRounded(values, LaneMath.Peak(values[..Count]), exponent, unit);

    /// <summary>(K7) Encloses high + low in each lane, where |low| ≤ |high|.</summary>
    public void SetPairs(ReadOnlySpan<double> high, ReadOnlySpan<double> low, int limbs)
    {
        double peak = LaneMath.Peak(high[..Count]);
        if (Math.ILogB(peak) is < -LargestPairExponent or > LargestPairExponent)
        {
            SetEmpty(Magnitude.FromDouble(peak, 1));
            return;
        }

        long top = FloorToLimb(Math.ILogB(peak));
        double scale = Math.ScaleB(1, (int)(-top * LimbBits));
        int planes = limbs + 1;
        double* target = Begin(2 * planes, false);
        double* rest = target + (planes * Stride);
        high[..Count].CopyTo(new Span<double>(target, Count));
        low[..Count].CopyTo(new Span<double>(rest, Count));
        LimbKernels.Split(target, planes, scale, Stride);
        LimbKernels.Split(rest, planes, scale, Stride);
        LimbKernels.AddMultiple(target, rest, 1, planes * Stride);
        Finish(planes, top, Magnitude.PowerOfTwo((top - planes + 1) * LimbBits), limbs);
    }

    public Ball Lane(int index, int precision)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count);
        int length = (Limbs * LimbBits / 8) + 16;
        Span<byte> bytes = length <= StackBytes ? stackalloc byte[length] : new byte[length];
        long pending = 0;
        int bits = 0,
            written = 0;
        for (int k = Limbs - 1; k >= 0; k--)
        {
            pending += (long)Plane(k)[index] << bits;
            for (bits += LimbBits; bits >= 8; bits -= 8, pending >>= 8)
                bytes[written++] = (byte)pending;
        }

        BinaryPrimitives.WriteInt64LittleEndian(bytes[written..], pending);
        var midpoint = new BigFloat(new BigInteger(bytes[..(written + 8)]), (Top - Limbs + 1) * LimbBits);
        return new Ball(midpoint, Radius, precision);
    }

    /// <summary>Lane i is within <paramref name="error"/> of values[i] × 2^result, and |values[i]| &lt; 2.</summary>
    public long ToDoubles(Span<double> values, out Magnitude error)
    {
        values = values[..Count];
        if (Limbs == 0)
        {
            values.Clear();
            error = Radius;
            return 0;
        }

        long exponent = MidpointMagnitude.Exponent;
        int limbs = Math.Min(Limbs, 4);
        double* sum = stackalloc double[Stride];
        double weight = Math.ScaleB(1, (int)(((Top - limbs + 1) * LimbBits) - exponent));
        for (int k = limbs - 1; k >= 0; k--, weight *= Radix)
            LimbKernels.AddMultiple(sum, Plane(k), weight, Stride);
        new Span<double>(sum, Count).CopyTo(values);

        // (K4) The first two limbs add up exactly, and the two other sums each err by at most 2^−52.
        error = Radius + Dropped(limbs) + (limbs > 2 ? Magnitude.PowerOfTwo(exponent - 51) : Magnitude.Zero);
        return exponent;
    }

    /// <summary>The lanes in plain doubles, for registers of ordinary size. Returns a bound on their error.</summary>
    public Magnitude Approximate(Span<double> values)
    {
        long exponent = ToDoubles(values, out Magnitude error);
        for (int i = 0; i < Count; i++)
            values[i] = Math.ScaleB(values[i], (int)Math.Clamp(exponent, -4000, 4000));

        // Scaling is exact but for underflow and overflow.
        return exponent < 1023 ? error + Magnitude.PowerOfTwo(-1074) : Magnitude.Infinity;
    }

    /// <summary>
    /// One lane to its own relative accuracy: it is within <paramref name="error"/> of result × 2^exponent, and the
    /// result is zero or from 1 to 2 in size.
    /// </summary>
    public double ReadLane(int index, out long exponent, out Magnitude error)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count);
        double value = 0;
        int limbs = 0;
        while (limbs < Limbs && Math.Abs(value) < 1L << 61)
            value = (value * Radix) + Plane(limbs++)[index];
        (exponent, error) = (0, Radius);
        if (value == 0)
            return 0;

        // (K5)
        int size = (int)((BitConverter.DoubleToInt64Bits(value) >> 52) & 2047) - 1023;
        exponent = ((Top - limbs + 1) * LimbBits) + size;
        error += Dropped(limbs) + (size < 53 ? Magnitude.Zero : Magnitude.PowerOfTwo(exponent - 51));
        return BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) - ((long)size << 52));
    }

    /// <summary>A lower bound on the smallest lane's size.</summary>
    public Magnitude LowerMagnitude() => SmallestLane(signed: false);

    /// <summary>A lower bound on the smallest lane; zero unless all are positive.</summary>
    public Magnitude LowerPositiveBound() => SmallestLane(signed: true);

    public bool IsPositive() => !LowerPositiveBound().IsZero;

    private static long TopOf(BigFloat value) => FloorToLimb(value.Top - 1);

    /// <summary>Writes the digits of a value below Radix^(top + 1), cut toward zero, and bounds what was cut.</summary>
    private Magnitude WriteLane(BigFloat value, double* lane, int planes, long top)
    {
        long unit = (top - planes + 1) * LimbBits,
            shift = value.Exponent - unit;
        if (value.IsZero || TopOf(value) < top - planes + 1)
            return value.UpperMagnitude;
        BigInteger size = BigInteger.Abs(value.Mantissa) << (int)shift;
        int length = (planes * LimbBits / 8) + 16;
        Span<byte> bytes = length <= StackBytes ? stackalloc byte[length] : new byte[length];
        size.TryWriteBytes(bytes, out _, isUnsigned: true);
        int sign = value.Sign;
        for (int k = planes - 1, bit = 0; k >= 0; k--, bit += LimbBits)
            lane[k * Stride] =
                sign
                * ((BinaryPrimitives.ReadInt32LittleEndian(bytes[(bit / 8)..]) >> (bit % 8)) & ((1 << LimbBits) - 1));
        return shift < 0 ? Magnitude.PowerOfTwo(unit) : Magnitude.Zero;
    }

    private void SetRounded(ReadOnlySpan<double> values, double peak, long exponent, long unit)
    {
        const int Planes = 3;
        long size = Math.ILogB(peak) + 1L + exponent;
        if (!double.IsFinite(peak) || peak == 0 || size < unit * LimbBits)
        {
            SetEmpty(double.IsFinite(peak) ? Magnitude.Zero : Magnitude.Infinity);
            return;
        }

        // The top plane stays below 2^48, where it can be rounded. The shift may be too long for one double.
        long top = Math.Max(unit, -FloorToLimb(90 - size)) + Planes - 1;
        int shift = (int)(exponent - (top * LimbBits));
        double* target = Begin(Planes, false);
        LaneMath.AddMultiple(new Span<double>(target, Count), Math.ScaleB(1, shift / 2), values);
        LimbKernels.Split(target, Planes, Math.ScaleB(1, shift - (shift / 2)), Stride);
        Finish(Planes, top, Magnitude.Zero, int.MaxValue);
    }

    /// <summary>Keeps a short value short and exact.</summary>
    private void FinishWithoutZeroTail(int planes, long top, Magnitude radius, int limbs)
    {
        Finish(planes, top, radius, int.MaxValue);
        while (Limbs > 1 && LimbKernels.Peak(Plane(Limbs - 1), Stride) == 0)
            Limbs--;
        Trim(limbs);
    }

    private Magnitude SmallestLane(bool signed)
    {
        if (Limbs == 0)
            return Magnitude.Zero;
        int limbs = Math.Min(Limbs, 4);
        double smallest = double.MaxValue;
        for (int i = 0; i < Count; i++)
        {
            double value = 0;
            for (int k = 0; k < limbs; k++)
                value = (value * Radix) + Plane(k)[i];
            smallest = double.MinNative(smallest, signed ? value : Math.Abs(value));
        }

        // (K5) From the top down no sum cancels once it rounds, so each lane is right to 2^−51 of itself.
        return smallest > 0
            ? Magnitude.SubtractDown(
                Magnitude.FromDouble(smallest * (1 - (1.0 / (1L << 50))), (Top - limbs + 1) * LimbBits),
                Radius + Dropped(limbs)
            )
            : Magnitude.Zero;
    }
}
