namespace Certode.Arbitrary.Packed;

// Operations that move values between lanes.
internal sealed unsafe partial class PackedVector
{
    /// <summary>This register, of one lane, becomes the sum of another's lanes.</summary>
    public void SetTotal(PackedVector source, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Count, 1);
        int planes = Math.Min(source.Limbs, limbs + 1);
        double* target = Begin(planes, source == this);
        LaneMoves.Total(target, source.digits, planes, source.Stride);
        Finish(
            planes,
            source.Top,
            (source.Radius + source.Dropped(planes)) * Magnitude.FromDouble(source.Count),
            limbs
        );
    }

    /// <summary>
    /// The sums and differences of each lane in the lower half and its mirror image. A middle lane counts once, in the
    /// sums.
    /// </summary>
    public void Fold(PackedVector sums, PackedVector differences, int limbs)
    {
        sums.SetFolded(this, 1, limbs);
        differences.SetFolded(this, -1, limbs);
    }

    /// <summary>
    /// The lower half becomes even + odd, and its mirror image even − odd. An offset of one lane is added to all.
    /// </summary>
    public void SetUnfolded(PackedVector even, PackedVector odd, int limbs, PackedVector? offset = null)
    {
        long top = offset is null ? CommonTop([even, odd]) : CommonTop([even, odd, offset]);
        int planes = (int)
            Math.Min(limbs + 1, Math.Max(Math.Max(even.Reach(top), odd.Reach(top)), offset?.Reach(top) ?? 0));
        double* target = Begin(planes, even == this || odd == this || offset == this);
        Magnitude radius = AddMirrored(even, 1, target, planes, top) + AddMirrored(odd, -1, target, planes, top);
        if (offset is not null)
            radius += AddToEveryLane(offset, target, planes, top);
        Finish(planes, top, radius, limbs + 1);
    }

    /// <summary>Lane k becomes the given lane of sources[k], none of which is this register.</summary>
    public void SetGather(ReadOnlySpan<PackedVector> sources, int lane, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sources.Length, Count);
        long top = CommonTop(sources);
        double* target = Begin(limbs, false);
        Magnitude radius = Magnitude.Zero;
        for (int i = 0; i < Count; i++)
        {
            PackedVector source = sources[i];
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)lane, (uint)source.Count);
            int kept = source.LimbsWithin(top, limbs, out Magnitude error);
            for (int k = 0; k < kept; k++)
                target[((top - source.Top + k) * Stride) + i] = source.Plane(k)[lane];
            radius = Magnitude.Max(radius, error);
        }

        Finish(limbs, top, radius, limbs);
    }

    /// <summary>Copies <see cref="Count"/> lanes of another register, from <paramref name="first"/> on.</summary>
    public void SetLanes(PackedVector source, int first)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + Count, source.Count);
        double* target = Begin(source.Limbs, source == this);
        for (int k = 0; k < source.Limbs; k++)
            new Span<double>(source.Plane(k) + first, Count).CopyTo(new Span<double>(target + (k * Stride), Count));
        Finish(source.Limbs, source.Top, source.Radius, source.Limbs);
    }

    internal static long CommonTop(ReadOnlySpan<PackedVector> vectors)
    {
        long top = -MaxTop;
        foreach (PackedVector vector in vectors)
            top = vector.Limbs == 0 ? top : Math.Max(top, vector.Top);
        return top;
    }

    /// <summary>
    /// How many limbs lie within the planes that start at Radix^top, and the radius together with the rest.
    /// </summary>
    internal int LimbsWithin(long top, int planes, out Magnitude error)
    {
        int kept = (int)Math.Clamp(planes - (top - Top), 0, Limbs);
        error = Radius + Dropped(kept);
        return kept;
    }

    private void SetFolded(PackedVector source, double sign, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Count, (source.Count + 1) / 2);
        int planes = Math.Min(source.Limbs, limbs),
            pairs = source.Count / 2;
        double* target = Begin(planes, source == this);
        LaneMoves.Add(
            target,
            Stride,
            source.digits,
            source.Stride,
            planes,
            sign > 0 ? Count : pairs,
            1,
            reversed: false
        );
        LaneMoves.Add(target, Stride, source.digits + Count, source.Stride, planes, pairs, sign, reversed: true);
        Finish(planes, source.Top, (source.Radius + source.Dropped(planes)).ScaleByPowerOfTwo(1), limbs + 1);
    }

    private Magnitude AddMirrored(PackedVector half, double sign, double* target, int planes, long top)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(half.Count, (Count + 1) / 2);
        int kept = half.LimbsWithin(top, planes, out Magnitude error);
        if (kept == 0)
            return error;
        target += (top - half.Top) * Stride;
        LaneMoves.Add(target, Stride, half.digits, half.Stride, kept, half.Stride, 1, reversed: false);
        LaneMoves.Add(target + half.Count, Stride, half.digits, half.Stride, kept, Count / 2, sign, reversed: true);
        GC.KeepAlive(half);
        return error;
    }

    private Magnitude AddToEveryLane(PackedVector scalar, double* target, int planes, long top)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scalar.Count, 1);
        int kept = scalar.LimbsWithin(top, planes, out Magnitude error);
        if (kept > 0)
            LaneMoves.Broadcast(target + ((top - scalar.Top) * Stride), Stride, scalar.digits, kept, Count);
        GC.KeepAlive(scalar);
        return error;
    }
}
