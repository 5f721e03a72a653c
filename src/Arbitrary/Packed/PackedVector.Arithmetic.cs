namespace Certode.Arbitrary.Packed;

// Each operation writes this register, keeps the given number of limbs, and may take this register as an operand.
internal sealed unsafe partial class PackedVector
{
    public void Set(PackedVector source, int limbs) => SetScaledMultiple(source, 1, 0, limbs);

    public void SetNegation(PackedVector source) => SetScaledMultiple(source, -1, 0, source.Limbs);

    public void SetMultiple(PackedVector source, int factor, int limbs) => SetScaledMultiple(source, factor, 0, limbs);

    public void SetScaled(PackedVector source, long powerOfTwo, int limbs)
    {
        long whole = FloorToLimb(powerOfTwo);
        SetScaledMultiple(source, 1 << (int)(powerOfTwo - (whole * LimbBits)), whole, limbs);
    }

    public void SetSum(PackedVector a, PackedVector b, int limbs) => SetCombination(a, 1, b, limbs);

    public void SetDifference(PackedVector a, PackedVector b, int limbs) => SetCombination(a, -1, b, limbs);

    /// <summary>Adds a term, touching only the planes that it reaches.</summary>
    public void Add(PackedVector term, int limbs)
    {
        long offset = Top - term.Top;
        int planes = (int)Math.Clamp(limbs - offset, 0, term.Limbs);
        if (
            Limbs == 0
            || planes == 0
            || offset < 1
            || Limbs > limbs
            || !term.IsFinite
            || Plane(limbs) > buffer!.Pointer + buffer.Length
        )
        {
            SetSum(this, term, limbs);
            return;
        }

        RequireSameCount(term);
        int first = (int)offset,
            end = first + planes;
        bool hadTail = Limbs > 2;
        if (end > Limbs)
        {
            new Span<double>(Plane(Limbs), (end - Limbs) * Stride).Clear();
            Limbs = end;
        }

        LimbKernels.AddMultiple(Plane(first), term.digits, 1, planes * Stride);
        LimbKernels.Carry(Plane(--first), planes + 1, Stride);
        for (; first > 0 && LimbKernels.Peak(Plane(first), Stride) > DigitBound; first--)
            LimbKernels.Carry(Plane(first - 1), 2, Stride);
        Radius += term.Radius + term.Dropped(planes);
        if (first > 1 && hadTail)
            return;
        Trim(limbs);
        if (Limbs > 0 && LimbKernels.Peak(digits, Stride) > DigitBound)
            Set(this, limbs);
    }

    public void SetProduct(PackedVector a, PackedVector b, int limbs) => SetMultiplyAdd(1, a, b, null, limbs);

    /// <summary>
    /// factor × a × b + addend, to so many limbs of the larger term. The factor is small, and an addend of one lane
    /// is added to every lane.
    /// </summary>
    public void SetMultiplyAdd(int factor, PackedVector a, PackedVector b, PackedVector? addend, int limbs)
    {
        RequireSameCount(a);
        RequireSameCount(b);
        if (addend is { Count: not 1 })
            RequireSameCount(addend);
        if (a.Limbs > b.Limbs)
            (a, b) = (b, a);
        int full = a.Limbs == 0 ? 0 : a.Limbs + b.Limbs - 1;
        long productTop = a.Top + b.Top;
        long top =
            addend is not { Limbs: > 0 } ? productTop
            : full == 0 ? addend.Top
            : Math.Max(productTop, addend.Top);
        int planes = (int)
            Math.Min(limbs + 1, Math.Max(full == 0 ? 0 : top - productTop + full, addend?.Reach(top) ?? 0));
        int columns = (int)Math.Clamp(planes - (top - productTop), 0, full),
            terms = Math.Min(a.Limbs, columns);
        RequireHeadroom(((Math.Abs((double)factor) * terms * DigitBound) + 1) * DigitBound);

        Magnitude radius =
            a.Radius.IsZero && b.Radius.IsZero
                ? Magnitude.Zero
                : (a.MidpointMagnitude * b.Radius) + (a.Radius * b.UpperMagnitude);

        // (K2) Each dropped column holds at most a.Limbs products of two digits.
        if (columns < full)
        {
            radius +=
                columns == 0
                    ? a.MidpointMagnitude * b.MidpointMagnitude
                    : Magnitude.FromDouble(a.Limbs * DigitBound) * Tail(productTop - columns);
        }

        if (Math.Abs(factor) != 1)
            radius *= Magnitude.FromDouble(factor);
        double* target = Begin(planes, a == this || b == this || addend == this, clear: columns < planes);
        if (columns > 0)
            LimbKernels.Convolve(
                target + ((top - productTop) * Stride),
                columns,
                factor,
                a.digits,
                terms,
                b.digits,
                Math.Min(b.Limbs, columns),
                Stride
            );
        GC.KeepAlive(a);
        GC.KeepAlive(b);
        if (addend is not null)
            radius +=
                addend.Count == Count
                    ? addend.AddTo(target, planes, top, 1)
                    : AddToEveryLane(addend, target, planes, top);
        Finish(planes, top, radius, limbs);
    }

