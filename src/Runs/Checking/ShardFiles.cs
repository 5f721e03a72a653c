using System.Text;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>Proves a share of a run's steps into a file, and merges such files. A merge trusts them, so they lie outside the run.</summary>
internal static class ShardFiles
{
    private const string Extension = ".proofs";

    /// <summary>Proves the steps of a shard that its file does not hold yet.</summary>
    /// <returns>The steps that it holds, and how many of them were proved now.</returns>
    /// <exception cref="FaultyRunException">One of them shows a change. The file is finished first, so that the merge says the same.</exception>
    public static (long Steps, long Proved) Prove(string folder, Shard shard, string work, RunOptions options)
    {
        var mesh = new SavedMesh(folder, options.Threads);
        string fingerprint = mesh.Fingerprint(),
            path = Path.Join(work, FormattableString.Invariant($"shard-{shard.Number}-of-{shard.Count}{Extension}"));
        Disk.CreateFolder(work);
        using IDisposable writing = Disk.Lock(path + ".lock", path);
        (long done, long bytes) =
            File.Exists(path) && Inspect(path, fingerprint, folder) is { } file && file.Shard == shard
                ? (file.Steps, file.Bytes)
                : (0, 0);
        using var writer = new RecordWriter(path, bytes);
        if (bytes == 0)
        {
            writer.Add(output =>
                output.Write(
                    Encoding.UTF8.GetBytes(
                        Documents.Write(json =>
                        {
                            json.WriteString("run", fingerprint);
                            json.WriteNumber("shard", shard.Number);
                            json.WriteNumber("of", shard.Count);
                        })
                    )
                )
            );
        }

        using var reprover = new Reprover(mesh.Request, options.Cancellation);
        var progress = new ProgressMeter(options.Progress, $"Proving shard {shard}");
        IEnumerable<Link> links = mesh.Links().Where((_, index) => shard.Holds(index));
        long steps = StepsOf(shard, mesh),
            count = done;
        foreach ((Link link, ProvedStep[] proof) in reprover.Prove(links.Skip((int)done)))
        {
            writer.Add(output =>
            {
                output.WriteSigned(proof.Length);
                Array.ForEach(proof, step => output.WriteStep(step, []));
            });
            progress.Report(link.Saved.End, (double)++count / steps);
        }

        writer.Flush(toDisk: true);
        using var records = new RecordReader(path);
        records.Next();
        foreach (Link link in links)
        {
            if (link.FaultIn(ReadProof(records, path, mesh.Request, link.State), mesh.Request) is { } fault)
            {
                throw fault;
            }
        }

        return (steps, steps - done);
    }

    /// <summary>As <see cref="RunVerifier.Verify"/>, with the proofs that the shards have left.</summary>
    /// <exception cref="FaultyRunException">A shard is missing, unfinished or of another run; or the run is at fault.</exception>
    public static Verdict Merge(string folder, string work, RunOptions options)
    {
        var mesh = new SavedMesh(folder, options.Threads);
        string fingerprint = mesh.Fingerprint();
        string[] paths = Directory.Exists(work) ? Directory.GetFiles(work, "*" + Extension) : [];
        ShardFile[] files =
        [
            .. paths
                .Order(StringComparer.Ordinal)
                .Select(path => Inspect(path, fingerprint, folder))
                .OfType<ShardFile>(),
        ];

        // The work may have been split in several ways. The split that is nearest to done is the one meant.
        ShardFile?[] split = files
            .GroupBy(file => file.Shard.Count)
            .Select(group =>
                Enumerable
                    .Range(1, group.Key)
                    .Select(number =>
                        group.FirstOrDefault(file =>
                            file.Shard.Number == number && file.Steps == StepsOf(file.Shard, mesh)
                        )
                    )
                    .ToArray()
            )
            .MaxBy(shards => (double)shards.Count(file => file is not null) / shards.Length)
            ?? throw new FaultyRunException(
                $"{work} holds no shards; make them with 'certode verify {folder} --shard K/N'"
            );
        if (split.Contains(null))
        {
            IEnumerable<Shard> missing = Enumerable
                .Range(1, split.Length)
                .Where(number => split[number - 1] is null)
                .Select(number => new Shard(number, split.Length));
            throw new FaultyRunException(
                $"these shards are missing or unfinished in {work}: {string.Join(", ", missing)}"
            );
        }

        return RunVerifier.Judge(mesh, Interleave(mesh, Array.ConvertAll(split, file => file!.Path)), options);
    }

    private static long StepsOf(Shard shard, SavedMesh mesh) => (mesh.Steps + shard.Count - shard.Number) / shard.Count;

    private static IEnumerable<(Link, ProvedStep[])> Interleave(SavedMesh mesh, string[] paths)
    {
        RecordReader[] readers = Array.ConvertAll(paths, path => new RecordReader(path));
        try
        {
            Array.ForEach(readers, reader => reader.Next());
            int turn = 0;
            foreach (Link link in mesh.Links())
            {
                ProvedStep[] proof = ReadProof(readers[turn], paths[turn], mesh.Request, link.State);
                yield return proof.Length == 0
                || (proof[^1].End == link.Saved.End && proof[^1].Next.SequenceEqual(link.Saved.Next))
                    ? (link, proof)
                    : throw link.Fault($"{paths[turn]} holds the proof of another step");
                turn = (turn + 1) % paths.Length;
            }
        }
        finally
        {
            Array.ForEach(readers, reader => reader.Dispose());
        }
    }

    private static ProvedStep[] ReadProof(RecordReader records, string path, Request request, BigFloat[] state)
    {
        try
        {
            using BinaryReader input = StepCodec.Open(records.Next() ?? throw new InvalidDataException());
            var proof = new ProvedStep[input.ReadCount()];
            for (int index = 0; index < proof.Length; index++)
            {
                ReadOnlySpan<BigFloat> start = index == 0 ? state : proof[index - 1].Next;
                proof[index] = input.ReadOwnStep(request.System, request.Options.Family, start).Step;
            }

            return proof;
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or FormatException)
        {
            throw new FaultyRunException($"{path} is damaged; delete it, and run its shard again");
        }
    }

    // Null if the file has no whole first record.
    private static ShardFile? Inspect(string path, string fingerprint, string folder)
    {
        using var records = new RecordReader(path);
        if (records.Next() is not { } head)
        {
            return null;
        }

        (string run, Shard shard) = Documents.Read(Encoding.UTF8.GetString(head), path, json =>
        {
            var read = new Shard(json.GetProperty("shard").GetInt32(), json.GetProperty("of").GetInt32());
            NumberCodec.Require(
                read.Number >= 1 && read.Number <= read.Count && read.Count <= Shard.MaxCount,
                "the shard's number"
            );
            return (json.Text("run"), read);
        });
        if (run != fingerprint)
        {
            throw new FaultyRunException(
                $"{path} belongs to another run, or to {folder} before it changed; delete it, or name another folder with --work"
            );
        }

        long steps = 0;
        while (records.Next() is not null)
        {
            steps++;
        }

        return new(path, shard, steps, records.Position);
    }

    private sealed record ShardFile(string Path, Shard Shard, long Steps, long Bytes);
}
