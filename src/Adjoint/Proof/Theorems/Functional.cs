using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>Encloses a linear functional of a run's last state (docs/internals/certificate.md, D4).</summary>
internal static class Functional
{
    /// <summary>The hull over runs that cover the initial values and stand at one time.</summary>
    public static Ball Enclose(
        Coverage coverage,
        IReadOnlyList<ProvedRun> runs,
        Rational time,
        IReadOnlyList<Ball> weights,
        int bits
    )
    {
        coverage.Require([.. runs.Select(run => run.Origin)]);
        if (runs.Any(run => run.Time != time))
        {
            throw new ArgumentException("The runs stand at other times.");
        }

        return runs.Select(run => Enclose(run, weights, bits)).Aggregate(Ball.Hull);
    }

    private static Ball Enclose(ProvedRun run, IReadOnlyList<Ball> weights, int bits)
    {
        int size = run.State.Length;
        double[] dual = new double[size * size];
        long[] scale = new long[size];
        Ball sum = Ball.Zero;
        Magnitude rounding = Magnitude.Zero,
            byTube = Magnitude.Zero;
        for (int index = 0; index < weights.Count; index++)
        {
            BigFloat rounded = weights[index].Midpoint.Round(53, out Magnitude error);
            (dual[index], scale[index]) = ((long)rounded.Mantissa, -rounded.Exponent);
            sum += weights[index] * new Ball(run.State[index], Magnitude.Zero, bits + 64);
            rounding += (error + weights[index].Radius) * run.Bound[index];
            byTube += rounded.UpperMagnitude * run.Bound[index];
        }

        Magnitude byDual = DualPass.Run(run.Ledger, run.Steps, run.Bound.ToArray(), dual, scale, null)[0].Total;
        return sum.Widen(Magnitude.Min(byDual, byTube) + rounding);
    }
}
