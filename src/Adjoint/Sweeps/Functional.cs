using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>Encloses a linear functional of a run's last state (docs/internals/certificate.md, D4).</summary>
internal static class Functional
{
    public static Ball Enclose(March march, IReadOnlyList<Ball> weights)
    {
        Mark end = march.Here();
        int size = end.State.Length;
        double[] dual = new double[size * size];
        long[] scale = new long[size];
        Ball sum = Ball.Zero;
        Magnitude rounding = Magnitude.Zero,
            byTube = Magnitude.Zero;
        for (int index = 0; index < weights.Count; index++)
        {
            BigFloat rounded = weights[index].Midpoint.Round(53, out Magnitude error);
            (dual[index], scale[index]) = ((long)rounded.Mantissa, -rounded.Exponent);
            sum += weights[index] * new Ball(end.State[index], Magnitude.Zero, end.Bits + 64);
            rounding += (error + weights[index].Radius) * end.Bound[index];
            byTube += rounded.UpperMagnitude * end.Bound[index];
        }

        Magnitude byDual = DualSweep.Run(march.Ledger, end.Steps, end.Bound, dual, scale).Budget[0].Total;
        return sum.Widen(Magnitude.Min(byDual, byTube) + rounding);
    }
}
