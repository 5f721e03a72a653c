using static Certode.Arbitrary.Packed.PackedVector;

namespace Certode.Arbitrary.Packed;

/// <summary>
/// Encloses Σ c_k z^k in every lane, for coefficients that do not grow in size. It serves one thread.
/// </summary>
internal sealed unsafe class LaneSeries(LaneSeries.Kind kind)
{
    private readonly List<Coefficient>?[] coefficientsByRung = new List<Coefficient>[PrecisionLadder.Rungs];
    private HornerKernel.Step[] steps = [];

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

        /// <summary>1 / (k! (k + 1)), which gives (e^z − 1) / z. Its first two derivatives follow, in order.</summary>
        Exprel,
        ExprelSlope,
        ExprelCurvature,
    }

    /// <summary>
    /// (F3) Sums to an error of about 2^−bits. The sum is another register than z, and indeterminate unless |z| &lt;
    /// 1/4.
    /// </summary>
    public void Sum(PackedVector sum, PackedVector z, int bits)
    {
        long size = Math.Max(z.UpperMagnitude.Exponent, -4L * bits);
        if (size > -2)
        {
            sum.SetIndeterminate();
            return;
        }

        int rung = PrecisionLadder.RungFor(LimbsFor(bits) + 1),
            terms = 0;
        List<Coefficient> coefficients = coefficientsByRung[rung] ??= [];
        for (; ; terms++)
        {
            while (coefficients.Count < terms + 3)
                Extend(coefficients, PrecisionLadder.Limbs(rung));
            if (terms > 0 && coefficients[terms].Size.Exponent + (terms * size) < -bits)
                break;
        }

        // An error at degree k is multiplied by z^k, so high degrees need few planes.
        long unit = -bits - LimbBits - int.Log2(terms * (LimbsFor(bits) + 2)) - 1;
        int planes = Plan(coefficients, terms, z, size, unit);
        RequireHeadroom((planes + 3) * DigitBound * DigitBound);
        double* target = sum.Begin(planes, false, clear: false);
        HornerKernel.Run(target, z.Plane(0), z.Limbs, z.Stride, steps.AsSpan(0, terms));
        int kept = steps[terms - 1].Planes;
        for (int k = 0; sum.Count < sum.Stride && k < kept; k++)
            new Span<double>(target + (k * sum.Stride) + sum.Count, sum.Stride - sum.Count).Clear();

        Magnitude slope = coefficients[1].Size + (coefficients[2].Size * z.UpperMagnitude.ScaleByPowerOfTwo(2));
        Magnitude truncation =
            Magnitude.PowerOfTwo(1 - bits) + Magnitude.FromDouble((double)terms * planes, unit + LimbBits);
        sum.Finish(
            kept,
            coefficients[0].Value.Top,
            (slope * z.Radius) + coefficients[terms].RadiiSoFar + truncation,
            LimbsFor(bits) + 1
        );
    }

    /// <summary>
    /// Lays out the steps so that the last plane at degree k, times |z|^k, counts at most 2^unit. Returns the most
    /// planes.
    /// </summary>
    private int Plan(List<Coefficient> coefficients, int terms, PackedVector z, long size, long unit)
    {
        if (steps.Length < terms)
            steps = new HornerKernel.Step[2 * terms];
        int most = 1;
        for (int k = 0; k < terms; k++)
        {
            PackedVector value = coefficients[k].Value;
            int planes = (int)Math.Max(1, value.Top + 1 - FloorToLimb(unit - (k * size)));
            long offset = z.Limbs == 0 ? planes : value.Top - coefficients[k + 1].Value.Top - z.Top;
            ArgumentOutOfRangeException.ThrowIfLessThan(offset, 1);
            steps[terms - 1 - k] = new HornerKernel.Step(value, planes, (int)Math.Min(offset, planes));
            most = Math.Max(most, planes);
        }

        return most;
    }

    private void Extend(List<Coefficient> known, int limbs)
    {
        PackedVector next = Next(known, limbs);
        known.Add(
            new Coefficient(
                next,
                next.UpperMagnitude,
                known.Count == 0 ? next.Radius : known[^1].RadiiSoFar + next.Radius
            )
        );
    }

    private PackedVector Next(List<Coefficient> known, int limbs)
    {
        int k = known.Count;
        var next = new PackedVector(1);
        if (k == 0)
        {
            next.SetInteger(kind == Kind.TwiceCosine ? 2 : 1);
            if (kind > Kind.Exprel)
                next.SetQuotient(next, kind - Kind.Exprel + 1, limbs);
            return next;
        }

        switch (kind)
        {
            case Kind.Exp:
                next.SetQuotient(known[k - 1].Value, k, limbs);
                break;
            case Kind.Log:
                next.SetQuotient(known[0].Value, k + 1, limbs);
                break;
            case Kind.Arctangent:
                next.SetQuotient(known[0].Value, (2 * k) + 1, limbs);
                break;
            case >= Kind.Exprel:
                int order = kind - Kind.Exprel;
                next.SetMultiple(known[k - 1].Value, order + k, limbs + 2);
                next.SetQuotient(next, k, limbs + 1);
                next.SetQuotient(next, order + k + 1, limbs);
                break;
            default:
                next.SetQuotient(known[k - 1].Value, 2 * k, limbs + 1);
                next.SetQuotient(next, kind == Kind.Sine ? (2 * k) + 1 : (2 * k) - 1, limbs);
                break;
        }

        return next;
    }

    private sealed record Coefficient(PackedVector Value, Magnitude Size, Magnitude RadiiSoFar);
}
