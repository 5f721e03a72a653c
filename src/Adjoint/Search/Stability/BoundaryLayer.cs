using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Stability;

/// <summary>
/// A dual that starts at the end of a stiff step decays before the step's last sample, so that part needs finer ones.
/// Unproved.
/// </summary>
internal static class BoundaryLayer
{
    // The cells double in width away from the end, with so many of each width.
    private const int SamplesPerOctave = 4;

    // Each sample costs four products of full matrices, so a system of more variables than this takes one of each width.
    private const int LargeSize = 128;

    // A layer thinner than this many halvings is lost in the rounding of a position.
    private const int MaxOctaves = 60;

    // The finest cells lie so many halvings below the time of decay, where the dual is nearly constant.
    private const int SpareOctaves = 2;

    // One sample is enough where the dual decays by no more than e to this power across it.
    private const double ResolvedDecay = 0.5;

    // The series is summed over a small part of the time of decay, where so many terms reach the precision of doubles.
    private const int TaylorTerms = 12;

    /// <summary>
    /// The step's samples, with the last replaced by graded ones along its frozen Jacobian if the step is stiff.
    /// </summary>
    public static IEnumerable<FlowSample> Resolve(FlowSample[] samples)
    {
        FlowSample last = samples[^1];
        int size = last.State.Length;
        double width = 2 * last.Weight;
        double rate = -Enumerable.Range(0, size).Min(i => last.Jacobian[(i * size) + i]);
        if (!(rate * width > ResolvedDecay))
        {
            return samples;
        }

        int octaves = (int)Math.Min(MaxOctaves, Math.Ceiling(Math.Log2(rate * width)) + SpareOctaves);
        return samples[..^1].Concat(Graded(last, width, octaves));
    }

    private static IEnumerable<FlowSample> Graded(FlowSample last, double width, int octaves)
    {
        int size = last.State.Length;
        int perOctave = size > LargeSize ? 1 : SamplesPerOctave;
        double cell = Math.ScaleB(width, -octaves) / perOctave;
        double distance = 0;
        double[] halfCell = Exponential(size, last.Jacobian, cell / 2);
        double[] flow = FloatMatrix.Identity(size);
        for (int count = 1; count <= perOctave * (octaves + 1); count++)
        {
            double[] middle = FloatMatrix.Multiply(size, flow, halfCell);
            yield return last with
            {
                Position = 1 - distance - (cell / 2),
                Weight = cell / 2,
                Flow = middle,
            };
            flow = FloatMatrix.Multiply(size, middle, halfCell);
            distance += cell;
            if (count % perOctave == 0 && count > perOctave)
            {
                halfCell = FloatMatrix.Multiply(size, halfCell, halfCell);
                cell *= 2;
            }
        }
    }

    /// <summary>By Taylor's series, for a short time.</summary>
    private static double[] Exponential(int size, double[] matrix, double time)
    {
        double[] sum = FloatMatrix.Identity(size);
        double[] term = FloatMatrix.Identity(size);
        for (int order = 1; order <= TaylorTerms; order++)
        {
            term = FloatMatrix.Multiply(size, term, matrix);
            LaneMath.SetMultiple(term, time / order, term);
            LaneMath.AddMultiple(sum, 1, term);
        }

        return sum;
    }
}
