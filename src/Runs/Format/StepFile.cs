using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Steps;
using Certode.Galerkin.Proof;
using Certode.Intervals;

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

    /// <summary>The numbers of the next record; null after the last whole one.</summary>
    public SavedMove? ReadMove() =>
        Read(input =>
        {
            SavedMove move = Opening(input).Move;
            if (move.Crossing is not null)
            {
                return move;
            }

            move.SystemIn(request);
            (StepBounds step, double[] hints) = input.ReadStep(request.System.Dimension, request.Options.Family);
            return move with { Step = step, Hints = hints };
        });

    /// <summary>
    /// Has the march that wrote the file take its next record. A step's bounds are believed as they were saved.
    /// </summary>
    public Replayed Replay(March march) => Read(input => (Replayed?)Replay(input, march)) ?? Replayed.Nothing;

    private Replayed Replay(BinaryReader input, March march)
    {
        (SavedMove move, Disc[] coefficients) = Opening(input);
        if (move.Crossing is not null)
        {
            return move.Prepare(march, null) ? Replayed.Taken : Replayed.Refused;
        }

        (ProvedStep step, double[] hints) = input.ReadOwnStep(
            move.SystemIn(request),
            request.Options.Family,
            move.State ?? march.State.State,
            coefficients
        );
        if (!Retracing.Continues(march, step))
        {
            return Replayed.Misplaced;
        }

        return move.Prepare(march, step.Recipe) && march.TryAccept(step, MarchState.After(step, hints))
            ? Replayed.Taken
            : Replayed.Refused;
    }

    private (SavedMove Move, Disc[] Coefficients) Opening(BinaryReader input) =>
        request.HasGuards ? input.ReadOpening(request.System.Dimension) : (new(), []);

    private T? Read<T>(Func<BinaryReader, T> read)
    {
        if (records?.Next() is not { } record)
        {
            return default;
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
