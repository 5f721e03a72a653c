using Certode.Arbitrary;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Intervals.Tests.Matrices;

[Properties(Replay = "(11,13)", MaxTest = 60)]
public class MatrixTests
{
    [Property]
    public void AProductHoldsTheProductsOfCorners(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(1, 10),
            spread = random.Next(3) * 270;
        IntervalMatrix left = Draw(random, size, spread),
            right = Draw(random, size, spread),
            product = left.Multiply(right);
        Rational[] first = Corner(random, left),
            second = Corner(random, right);
        for (int index = 0; index < size * size; index++)
        {
            Rational exact = Enumerable
                .Range(0, size)
                .Aggregate(Rational.Zero, (sum, k) =>
                    sum + first[index / size * size + k] * second[k * size + index % size]
                );
            Assert.True(
                Rational.Abs(exact - Rational.FromDouble(product.Midpoint[index]))
                    <= Rational.FromDouble(product.Radius[index])
            );
        }
    }

    [Property]
    public void AnAppliedBoundIsAboveTheExactSumAndNearIt(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(1, 7),
            spread = random.Next(3) * 700;
        double[] matrix = Draw(random, size, 100).Midpoint;
        Magnitude[] vector =
        [
            .. Enumerable
                .Range(0, size)
                .Select(_ => Magnitude.FromDouble(random.NextDouble(), random.Next(-spread, spread))),
        ];
        var image = new Magnitude[size];
        UpperBound.Apply(size, matrix, vector, image);
        for (int row = 0; row < size; row++)
        {
            Rational exact = Enumerable
                .Range(0, size)
                .Aggregate(Rational.Zero, (sum, k) =>
                    sum + Rational.FromDouble(Math.Abs(matrix[row * size + k])) * vector[k].ToRational()
                );
            Assert.InRange(image[row].ToRational(), exact, exact * 1.000000000001m);
        }
    }

    [Fact]
    public void AnOverflowSaysNothing() =>
        Assert.False(IntervalMatrix.Exact(1, [1e200]).Multiply(IntervalMatrix.Exact(1, [1e200])).IsFinite);

    private static IntervalMatrix Draw(Random random, int size, int spread)
    {
        double Entry() =>
            random.Next(5) == 0 ? 0 : Math.ScaleB(random.NextDouble() - 0.5, -random.Next(2 * spread + 1));
        double[] midpoint = [.. Enumerable.Range(0, size * size).Select(_ => Entry())];
        return random.Next(2) == 0
            ? IntervalMatrix.Exact(size, midpoint)
            : new(size, midpoint, [.. midpoint.Select(_ => Math.Abs(Entry()))]);
    }

    private static Rational[] Corner(Random random, IntervalMatrix matrix) =>
        [
            .. matrix.Midpoint.Zip(matrix.Radius, (mid, radius) =>
                Rational.FromDouble(mid) + (2 * random.Next(2) - 1) * Rational.FromDouble(radius)
            ),
        ];
}
