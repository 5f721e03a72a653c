using Certode.Adjoint.Proof.Steps;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Stability;

/// <summary>A dual that starts at the end of a stiff step decays before the step's last sample, so that part needs finer ones. Unproved.</summary>
internal static class BoundaryLayer
{
    private const int SamplesPerOctave = 4;
    private const int MaxOctaves = 60;

    /// <summary>The step's samples, with the last replaced by graded ones along its frozen Jacobian if the step is stiff.</summary>
    public static IEnumerable<FlowSample> Resolve(FlowSample[] samples)
    {
        FlowSample last = samples[^1];
        int size = last.State.Length;
        double width = 2 * last.Weight,
            rate = -Enumerable.Range(0, size).Min(i => last.Jacobian[(i * size) + i]);
        if (!(rate * width > 0.5))
        {
            return samples;
        }

        int octaves = (int)Math.Min(MaxOctaves, Math.Ceiling(Math.Log2(rate * width)) + 2);
        double cell = Math.ScaleB(width, -octaves) / SamplesPerOctave,
            distance = 0;
        double[] half = Exponential(size, last.Jacobian, cell / 2),
            flow = FloatMatrix.Identity(size);
        List<FlowSample> graded = [];
        for (int count = 1; count <= SamplesPerOctave * (octaves + 1); count++)
        {
            double[] middle = FloatMatrix.Multiply(size, flow, half);
            graded.Add(last with { Position = 1 - distance - (cell / 2), Weight = cell / 2, Flow = middle });
            (flow, distance) = (FloatMatrix.Multiply(size, middle, half), distance + cell);
            if (count % SamplesPerOctave == 0 && count > SamplesPerOctave)
            {
                (half, cell) = (FloatMatrix.Multiply(size, half, half), 2 * cell);
            }
        }

        return [.. samples[..^1], .. graded];
    }

    /// <summary>By Taylor's series, for a short time.</summary>
    private static double[] Exponential(int size, double[] matrix, double time)
    {
        double[] sum = FloatMatrix.Identity(size),
            term = sum;
        for (int order = 1; order <= 12; order++)
        {
            term = [.. FloatMatrix.Multiply(size, term, matrix).Select(entry => entry * time / order)];
            sum = [.. sum.Zip(term, (left, right) => left + right)];
        }

        return sum;
    }
}
