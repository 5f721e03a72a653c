namespace Certode.Intervals.Tests.Matrices;

public class MatrixKernelTests
{
    // The sizes leave every kind of edge to the tiles.
    [Theory]
    [InlineData(7, 1)]
    [InlineData(24, 1)]
    [InlineData(25, 1)]
    [InlineData(38, 1)]
    [InlineData(67, 1)]
    [InlineData(67, 30)]
    [InlineData(512, 100)]
    [InlineData(523, 100)]
    public void EachEntryIsOneChainOfFusedOperations(int size, int sparseness)
    {
        var random = new Random(size);
        double[] Draw() =>
            [
                .. Enumerable
                    .Range(0, size * size)
                    .Select(_ => random.Next(sparseness) == 0 ? random.NextDouble() - 0.5 : 0),
            ];
        (double[] left, double[] right, double[] sum) = (Draw(), Draw(), Draw());
        double[] expected = [.. sum];
        int stride = size < 100 ? 1 : 37;
        for (int index = 0; index < expected.Length; index += stride)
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
        Assert.Equal(expected.Where((_, index) => index % stride == 0), sum.Where((_, index) => index % stride == 0));
    }

    [Fact]
    public void AnInfiniteEntryIsNotLostAmongZeros()
    {
        const int Size = 32;
        double[] left = new double[Size * Size];
        left[0] = double.PositiveInfinity;
        Assert.True(double.IsNaN(FloatMatrix.Multiply(Size, left, new double[Size * Size])[0]));
        Assert.True(double.IsNaN(FloatMatrix.Multiply(Size, new double[Size * Size], left)[0]));
    }
}
