using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Search.Marching;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Sets;

/// <summary>
/// Once a zonotope has too many generators, merges the shorter half in the frame of their own main directions.
/// </summary>
internal sealed class ShortGenerators : IGeneratorGuide
{
    // Generators for each component: fewer in a large system, where mapping them would cost more than the step.
    private const int MostPerComponent = 20;
    private const int LeastPerComponent = 6,
        Most = 400;

    // Rounds of subspace iteration toward the main directions.
    private const int Rounds = 3;

    public static ShortGenerators Guide { get; } = new();

    public Merger? Propose(ReadOnlySpan<double> generators, ReadOnlySpan<double> hull)
    {
        int size = hull.Length;
        int count = generators.Length / size;
        if (
            count <= Math.Clamp(Most / size, LeastPerComponent, MostPerComponent) * size
            || !FloatMatrix.IsFinite(generators)
        )
        {
            return null;
        }

        // Each component counts by its own remainder, so that a frame cannot drown a tiny one in a large one.
        double[] scales = Array.ConvertAll(hull.ToArray(), radius =>
            radius > 0 ? Math.ScaleB(1, Math.ILogB(radius)) : 0
        );
        double[][] scaled = new double[count][];
        for (int index = 0; index < count; index++)
        {
            scaled[index] = generators.Slice(index * size, size).ToArray();
            for (int row = 0; row < size; row++)
            {
                scaled[index][row] = scales[row] > 0 ? scaled[index][row] / scales[row] : 0;
            }
        }

        double[] lengths = Array.ConvertAll(scaled, vector => Math.Sqrt(vector.Sum(entry => entry * entry)));
        bool[] isMerged = new bool[count];
        double[] moments = new double[size * size];
        foreach (int index in Enumerable.Range(0, count).OrderBy(index => lengths[index]).Take(count / 2))
        {
            isMerged[index] = true;
            for (int row = 0; row < size && lengths[index] > 0; row++)
            {
                MatrixKernel.AddMultiple(
                    scaled[index][row] / lengths[index],
                    scaled[index],
                    moments.AsSpan(row * size, size)
                );
            }
        }

        return InFrame(isMerged, MainDirections(size, moments), scales);
    }

    private static double[] MainDirections(int size, double[] moments)
    {
        double[] directions = FloatMatrix.Identity(size);
        for (int round = 0; round < Rounds; round++)
        {
            double[] transposed = QrFrames.Guide.Propose(
                size,
                FloatMatrix.Multiply(size, moments, directions),
                new long[size]
            );
            FloatMatrix.Transpose(size, transposed, directions);
        }

        return directions;
    }

    private static Merger InFrame(bool[] isMerged, double[] directions, double[] scales)
    {
        int size = scales.Length;
        var merger = new Merger(isMerged, new double[size * size], new double[size * size]);
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size && scales[row] > 0; column++)
            {
                merger.Frame[row * size + column] = directions[row * size + column] * scales[row];
                merger.Inverse[column * size + row] = directions[row * size + column] / scales[row];
            }
        }

        return merger;
    }
}
