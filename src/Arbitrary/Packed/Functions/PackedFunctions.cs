using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// Encloses functions of every lane, to about (limbs − 1) × 21 bits of the largest result. A result is indeterminate
/// if some lane may be outside the domain, and may be written over an operand. This owns scratch, so it serves one
/// thread. The bounds are derived in docs/internals/tables-and-functions.md.
/// </summary>
internal sealed partial class PackedFunctions(int count)
{
    /// <summary>Lanes that differ in size by more bits than this get no useful guess from the leading limbs.</summary>
    private const int MaxSpread = 40;

    private static readonly Magnitude Half = Magnitude.PowerOfTwo(-1);

    private readonly LaneGuess guess = new(count);
    private readonly PackedVector one = Scalar(1, 0);
    private readonly PackedVector half = Scalar(1, -1);
    private readonly PackedVector iterate = new(count);
    private readonly PackedVector defect = new(count);
    private readonly PackedVector halved = new(count);
    private readonly PackedVector halfRoot = new(count);

    /// <summary>
    /// Ends a function with an exception. On a thousand lanes of thousands of digits, one takes seconds.
    /// </summary>
    public CancellationToken Cancellation { get; init; }

    public void Reciprocal(PackedVector result, PackedVector x, int limbs)
    {
        if (Spread(x, x.LowerMagnitude()) is int spread)
        {
            guess.Reciprocal(iterate, x);
            ImproveReciprocal(x, BitsOf(limbs), spread);

            // (F1)
            Magnitude size = defect.UpperMagnitude;
            if (size <= Half)
            {
                iterate.Widen(iterate.UpperMagnitude * size * size.ScaleByPowerOfTwo(2));
                result.Set(iterate, limbs);
                return;
            }
        }

        ByLane(result, x, x, limbs, static (value, _) => Ball.One / value);
    }

    public void Sqrt(PackedVector result, PackedVector x, int limbs)
    {
        Magnitude lower = x.LowerPositiveBound();
        if (Spread(x, lower) is int spread)
        {
            halved.SetScaled(x, -1, LimbsFor(BitsOf(limbs) + spread) + 1);
            Magnitude inputRadius = halved.Radius.ScaleByPowerOfTwo(1);
            halved.DropRadius();
            guess.InverseRoot(iterate, x);
            int working = FindRootDefect(BitsOf(limbs), spread);

            // (F2)
            Magnitude size = defect.UpperMagnitude.ScaleByPowerOfTwo(1);
            if (size <= Half && iterate.IsPositive())
            {
                Magnitude remainder = halfRoot.UpperMagnitude * size * size;
                halfRoot.SetMultiplyAdd(1, halfRoot, defect, halfRoot, working);
                halfRoot.Widen(remainder);
                result.SetMultiple(halfRoot, 2, limbs);
                result.Widen(inputRadius * Magnitude.Sqrt(Magnitude.One / lower));
                return;
            }
        }

        ByLane(result, x, x, limbs, static (value, _) => Ball.Sqrt(value));
    }

    private static int BitsOf(int limbs) => (Math.Max(limbs, 2) - 1) * LimbBits;

    private static PackedVector Scalar(int value, int powerOfTwo)
    {
        var scalar = new PackedVector(1);
        scalar.SetInteger(value);
        if (powerOfTwo != 0)
            scalar.SetScaled(scalar, powerOfTwo, 3);
        return scalar;
    }

    /// <summary>The bits between the largest lane and this lower bound; null if there are too many.</summary>
    private static int? Spread(PackedVector x, Magnitude lower) =>
        x.IsFinite && !lower.IsZero && x.UpperMagnitude.Exponent - lower.Exponent is < MaxSpread and long bits
            ? (int)bits + 1
            : null;

    /// <summary>The slow path, for lanes that are wide, huge, far apart or at the edge of the domain.</summary>
    private static void ByLane(
        PackedVector result,
        PackedVector x,
        PackedVector y,
        int limbs,
        Func<Ball, Ball, Ball> function
    )
    {
        var values = new Ball[x.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] =
                x.IsFinite && y.IsFinite
                    ? function(x.Lane(i, limbs * LimbBits), y.Lane(i, limbs * LimbBits))
                    : Ball.Indeterminate;
            if (!values[i].IsFinite)
            {
                result.SetIndeterminate();
                return;
            }
        }

        result.Set(values, limbs);
    }

    /// <summary>
    /// Newton steps from an exact y. The last leaves the defect e = 1 − x y, and y (1 + e) as the iterate.
    /// </summary>
    private void ImproveReciprocal(PackedVector x, int bits, int spread)
    {
        if ((bits / 2) + 2 > LaneGuess.Bits(spread))
            ImproveReciprocal(x, (bits / 2) + 2, spread);
        int working = LimbsFor(bits + spread + 4);
        iterate.DropRadius();
        defect.SetMultiplyAdd(-1, x, iterate, one, working);
        iterate.SetMultiplyAdd(1, iterate, defect, iterate, working);
    }

    /// <summary>
    /// Brings the iterate y ≈ 1/√x to half of these bits, then sets x y / 2 and the defect (1 − x y²) / 2. Returns
    /// their limbs.
    /// </summary>
    private int FindRootDefect(int bits, int spread)
    {
        if ((bits / 2) + 2 > LaneGuess.Bits(spread))
        {
            int limbs = FindRootDefect((bits / 2) + 2, spread);
            iterate.SetMultiplyAdd(1, iterate, defect, iterate, limbs);
            iterate.DropRadius();
        }

        int working = LimbsFor(bits + spread + 4);
        halfRoot.SetProduct(halved, iterate, working);
        defect.SetMultiplyAdd(-1, halfRoot, iterate, half, working);
        return working;
    }
}
