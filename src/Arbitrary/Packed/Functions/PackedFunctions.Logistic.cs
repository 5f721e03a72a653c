namespace Certode.Arbitrary.Packed;

internal sealed partial class PackedFunctions
{
    /// <summary>With lanes of both signs from 2^this on, the exponentials differ too much in size.</summary>
    private const int MaxMixedArgumentBits = 4;

    /// <summary>L(x) = 1 / (1 + e^(−x)), by (S1).</summary>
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

    /// <summary>P(x) = ln(1 + e^x), by (S4).</summary>
    public void Softplus(PackedVector result, PackedVector x, int limbs)
    {
        numerator.SetNegation(x);
        bool isPositive = x.IsPositive();
        bool isMixed = !isPositive && !numerator.IsPositive();
        if (!IsOrdinary(x) || (isMixed && x.UpperMagnitude.Exponent > MaxMixedArgumentBits))
        {
            ByLane(result, x, x, limbs, static (value, _) => Ball.Softplus(value));
            return;
        }

        int working = isMixed ? limbs + 2 : limbs + 1;
        Exp(numerator, isPositive ? numerator : x, working);
        denominator.SetInteger(1);
        denominator.SetSum(denominator, numerator, working);
        Log(denominator, denominator, working);
        if (isPositive)
        {
            result.SetSum(x, denominator, limbs);
        }
        else
        {
            result.Set(denominator, limbs);
        }
    }
}
