using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

/// <summary>Encloses Σ c_k z^k in every lane, for coefficients that do not grow in size. It serves one thread.</summary>
internal sealed class PowerSeries(PowerSeries.Kind kind)
{
    private static readonly Magnitude Half = Magnitude.PowerOfTwo(-1);

    private readonly List<PackedVector>?[] coefficientsByRung = new List<PackedVector>[PrecisionLadder.Rungs];

    public enum Kind
    {
        /// <summary>1 / k!, which gives exp z.</summary>
        Exp,

        /// <summary>1 / (2k + 1)!, which gives sinh(r) / r at z = r² and sin(r) / r at z = −r².</summary>
        Sine,

        /// <summary>2 / (2k)!, which gives 2 cosh r at z = r² and 2 cos r at z = −r².</summary>
        TwiceCosine,

        /// <summary>1 / (k + 1), which gives −ln(1 − z) / z.</summary>
        Log,

        /// <summary>1 / (2k + 1), which gives atan(r) / r at z = −r².</summary>
        Arctangent,
    }

    /// <summary>Sums to an error of about Radix^(1 − limbs). The sum is another register than z, and indeterminate unless |z| ≤ 1/2.</summary>
    public void Sum(PackedVector sum, PackedVector z, int limbs)
    {
        Magnitude size = z.UpperMagnitude;
        if (!(size <= Half))
        {
            sum.SetIndeterminate();
            return;
        }

        int rung = PrecisionLadder.RungFor(limbs), terms = 0;
        List<PackedVector> coefficients = coefficientsByRung[rung] ??= [];
        long goal = -(limbs - 1L) * LimbBits;
        Magnitude power = Magnitude.One, term;
        for (; ; terms++, power *= size)
        {
            if (terms == coefficients.Count) coefficients.Add(Next(coefficients, PrecisionLadder.Limbs(rung)));
            term = coefficients[terms].UpperMagnitude * power;
            if (terms > 0 && term.Exponent < goal) break;
        }

        // Horner's rule. An error at degree k is multiplied by z^k, so high degrees need few limbs.
        sum.SetZero();
        for (int k = terms - 1; k >= 0; k--)
        {
            long needed = coefficients[k].Top + 1 - FloorToLimb(goal - (k * size.Exponent));
            sum.SetMultiplyAdd(1, sum, z, coefficients[k], (int)Math.Clamp(needed, 2, limbs + 1));
        }

        // (F3)
        sum.Widen(term.ScaleByPowerOfTwo(1));
    }

    private PackedVector Next(List<PackedVector> known, int limbs)
    {
        int k = known.Count;
        var next = new PackedVector(1);
        if (k == 0)
        {
            next.SetInteger(kind == Kind.TwiceCosine ? 2 : 1);
            return next;
        }

        switch (kind)
        {
            case Kind.Exp: next.SetQuotient(known[k - 1], k, limbs); break;
            case Kind.Log: next.SetQuotient(known[0], k + 1, limbs); break;
            case Kind.Arctangent: next.SetQuotient(known[0], (2 * k) + 1, limbs); break;
            default:
                next.SetQuotient(known[k - 1], 2 * k, limbs + 1);
                next.SetQuotient(next, kind == Kind.Sine ? (2 * k) + 1 : (2 * k) - 1, limbs);
                break;
        }

        return next;
    }
}
