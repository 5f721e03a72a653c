using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

// The circular functions and their inverses.
internal sealed partial class PackedFunctions
{
    private static readonly Magnitude BelowPi = Magnitude.FromDouble(3.14159265);

    private readonly LaneSeries sineSeries = new(LaneSeries.Kind.Sine);
    private readonly LaneSeries cosineSeries = new(LaneSeries.Kind.TwiceCosine);
    private readonly LaneSeries arctangentSeries = new(LaneSeries.Kind.Arctangent);
    private readonly PackedVector?[] piByRung = new PackedVector[PrecisionLadder.Rungs];
    private readonly PackedVector minusTwo = Scalar(-2, 0);
    private readonly PackedVector sine = new(count);
    private readonly PackedVector twiceCosine = new(count);
    private readonly PackedVector numerator = new(count);
    private readonly PackedVector denominator = new(count);
    private readonly PackedVector leg = new(count);

    /// <summary>Sets whichever results are not null.</summary>
    public void SinCos(PackedVector? sin, PackedVector? cos, PackedVector x, int limbs)
    {
        if (!IsOrdinary(x))
        {
            PairByLane(sin, cos, x, limbs, static (value, _) => Ball.Sin(value), static (value, _) => Ball.Cos(value));
            return;
        }

        if (x.MidpointMagnitude.Exponent > 3)
        {
            int working = LimbsFor(BitsOf(limbs) + (int)x.MidpointMagnitude.Exponent + 4);
            guess.Turns(series, x);
            reduced.SetMultiplyAdd(-2, series, Pi(working), x, working);
            x = reduced;
        }

        // (F6) Both slopes are at most 1.
        SetPair(sin, cos, FindPair(x, sign: -1, needsSine: sin is not null, limbs), limbs);
    }

    public void Tan(PackedVector result, PackedVector x, int limbs)
    {
        SinCos(numerator, denominator, x, limbs + 1);
        Divide(result, numerator, denominator, limbs);
    }

    public void Asin(PackedVector result, PackedVector x, int limbs)
    {
        if (!(TrySetLeg(x, limbs) && TryAngle(result, x, leg, limbs)))
            ByLane(result, x, x, limbs, static (value, _) => Ball.Asin(value));
    }

    public void Acos(PackedVector result, PackedVector x, int limbs)
    {
        if (!(TrySetLeg(x, limbs) && TryAngle(result, leg, x, limbs)))
            ByLane(result, x, x, limbs, static (value, _) => Ball.Acos(value));
    }

    public void Atan(PackedVector result, PackedVector x, int limbs)
    {
        leg.SetInteger(1);
        if (!TryAngle(result, x, leg, limbs))
            ByLane(result, x, x, limbs, static (value, _) => Ball.Atan(value));
    }

    public void Atan2(PackedVector result, PackedVector y, PackedVector x, int limbs)
    {
        if (!TryAngle(result, y, x, limbs))
            ByLane(result, y, x, limbs, Ball.Atan2);
    }

    private void PairByLane(
        PackedVector? odd,
        PackedVector? even,
        PackedVector x,
        int limbs,
        Func<Ball, Ball, Ball> oddFunction,
        Func<Ball, Ball, Ball> evenFunction
    )
    {
        if (odd is not null)
            ByLane(sine, x, x, limbs, oddFunction);
        if (even is not null)
            ByLane(even, x, x, limbs, evenFunction);
        odd?.Set(sine, limbs);
    }

    /// <summary>
    /// (F6) The sine and twice the cosine, hyperbolic if the sign is 1, at an exact point near x. Returns a bound on
    /// its distance from x.
    /// </summary>
    private Magnitude FindPair(PackedVector x, int sign, bool needsSine, int limbs)
    {
        int halvings = Halvings(x, 1 + (Depth(limbs) / 2));
        int bits = BitsOf(limbs) + (2 * halvings) + 5,
            working = LimbsFor(bits);
        reduced.SetScaled(x, -halvings, working + 1);
        Magnitude distance = reduced.Radius.ScaleByPowerOfTwo(halvings);
        reduced.DropRadius();
        series.SetMultiplyAdd(sign, reduced, reduced, null, working);
        cosineSeries.Sum(twiceCosine, series, bits);
        if (needsSine)
        {
            sineSeries.Sum(sine, series, bits);
            sine.SetProduct(sine, reduced, working);
        }

        for (int i = 0; i < halvings; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            if (needsSine)
                sine.SetProduct(sine, twiceCosine, working);
            twiceCosine.SetMultiplyAdd(1, twiceCosine, twiceCosine, minusTwo, working);
        }

        return distance;
    }

    private void SetPair(PackedVector? odd, PackedVector? even, Magnitude change, int limbs)
    {
        odd?.Set(sine, limbs);
        odd?.Widen(change);
        even?.SetScaled(twiceCosine, -1, limbs + 1);
        even?.Widen(change);
    }

    /// <summary>Overwrites the divisor.</summary>
    private void Divide(PackedVector result, PackedVector dividend, PackedVector divisor, int limbs)
    {
        Reciprocal(divisor, divisor, limbs + 1);
        result.SetProduct(dividend, divisor, limbs + 1);
    }

    /// <summary>Sets the leg to √(1 − x²).</summary>
    private bool TrySetLeg(PackedVector x, int limbs)
    {
        leg.SetMultiplyAdd(-1, x, x, one, limbs + 2);
        if (!leg.IsPositive())
            return false;
        Sqrt(leg, leg, limbs + 1);
        return true;
    }

    /// <summary>(F7) Turns the point back by a guessed angle, and finds what remains from a series.</summary>
    private bool TryAngle(PackedVector result, PackedVector y, PackedVector x, int limbs)
    {
        if (!(x.IsFinite && y.IsFinite))
            return false;
        int working = limbs + 1;
        guess.Angle(start, y, x);
        SinCos(numerator, correction, start, working);
        denominator.SetProduct(y, numerator, working);
        denominator.SetMultiplyAdd(1, x, correction, denominator, working);
        correction.SetProduct(y, correction, working);
        correction.SetMultiplyAdd(-1, x, numerator, correction, working);
        if (Spread(denominator, denominator.LowerPositiveBound()) is null)
            return false;

        // What remains is usually far below the guess, and needs fewer limbs.
        long gap =
            correction.UpperMagnitude.Exponent - denominator.UpperMagnitude.Exponent - start.UpperMagnitude.Exponent;
        int rest = (int)Math.Clamp(working + FloorToLimb(gap) + 1, 2, working);
        Divide(correction, correction, denominator, rest);
        if (correction.UpperMagnitude.Exponent > MaxRadiusBits)
            return false;
        reduced.SetMultiplyAdd(-1, correction, correction, null, rest);
        arctangentSeries.Sum(series, reduced, BitsOf(rest));
        series.SetMultiplyAdd(1, series, correction, start, working);
        if (!(series.UpperMagnitude <= BelowPi))
            return false;
        result.Set(series, limbs);
        return true;
    }

    private PackedVector Pi(int limbs)
    {
        int rung = PrecisionLadder.RungFor(limbs);
        if (piByRung[rung] is { } known)
            return known;
        var pi = new PackedVector(count);
        pi.Set(Ball.Pi(PrecisionLadder.Limbs(rung) * LimbBits), PrecisionLadder.Limbs(rung));
        return piByRung[rung] = pi;
    }
}
