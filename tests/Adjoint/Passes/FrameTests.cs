using Certode.Adjoint.Search.Marching;
using Certode.Intervals;
using FsCheck;
using FsCheck.Xunit;

namespace Certode.Adjoint.Tests.Passes;

public class FrameTests
{
    [Property]
    public void TheFrameIsOrthogonalAndLeadsWithTheHeaviestColumn(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        int size = random.Next(2, 9),
            heavy = random.Next(size);
        double[] matrix = [.. Enumerable.Range(0, size * size).Select(_ => random.NextDouble() - 0.5)],
            back = new double[size * size];
        double[] frame = QrFrames.Guide.Propose(
            size,
            [.. matrix],
            [.. Enumerable.Range(0, size).Select(column => column == heavy ? 100L : 0)]
        );
        FloatMatrix.Transpose(size, frame, back);
        Assert.All(FloatMatrix.Multiply(size, frame, back).Zip(FloatMatrix.Identity(size)), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-13)
        );
        double[] triangle = FloatMatrix.Multiply(size, frame, matrix);
        Assert.All(Enumerable.Range(1, size - 1), row => Assert.Equal(0, triangle[row * size + heavy], 1e-13));
    }
}
