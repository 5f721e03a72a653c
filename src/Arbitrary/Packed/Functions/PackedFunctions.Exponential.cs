using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

// exp, ln and the hyperbolic functions.
internal sealed partial class PackedFunctions
{
    /// <summary>Arguments from 2^this on take the slow path.</summary>
    private const int MaxArgumentBits = 40;

    /// <summary>So do arguments with a radius from 2^this on.</summary>
    private const int MaxRadiusBits = -8;

    private readonly LaneSeries expSeries = new(LaneSeries.Kind.Exp);
    private readonly LaneSeries logSeries = new(LaneSeries.Kind.Log);
    private readonly PackedVector reduced = new(count);
    private readonly PackedVector series = new(count);
    private readonly PackedVector start = new(count);
    private readonly PackedVector correction = new(count);

    public void Exp(PackedVector result, PackedVector x, int limbs)
    {
        if (!IsOrdinary(x))
        {
            ByLane(result, x, x, limbs, static (value, _) => Ball.Exp(value));
            return;
        }

        // (F4) Each squaring doubles the relative error.
        int halvings = Halvings(x, 2 + Depth(limbs));
        int bits = BitsOf(limbs) + halvings + 6,
            working = LimbsFor(bits);
        reduced.SetScaled(x, -halvings, working + 1);
        expSeries.Sum(series, reduced, bits);
        for (int i = 0; i < halvings; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            series.SetProduct(series, series, working);
        }

        result.Set(series, limbs);
    }

    public void Log(PackedVector result, PackedVector x, int limbs)
    {
        if (Spread(x, x.LowerPositiveBound()) is int spread)
        {
            // (F5) ln x = −y + ln(1 − z), where z = 1 − x exp y.
            int working = LimbsFor(BitsOf(limbs) + spread + 4);
            guess.NegatedLog(start, x);
            Exp(correction, start, working);
            correction.SetMultiplyAdd(-1, x, correction, one, working);
            if (correction.UpperMagnitude.Exponent <= MaxRadiusBits)
            {
                logSeries.Sum(series, correction, BitsOf(LimbsBelow(correction, working)));
                series.SetMultiplyAdd(1, series, correction, start, working);
                result.SetMultiple(series, -1, limbs);
                return;
            }
        }

        ByLane(result, x, x, limbs, static (value, _) => Ball.Log(value));
    }

    /// <summary>Sets whichever results are not null.</summary>
    public void SinhCosh(PackedVector? sinh, PackedVector? cosh, PackedVector x, int limbs)
    {
        if (!IsOrdinary(x))
        {
            PairByLane(
                sinh,
                cosh,
                x,
                limbs,
                static (value, _) => Ball.Sinh(value),
                static (value, _) => Ball.Cosh(value)
            );
            return;
        }

        // (F6) Both slopes are at most cosh(x) exp(radius).
        Magnitude radius = FindPair(x, sign: 1, needsSine: sinh is not null, limbs);
        Magnitude change = radius * twiceCosine.UpperMagnitude * (Half + radius);
        SetPair(sinh, cosh, radius <= Magnitude.One ? change : Magnitude.Infinity, limbs);
    }

    public void Tanh(PackedVector result, PackedVector x, int limbs)
    {
        if (x.UpperMagnitude.Exponent <= 2)
        {
            SinhCosh(numerator, denominator, x, limbs + 1);
            Divide(result, numerator, denominator, limbs);
            return;
        }

        // Far out, the lanes of cosh differ too much in size: tanh |x| = 2 / (1 + exp(−2 |x|)) − 1.
        numerator.SetNegation(x);
        int sign =
            x.IsPositive() ? 1
            : numerator.IsPositive() ? -1
            : 0;
        if (sign == 0 || !IsOrdinary(x))
        {
            ByLane(result, x, x, limbs, static (value, _) => Ball.Tanh(value));
            return;
        }

        denominator.SetMultiple(x, -2 * sign, limbs + 2);
        Exp(denominator, denominator, limbs + 1);
        numerator.SetInteger(1);
        numerator.SetSum(numerator, denominator, limbs + 1);
        Reciprocal(denominator, numerator, limbs + 1);
        numerator.SetInteger(sign);
        denominator.SetMultiple(denominator, 2 * sign, limbs + 1);
        result.SetDifference(denominator, numerator, limbs + 1);
    }

    private static bool IsOrdinary(PackedVector x) =>
        x.Radius.Exponent <= MaxRadiusBits && x.MidpointMagnitude.Exponent <= MaxArgumentBits;

    /// <summary>
    /// How often x must be halved to fall below 2^−depth, with room for the rounding of the halved value.
    /// </summary>
    private static int Halvings(PackedVector x, int depth) =>
        (int)Math.Max(0, (x.UpperMagnitude * Magnitude.FromDouble(1.001)).Exponent + depth);

    /// <summary>The further halvings that cost less than the terms of the series they save.</summary>
    private static int Depth(int limbs) => Math.Min(limbs / 4, (int)(3 * Math.Sqrt(limbs)));

    /// <summary>The limbs that a factor of a small value needs, for a product right to so many limbs of 1.</summary>
    private static int LimbsBelow(PackedVector small, int limbs) =>
        (int)Math.Clamp(limbs + FloorToLimb(small.UpperMagnitude.Exponent) + 1, 2, limbs);
}
