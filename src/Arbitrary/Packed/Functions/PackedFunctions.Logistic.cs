namespace Certode.Arbitrary.Packed;

internal sealed partial class PackedFunctions
{
    /// <summary>With lanes of both signs from 2^this on, the exponentials differ too much in size.</summary>
    private const int MaxMixedArgumentBits = 4;

    /// <summary>L(x) = 1 / (1 + e^(−x)), by (L1).</summary>
    public void Logistic(PackedVector result, PackedVector x, int limbs)
    {
        numerator.SetNegation(x);
        bool isNegative = numerator.IsPositive();
        bool isMixed = !isNegative && !x.IsPositive();
        if (!IsOrdinary(x) || (isMixed && x.UpperMagnitude.Exponent > MaxMixedArgumentBits))
        {
            ByLane(result, x, x, limbs, static (value, _) => Ball.Logistic(value));
            return;
        }

        int working = isMixed && x.UpperMagnitude.Exponent > 1 ? limbs + 2 : limbs;
        Exp(numerator, isNegative ? x : numerator, working);
        denominator.SetInteger(1);
        denominator.SetSum(denominator, numerator, working);
        if (isNegative)
        {
            Divide(result, numerator, denominator, limbs);
        }
        else
        {
            Reciprocal(result, denominator, limbs);
        }
    }
}
