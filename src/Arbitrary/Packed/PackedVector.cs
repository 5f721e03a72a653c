namespace Certode.Arbitrary.Packed;

/// <summary>
/// A register of real numbers, one for each lane, with one exponent and one radius. Lane i is within
/// <see cref="Radius"/> of Σ_k Plane(k)[i] × Radix^(Top − k). Digits are whole and at most Radix / 2 in size,
/// padding lanes are zero, and plane 0 is not all zero. The rules are derived in docs/internals/kernel.md.
/// </summary>
internal sealed unsafe partial class PackedVector(int count)
{
    public const int LimbBits = 21;
    public const double Radix = 1 << LimbBits;
    public const double DigitBound = Radix / 2;

    /// <summary>Sums of whole numbers below this are exact in doubles, with room for a carry.</summary>
    public const double Headroom = (1L << 53) - (1L << 34);

    /// <summary>Empty planes above a result, for its carries.</summary>
    private const int CarryPlanes = 2;

    // Keeps every stored value within the range of a Magnitude.
    private const long MaxTop = 1L << 45;

    private AlignedBuffer<double>? buffer;
    private AlignedBuffer<double>? spare;
    private double* digits;

    public int Count { get; } = count;

    /// <summary>The distance between planes.</summary>
    public int Stride { get; } = Simd.Pad(count);

    public int Limbs { get; private set; }

    /// <summary>The power of the radix that plane 0 counts.</summary>
    public long Top { get; private set; }

    public Magnitude Radius { get; private set; }

    /// <summary>A bound on the largest stored lane.</summary>
    public Magnitude MidpointMagnitude { get; private set; }

    public Magnitude UpperMagnitude => MidpointMagnitude + Radius;

    public bool IsFinite => Radius.IsFinite;

    /// <summary>The limbs that hold this many bits even where the top limb is nearly empty.</summary>
    public static int LimbsFor(int bits) => ((bits + LimbBits - 1) / LimbBits) + 1;

    public static PackedVector[] Registers(int registers, int count)
    {
        var result = new PackedVector[registers];
        for (int i = 0; i < registers; i++)
            result[i] = new PackedVector(count);
        return result;
    }

    /// <summary>(K1) A bound on all the digits from the one that counts Radix^power downward.</summary>
    public static Magnitude Tail(long power) => Magnitude.FromDouble(DigitBound + 1, power * LimbBits);

    public void SetZero() => SetEmpty(Magnitude.Zero);

    public void SetIndeterminate() => SetEmpty(Magnitude.Infinity);

    public void Widen(Magnitude error) => Radius += error;

    /// <summary>Takes the stored values as exact. An indeterminate register stays so.</summary>
    public void DropRadius()
    {
        if (IsFinite)
            Radius = Magnitude.Zero;
    }

    /// <summary>One plane, with its padding.</summary>
    public ReadOnlySpan<double> Digits(int limb) => (uint)limb < (uint)Limbs ? new(Plane(limb), Stride) : [];

    internal double* Plane(int limb) => digits + ((nint)limb * Stride);

    /// <summary>
    /// Starts a result of this many planes, and returns the first. The old value stays readable until
    /// <see cref="Finish"/> if <paramref name="isOperand"/> is set.
    /// </summary>
    internal double* Begin(int planes, bool isOperand, bool clear = true)
    {
        if (isOperand)
            (buffer, spare) = (spare, buffer);
        int length = checked((planes + CarryPlanes + LimbKernels.ProductBlock) * Stride);
        if (buffer is null || buffer.Length < length)
            buffer = new AlignedBuffer<double>(length + (length / 4));
        LimbKernels.Clear(buffer.Pointer, ((clear ? planes : 0) + CarryPlanes) * Stride);
        return buffer.Pointer + (CarryPlanes * Stride);
    }

    /// <summary>
    /// Carries the planes given out by <see cref="Begin"/>, the first of which counts Radix^top, and keeps the leading
    /// limbs.
    /// </summary>
    internal void Finish(int planes, long top, Magnitude radius, int limbs)
    {
        if (!radius.IsFinite || top > MaxTop)
        {
            SetIndeterminate();
            return;
        }

        digits = buffer!.Pointer;
        LimbKernels.Carry(digits, planes + CarryPlanes, Stride);
        (Limbs, Top, Radius) = (planes + CarryPlanes, top + CarryPlanes, radius);
        Trim(limbs);
    }

    private void SetEmpty(Magnitude radius) => (Limbs, Top, Radius, MidpointMagnitude) = (0, 0, radius, Magnitude.Zero);

    private void Trim(int limbs)
    {
        while (Limbs > 0 && LimbKernels.Peak(digits, Stride) == 0)
        {
            digits += Stride;
            Limbs--;
            Top--;
        }

        if (Limbs == 0 || limbs <= 0 || Top < -MaxTop)
        {
            SetEmpty(Limbs == 0 ? Radius : Radius + Tail(Top));
            return;
        }

        Radius += Dropped(limbs);
        Limbs = Math.Min(Limbs, limbs);
        MidpointMagnitude =
            Limbs == 1
                ? Magnitude.FromDouble(LimbKernels.Peak(digits, Stride), Top * LimbBits)
                : Magnitude.FromDouble(
                    LimbKernels.Peak(digits, Radix, Plane(1), Stride) + (Limbs > 2 ? 1 : 0),
                    (Top - 1) * LimbBits
                );
    }

    /// <summary>A bound on what lies past the first <paramref name="kept"/> limbs.</summary>
    private Magnitude Dropped(long kept) =>
        kept >= Limbs ? Magnitude.Zero
        : kept <= 0 ? MidpointMagnitude
        : Tail(Top - kept);
}
