using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Adjoint.Tests.Steps;

/// <summary>The bounds on exp(tB) and its integral, against Taylor's series and squaring in balls.</summary>
[Properties(Replay = "(3,5)", MaxTest = 30)]
public class MajorantTests
{
    private const int Bits = 192;
    private const int TaylorTerms = 8;

    // Over the first time, 2^-20 of the fastest, the terms that are left out are below 2^-160.
    private const int SpareHalvings = 20;

    [Property]
    public void GAndJHoldTheFlowAndJIsSharp(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(1, 13);
        int stiffness = random.Next(-6, 12);
        double[] majorant = Draw(random, size, stiffness);
        GrowthBounds bounds = GrowthBounds.FromMajorant(size, majorant, Norm(random, size));
        (double[] growth, double[] integral, _) = Truth(size, majorant, stiffness);
        AssertBelow(growth, bounds.Growth);
        AssertBelow(integral, bounds.Integral);
        AssertBelow(bounds.Integral, [.. integral.Select(entry => entry + 1e-4 * integral.Max())]);
    }

    [Property]
    public void ASeriesThatIsCutEarlyStillHoldsIt(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(1, 5);
        int stiffness = random.Next(-3, 2);
        double[] majorant = Draw(random, size, stiffness);
        WeightedNorm norm = Norm(random, size);
        var bounds = new GrowthBounds(new double[size * size], new double[size * size]);
        double[] flow = new double[size * size];
        Assert.True(MajorantFlow.TryBound(majorant, norm, 2, 2 * norm.Of(majorant), goal: 1e9, bounds, flow));
        (double[] growth, double[] integral, double[] end) = Truth(size, majorant, stiffness);
        AssertBelow(growth, bounds.Growth);
        AssertBelow(integral, bounds.Integral);
        AssertBelow(end, flow);
    }

    /// <summary>A sparse matrix with rates up to 2^stiffness, none of whose rows sums to more than 3.</summary>
    private static double[] Draw(Random random, int size, int stiffness)
    {
        double[] matrix = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            double rate = Math.ScaleB(random.NextDouble(), stiffness - random.Next(2) * random.Next(12));
            Span<double> entries = matrix.AsSpan(row * size, size);
            entries[random.Next(size)] += rate / 2;
            entries[random.Next(size)] += rate / 2;
            entries[row] += Math.Min(3, rate * 3 * random.NextDouble()) - rate;
        }

        return matrix;
    }

    private static WeightedNorm Norm(Random random, int size) =>
        new(Couplings.Full(size), [.. Enumerable.Range(0, size).Select(_ => 1 + 3 * random.NextDouble())]);

    /// <summary>The largest of exp(tB) at t = 0 and the powers of two, its integral, and its value at t = 2.</summary>
    private static (double[] Growth, double[] Integral, double[] End) Truth(int size, double[] matrix, int stiffness)
    {
        int halvings = SpareHalvings + Math.Max(0, stiffness) + 3;
        Ball Exact(double value) => Ball.FromDouble(value, Bits);
        Ball[] Sum(Ball[] left, Ball[] right) => [.. left.Zip(right, (a, b) => a + b)];
        Ball[] Product(Ball[] left, Ball[] right) =>
            [
                .. left.Select(
                    (_, index) =>
                        Enumerable
                            .Range(0, size)
                            .Select(k => left[index / size * size + k] * right[k * size + index % size])
                            .Aggregate((sum, part) => sum + part)
                ),
            ];

        Ball[] generator = [.. matrix.Select(Exact)];
        Ball[] term = [.. matrix.Select((_, index) => Exact(index % (size + 1) == 0 ? 1 : 0))];
        Ball[] flow = term;
        Ball[] integral = [.. matrix.Select(_ => Exact(0))];
        double[] growth = Centres(flow);
        for (int k = 1; k <= TaylorTerms; k++)
        {
            term = [.. term.Select(entry => entry * Exact(Math.ScaleB(2, -halvings)) / Exact(k))];
            integral = Sum(integral, term);
            term = Product(term, generator);
            flow = Sum(flow, term);
        }

        for (; halvings > 0; halvings--)
        {
            integral = Sum(integral, Product(integral, flow));
            flow = Product(flow, flow);
            growth = [.. growth.Zip(Centres(flow), Math.Max)];
        }

        return (growth, Centres(integral), Centres(flow));
    }

    private static double[] Centres(Ball[] balls) => [.. balls.Select(ball => ball.Midpoint.ToDouble())];

    private static void AssertBelow(double[] values, double[] bounds) =>
        Assert.All(values.Zip(bounds), pair => Assert.True(pair.First <= pair.Second, $"Missed: {pair}"));
}
