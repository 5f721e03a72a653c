using System.Runtime.InteropServices;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// What the dual pass needs of one step, in a single array. Its vectors are in the step's scaled variables.
/// </summary>
internal readonly struct LedgerEntry
{
    private const int VectorCount = 4;
    private const int MantissaBits = 11;

    // 2^-400: with the dual's own limit, no product of the pass underflows.
    private const double SmallestEntry = 3.8725919148493183e-121;

    // In order: the length, the matrix, the scale, the packed vectors, and the samples as floats.
    private readonly long[] words;
    private readonly int size;

    public LedgerEntry(
        StepBounds step,
        Magnitude length,
        Magnitude[] startBound,
        Magnitude[] nonlinear,
        ReadOnlySpan<FlowSample> samples
    )
    {
        size = startBound.Length;
        words = new long[SamplesStart + samples.Length * SampleWords];
        words[0] = BitConverter.DoubleToInt64Bits(length.Log2());
        step.Scale.CopyTo(words.AsSpan(1 + size * size));

        // D2: what the floating dual can lose in this step is at most |z|ᵀ × slack × |e|.
        Span<double> matrix = MemoryMarshal.Cast<long, double>(words.AsSpan(1, size * size));
        double[] slack = new double[matrix.Length];
        for (int index = 0; index < matrix.Length; index++)
        {
            double entry = step.StepMatrix.Midpoint[index];
            matrix[index] = Math.Abs(entry) < SmallestEntry ? 0 : entry;
            slack[index] = UpperBound.Sum(
                step.StepMatrix.Radius[index],
                Math.Abs(entry) * (matrix[index] == 0 ? 1 : (size + 1) * UpperBound.Unit)
            );
        }

        Magnitude[] start = Rescaling.Down(startBound, step.Scale);
        Store(Term.Discretisation, Rescaling.Down(step.Discretisation, step.Scale));
        Store(Term.Roundoff, Radii.Sum(Rescaling.Down(step.Roundoff, step.Scale), Radii.Apply(slack, start)));
        Store(Term.Nonlinear, Rescaling.Down(nonlinear, step.Scale));
        Store(Term.StartBound, start);
        Store(samples);
    }

    public enum Term
    {
        Discretisation,
        Roundoff,
        Nonlinear,
        StartBound,
    }

    /// <summary>About |h|.</summary>
    public Magnitude Length => Magnitude.FromLog2(BitConverter.Int64BitsToDouble(words[0]));

    /// <summary>A floating matrix near M.</summary>
    public ReadOnlySpan<double> Matrix => MemoryMarshal.Cast<long, double>(words.AsSpan(1, size * size));

    public ReadOnlySpan<long> Scale => words.AsSpan(1 + size * size, size);

    public int SampleCount => (words.Length - SamplesStart) / SampleWords;

    /// <summary>The memory held, with the array's header and this entry's place in a list.</summary>
    public long Bytes => 8L * words.Length + 56;

    private int SamplesStart => 1 + size * size + (1 + VectorCount) * size;

    private int SampleWords => 1 + size * size;

    public void Read(Term term, Span<Magnitude> vector)
    {
        ReadOnlySpan<long> packed = Words(term);
        for (int index = 0; index < packed.Length; index++)
        {
            vector[index] = Unpack(packed[index]);
        }
    }

    /// <summary>Reads one sample's flow and Jacobian, and returns its weight.</summary>
    public double ReadSample(int sample, Span<double> flow, Span<double> jacobian)
    {
        Span<float> stored = Floats(sample);
        for (int index = 0; index < flow.Length; index++)
        {
            (flow[index], jacobian[index]) = (stored[2 + 2 * index], stored[3 + 2 * index]);
        }

        return stored[0];
    }

    /// <summary>Rounds up to 11 bits, above which stands the exponent.</summary>
    internal static long Pack(Magnitude value) =>
        value.IsZero ? 0
        : !value.IsFinite ? -1
        : (value.Exponent << (MantissaBits + 1)) | (long)Math.Ceiling(value.ToDouble(value.Exponent - MantissaBits));

    internal static Magnitude Unpack(long word) =>
        word == -1
            ? Magnitude.Infinity
            : Magnitude.FromDouble(word & ((2 << MantissaBits) - 1), (word >> (MantissaBits + 1)) - MantissaBits);

    private Span<long> Words(Term term) => words.AsSpan(1 + size * size + (1 + (int)term) * size, size);

    private Span<float> Floats(int sample) =>
        MemoryMarshal.Cast<long, float>(words.AsSpan(SamplesStart + sample * SampleWords, SampleWords));

    private void Store(Term term, Magnitude[] vector)
    {
        Span<long> packed = Words(term);
        for (int index = 0; index < packed.Length; index++)
        {
            packed[index] = Pack(vector[index]);
        }
    }

    private void Store(ReadOnlySpan<FlowSample> samples)
    {
        for (int sample = 0; sample < samples.Length; sample++)
        {
            Span<float> stored = Floats(sample);
            stored[0] = samples.Length == 1 ? 1 : (float)samples[sample].Weight;
            for (int index = 0; index < size * size; index++)
            {
                stored[2 + 2 * index] = (float)Math.Clamp(samples[sample].Flow[index], -1e38, 1e38);
                stored[3 + 2 * index] = (float)Math.Clamp(samples[sample].Jacobian[index], -1e38, 1e38);
            }
        }
    }
}
