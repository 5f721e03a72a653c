using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Proof.Switching;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Runs.Format;

/// <summary>The records of a run with switches, resets or events (docs/internals/run-format.md, "Format 2").</summary>
internal static class MoveCodec
{
    private const int StepKind = 0,
        CrossingKind = 1;
    private const int MaxCount = 1 << 22;

    /// <summary>Writes what stands before a step's own record.</summary>
    public static void WriteSetting(this BinaryWriter output, StepSetting setting, ProvedStep step)
    {
        output.WriteSigned(StepKind);
        output.WriteIndices(setting.Loosened);
        output.WriteSigned(setting.Answers.Count);
        output.WriteAll([.. setting.Answers.Select(answer => (Rational)answer)], NumberCodec.WriteRational);
        output.WriteAll(step.State.ToArray(), NumberCodec.WriteFloat);
        output.WriteCoefficients(step);
    }

    public static void WriteCrossing(this BinaryWriter output, CrossingMove move)
    {
        output.WriteSigned(CrossingKind);
        output.WriteIndices(move.Loosened);
        output.WriteSigned(move.Guard);
        output.WriteRational(move.End);
        output.WriteRational(move.Reached);
    }

    /// <summary>Reads a crossing, or all that stands before a step's own record, with the step's polynomial.</summary>
    /// <exception cref="InvalidDataException">The bytes are neither.</exception>
    public static (SavedMove Move, Disc[] Coefficients) ReadOpening(this BinaryReader input, int size)
    {
        try
        {
            long kind = input.ReadSigned(StepKind, CrossingKind, "the kind of record");
            int[] loosened = input.ReadAll(input.ReadIndex(), ReadIndex);
            if (kind == CrossingKind)
            {
                return (
                    new() { Crossing = new(loosened, input.ReadIndex(), input.ReadRational(), input.ReadRational()) },
                    []
                );
            }

            var setting = new StepSetting(
                loosened,
                input.ReadAll(input.ReadIndex(), from => from.ReadRational().Numerator)
            );
            return (
                new() { Setting = setting, State = input.ReadAll(size, NumberCodec.ReadFloat) },
                input.ReadCoefficients(size)
            );
        }
        catch (Exception failure) when (failure is EndOfStreamException or FormatException)
        {
            throw new InvalidDataException("the record ends too soon");
        }
    }

    private static int ReadIndex(this BinaryReader input) => (int)input.ReadSigned(0, MaxCount, "a count");

    private static void WriteIndices(this BinaryWriter output, int[] indices)
    {
        output.WriteSigned(indices.Length);
        output.WriteAll(indices, (to, index) => to.WriteSigned(index));
    }
}
