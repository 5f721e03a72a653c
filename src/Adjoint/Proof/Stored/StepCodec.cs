using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Stored;

/// <summary>
/// One step as bytes (docs/internals/run-format.md). What comes back gives the same certificate, to the last bit.
/// </summary>
internal static class StepCodec
{
    private const int MaxBits = 1 << 15;
    private const int MaxCount = 1 << 10;

    /// <summary>Writes a step, and the step control's memory after it.</summary>
    public static void WriteStep(this BinaryWriter output, ProvedStep step, double[] hints) =>
        output.WriteStep(step.Bounds, hints);

    /// <summary>The same for any numbers.</summary>
    public static void WriteStep(this BinaryWriter output, StepBounds step, double[] hints)
    {
        output.WriteRational(step.Start);
        output.WriteRational(step.End);
        output.WriteAll(step.Next, NumberCodec.WriteFloat);
        output.WriteSigned(step.Recipe.Method.Degree);
        output.WriteSigned(step.Recipe.Bits);
        output.WriteSigned(step.Recipe.GuardBits);
        output.WriteAll(step.Scale, NumberCodec.WriteSigned);
        output.WriteDoubles(step.StepMatrix.Midpoint);
        output.WriteDoubles(step.StepMatrix.Radius);
        output.WriteDoubles(step.Growth);
        output.WriteDoubles(step.GrowthIntegral);
        output.WriteAll(step.Discretisation, NumberCodec.WriteMagnitude);
        output.WriteAll(step.Roundoff, NumberCodec.WriteMagnitude);
        output.WriteAll(step.Jump, NumberCodec.WriteBall);
        output.WriteAll(step.Residual, NumberCodec.WriteMagnitude);
        output.WriteAll(step.Range, NumberCodec.WriteDisc);
        output.WriteDisc(step.Time);
        output.WriteSigned(step.Samples.Length);
        output.WriteAll(step.Samples, WriteSample);
        output.WriteSigned(hints.Length);
        output.WriteDoubles(hints);
    }

    /// <summary>
    /// Takes a step that this user's own process proved from this state and wrote. Its bounds are believed, not
    /// derived: this is the kernel's one door for stored proofs, and only saved runs may use it.
    /// </summary>
    public static (ProvedStep Step, double[] Hints) ReadOwnStep(
        this BinaryReader input,
        CompiledSystem system,
        MethodFamily family,
        ReadOnlySpan<BigFloat> state,
        Disc[]? coefficients = null
    )
    {
        (StepBounds bounds, double[] hints) = input.ReadStep(system.Dimension, family);
        return (new ProvedStep(system, state, bounds with { Coefficients = coefficients ?? [] }, null), hints);
    }

    /// <summary>Reads the numbers of a step, which prove nothing, and the step control's memory after it.</summary>
    /// <exception cref="InvalidDataException">The bytes are no step of this size and family.</exception>
    public static (StepBounds Step, double[] Hints) ReadStep(this BinaryReader input, int size, MethodFamily family)
    {
        try
        {
            StepBounds step = ReadBounds(input, size, family);
            return (step with { Scale = [.. step.Recipe.Scale] }, input.ReadDoubles(input.ReadCount()));
        }
        catch (Exception failure) when (failure is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException("the record ends too soon");
        }
    }

    /// <summary>Writes a step's polynomial, which the guards of a run need.</summary>
    public static void WriteCoefficients(this BinaryWriter output, ProvedStep step)
    {
        output.WriteSigned(step.Bounds.Coefficients.Length / step.State.Length);
        output.WriteAll(step.Bounds.Coefficients, NumberCodec.WriteDisc);
    }

    public static Disc[] ReadCoefficients(this BinaryReader input, int size) =>
        input.ReadAll(
            size * (int)input.ReadSigned(0, Method.MaxDegree + 2, "the length of a polynomial"),
            NumberCodec.ReadDisc
        );

    public static BinaryReader Open(ArraySegment<byte> record) =>
        new(new MemoryStream(record.Array!, record.Offset, record.Count));

    public static int ReadCount(this BinaryReader input) => (int)input.ReadSigned(0, MaxCount, "a count");

    private static StepBounds ReadBounds(BinaryReader input, int size, MethodFamily family) =>
        new()
        {
            Start = input.ReadRational(),
            End = input.ReadRational(),
            Next = input.ReadAll(size, NumberCodec.ReadFloat),
            Recipe = new(
                new(family, (int)input.ReadSigned(Method.MinDegree(family), Method.MaxDegree, "the degree")),
                (int)input.ReadSigned(1, MaxBits, "the precision"),
                (int)input.ReadSigned(0, MaxBits, "the number of guard bits"),
                input.ReadAll(size, NumberCodec.ReadExponent)
            ),
            Scale = [],
            StepMatrix = new(size, input.ReadDoubles(size * size), input.ReadAll(size * size, NumberCodec.ReadBound)),
            Growth = input.ReadAll(size * size, NumberCodec.ReadBound),
            GrowthIntegral = input.ReadAll(size * size, NumberCodec.ReadBound),
            Discretisation = input.ReadAll(size, NumberCodec.ReadMagnitude),
            Roundoff = input.ReadAll(size, NumberCodec.ReadMagnitude),
            Jump = input.ReadAll(size, static from => from.ReadBall(64)),
            Residual = input.ReadAll(size, NumberCodec.ReadMagnitude),
            Range = input.ReadAll(size, NumberCodec.ReadDisc),
            Time = input.ReadDisc(),
            Samples = input.ReadAll(input.ReadCount(), from => ReadSample(from, size)),
        };

    private static void WriteSample(BinaryWriter output, FlowSample sample)
    {
        output.Write(sample.Position);
        output.Write(sample.Weight);
        output.WriteSingles(sample.Flow);
        output.WriteSingles(sample.Jacobian);
        output.WriteDoubles(sample.State);
    }

    private static FlowSample ReadSample(BinaryReader input, int size) =>
        new(
            input.ReadDouble(),
            input.ReadDouble(),
            input.ReadSingles(size * size),
            input.ReadSingles(size * size),
            input.ReadDoubles(size)
        );

    // The ledger keeps no more of a sample's matrices than this.
    private static void WriteSingles(this BinaryWriter output, double[] values)
    {
        foreach (double value in values)
        {
            output.Write((float)value);
        }
    }

    private static void WriteDoubles(this BinaryWriter output, double[] values)
    {
        foreach (double value in values)
        {
            output.Write(value);
        }
    }

    private static double[] ReadSingles(this BinaryReader input, int count) =>
        input.ReadAll(count, static from => (double)from.ReadSingle());

    private static double[] ReadDoubles(this BinaryReader input, int count) =>
        input.ReadAll(count, static from => from.ReadDouble());
}
