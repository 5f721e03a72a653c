namespace Certode.Intervals.Tests.Matrices;

public class MatrixKernelTests
{
    // The sizes leave every kind of edge to the tiles.
    [Theory]
    [InlineData(7)]
    [InlineData(24)]
    [InlineData(25)]
    [InlineData(38)]
    [InlineData(67)]
    public void EachEntryIsOneChainOfFusedOperations(int size)
    {
        var random = new Random(size);
        double[] Draw() => [.. Enumerable.Range(0, size * size).Select(_ => random.NextDouble() - 0.5)];
        (double[] left, double[] right, double[] sum) = (Draw(), Draw(), Draw());
        double[] expected = [.. sum];
        for (int index = 0; index < expected.Length; index++)
        {
            for (int k = 0; k < size; k++)
            {
                expected[index] = Math.FusedMultiplyAdd(
                    left[index / size * size + k],
                    right[k * size + index % size],
                    expected[index]
                );
            }
        }

        MatrixKernel.AddProduct(size, left, right, sum);
        Assert.Equal(expected, sum);
    }
}
