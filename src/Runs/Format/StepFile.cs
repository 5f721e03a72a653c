using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Galerkin.Proof;

namespace Certode.Runs.Format;

/// <summary>Reads the head and then the steps of one march.</summary>
internal sealed class StepFile(string path, Request request) : IDisposable
{
    public const string Extension = ".steps";

    private readonly RecordReader? records = File.Exists(path) ? new(path) : null;

    /// <summary>Where the last record that was read ends.</summary>
    public long Position => records?.Position ?? 0;

    /// <summary>The steps that have been read.</summary>
    public int Count { get; private set; }

    /// <summary>The first record, which must be read first; null if the file is missing or has none.</summary>
    public MarchHead? ReadHead()
    {
        MarchHead? head = records is null ? null : MarchHead.Read(records, path);
        return head is null || head.Start.Length == request.System.Dimension
            ? head
            : throw new FaultyRunException(
                $"{path} holds {head.Start.Length} variables and uncertain parameters, but the problem has {request.System.Dimension}"
            );
    }

    /// <summary>The numbers of the next step, and the step control's memory; null after the last whole record.</summary>
    public (StepBounds Step, double[] Hints)? ReadStep() =>
        Read(input => input.ReadStep(request.System.Dimension, request.Options.Family));

    /// <summary>The next step, believed as it was saved, for the march that wrote the file; and the state after it.</summary>
    public (ProvedStep Step, MarchState Next)? ReadStepOf(March march) =>
        Read(input => input.ReadOwnStep(request.System, request.Options.Family, march.State.State)) is var (step, hints)
            ? (step, MarchState.After(step, hints))
            : null;

    private T? Read<T>(Func<BinaryReader, T> read)
        where T : struct
    {
        if (records?.Next() is not { } record)
        {
            return null;
        }

        try
        {
            Count++;
            using BinaryReader input = StepCodec.Open(record);
            return read(input);
        }
        catch (InvalidDataException failure)
        {
            throw new FaultyRunException($"{path}, step {Count}: {failure.Message}");
        }
    }

    public void Dispose() => records?.Dispose();
}
