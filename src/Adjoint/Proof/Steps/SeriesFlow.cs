using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Encloses the flow of v′ = A(τ)v for every A(τ) that stays in one interval matrix (docs/internals/proof.md, P6).
/// </summary>
internal static class SeriesFlow
{
    private const int MaxHalvings = 200;

    /// <summary>
    /// The flow over the time 2^exponent, where the series is cut at about 2^−bits; null if A is too large.
    /// </summary>
    public static IntervalMatrix? Over(int exponent, IntervalMatrix generator, WeightedNorm norm, int bits)
    {
        IntervalMatrix? flow = OverFraction(exponent, generator, norm, bits, out int halvings);
        for (; flow is not null && halvings > 0; halvings--)
        {
            flow = flow.Multiply(flow);
        }

        return flow;
    }

    /// <summary>The flow over the time δ = 2^(exponent − halvings), with δ‖A‖ ≤ 1/16.</summary>
    private static IntervalMatrix? OverFraction(
        int exponent,
        IntervalMatrix generator,
        WeightedNorm norm,
        int bits,
        out int halvings
    )
    {
        double reach = Math.ScaleB(norm.Of(generator.UpperMagnitude()), exponent);
        for (halvings = 0; !(reach <= 1.0 / 16); halvings++, reach /= 2)
        {
            if (halvings == MaxHalvings)
            {
                return null;
            }
        }

        int size = generator.Size,
            count = size * size;
        double length = Math.ScaleB(1, exponent - halvings),
            goal = Math.ScaleB(1, -Math.Min(bits + halvings, 54));
        double[] sum = FloatMatrix.Identity(size),
            sumRadius = new double[count];
        double[] term = (double[])generator.Midpoint.Clone(),
            termRadius = (double[])generator.Radius.Clone();
        double[] next = new double[count],
            nextRadius = new double[count];

        // The terms after the k-th add up to at most twice the first of them.
        double remainder = 2 * reach;
        for (int k = 1; ; k++)
        {
            double factor = length / k;
            for (int index = 0; index < count; index++)
            {
                double spread = UpperBound.Sum(termRadius[index], 3 * UpperBound.Unit * UpperBound.Lift(term[index]));
                termRadius[index] = UpperBound.Lift(spread * factor * UpperBound.Allowance(2));
                term[index] *= factor;
                sum[index] += term[index];
                sumRadius[index] = UpperBound.Sum(
                    sumRadius[index],
                    UpperBound.Sum(termRadius[index], UpperBound.Unit * UpperBound.Lift(sum[index]))
                );
            }

            remainder = UpperBound.Lift(remainder) * UpperBound.Lift(reach) / (k + 1) * UpperBound.Allowance(2);
            if (remainder <= goal)
            {
                norm.Widen(sumRadius, remainder);
                return new IntervalMatrix(size, sum, sumRadius);
            }

            IntervalMatrix.Multiply(size, term, termRadius, generator.Midpoint, generator.Radius, next, nextRadius);
            (term, termRadius, next, nextRadius) = (next, nextRadius, term, termRadius);
        }
    }
}