    /// <summary>Long division by a whole number below 2^30.</summary>
    public void SetQuotient(PackedVector source, int divisor, int limbs)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(divisor);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(divisor, 1 << 30);
        RequireSameCount(source);
        Magnitude radius = source.Radius / Magnitude.FromDouble(divisor);
        if (source.Limbs == 0)
        {
            SetEmpty(radius);
            return;
        }

        int planes = limbs + 2,
            kept = Math.Min(source.Limbs, planes);
        double* target = Begin(planes + 1, source == this);
        LimbKernels.AddMultiple(target, source.digits, 1, kept * Stride);
        LimbKernels.Divide(target, planes, divisor, Stride);

        // (K3) The remainder is at most the divisor, so it is worth at most one unit of the last plane.
        radius +=
            Magnitude.PowerOfTwo((source.Top - planes + 1) * LimbBits)
            + (source.Dropped(kept) / Magnitude.FromDouble(divisor));
        Finish(planes, source.Top, radius, limbs);
    }

    internal static long FloorToLimb(long powerOfTwo) => (powerOfTwo - (powerOfTwo < 0 ? LimbBits - 1 : 0)) / LimbBits;

    internal static void RequireHeadroom(double largestSum)
    {
        if (!(largestSum <= Headroom))
            throw new InvalidOperationException("A sum of digit products would not be exact in doubles.");
    }

    private void RequireSameCount(PackedVector operand)
    {
        if (operand.Count != Count)
            throw new ArgumentException("The registers differ in length.", nameof(operand));
    }

    private void SetScaledMultiple(PackedVector source, double factor, long limbShift, int limbs)
    {
        RequireSameCount(source);
        RequireHeadroom(Math.Abs(factor) * DigitBound);
        int planes = Math.Min(source.Limbs, limbs);
        Magnitude radius =
            (source.Radius + source.Dropped(planes)) * Magnitude.FromDouble(factor, limbShift * LimbBits);
        LimbKernels.AddMultiple(Begin(planes, source == this), source.digits, factor, planes * Stride);
        Finish(planes, source.Top + limbShift, radius, limbs);
    }

    private void SetCombination(PackedVector a, double sign, PackedVector b, int limbs)
    {
        RequireSameCount(a);
        RequireSameCount(b);
        long top =
            a.Limbs == 0 ? b.Top
            : b.Limbs == 0 ? a.Top
            : Math.Max(a.Top, b.Top);
        int planes = (int)Math.Min(limbs, Math.Max(a.Reach(top), b.Reach(top)));
        double* target = Begin(planes, a == this || b == this);
        Magnitude radius = a.AddTo(target, planes, top, 1) + b.AddTo(target, planes, top, sign);
        Finish(planes, top, radius, limbs);
    }

    /// <summary>The planes from Radix^top down to this register's last.</summary>
    private long Reach(long top) => Limbs == 0 ? 0 : top - Top + Limbs;

    /// <summary>Adds the limbs that fit the target's planes, and returns the radius together with the rest.</summary>
    private Magnitude AddTo(double* target, int planes, long top, double sign)
    {
        int kept = LimbsWithin(top, planes, out Magnitude error);
        if (kept > 0)
            LimbKernels.AddMultiple(target + ((top - Top) * Stride), digits, sign, kept * Stride);
        GC.KeepAlive(this);
        return error;
    }
}
