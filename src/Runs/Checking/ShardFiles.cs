using System.Text;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Adjoint.Search.Marching;
using Certode.Runs.Format;

namespace Certode.Runs.Checking;

/// <summary>
/// Proves a share of a run's steps into a file, and merges such files. A merge takes only the proofs that this user
/// signed.
/// </summary>
internal static class ShardFiles
{
    private const string Extension = ".proofs";

    /// <summary>Proves the steps of a shard that its file does not hold yet.</summary>
    /// <returns>The steps that it holds, and how many of them were proved now.</returns>
    /// <exception cref="FaultyRunException">
    /// One of them shows a change. The file is finished first, so that the merge says the same.
    /// </exception>
    public static (long Steps, long Proved) Prove(string folder, Shard shard, string work, RunOptions options)
    {
        var mesh = new SavedMesh(folder, options.Threads);
        var signed = new SignedProofs(ShardKey.FindOrMake(options.KeyFile), mesh);
        IEnumerable<Link> links = mesh.Links().Where((_, index) => shard.Holds(index));
        string fingerprint = mesh.Fingerprint(),
            path = Path.Join(work, FormattableString.Invariant($"shard-{shard.Number}-of-{shard.Count}{Extension}"));
        Disk.CreateFolder(work);
        using IDisposable writing = Disk.Lock(path + ".lock", path);
        (long done, long bytes) =
            File.Exists(path) && Inspect(path, fingerprint, folder)?.Shard == shard
                ? OwnStart(path, links, signed)
                : (0, 0);
        if (bytes == 0)
        {
            // What is not ours may be a link to some other file.
            File.Delete(path);
        }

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
        long steps = StepsOf(shard, mesh),
            count = done;
        foreach ((Link link, ProvedStep[] proof) in reprover.Prove(links.Skip((int)done)))
        {
            writer.Add(output => signed.Write(output, link, proof));
            progress.Report(link.Move.End, (double)++count / steps);
        }

        writer.Flush(toDisk: true);
        using var records = new RecordReader(path);
        records.Next();
        foreach (Link link in links)
        {
            ProvedStep[] proof = signed.Read(records.Next() ?? ArraySegment<byte>.Empty, link)
                ?? throw new FaultyRunException($"{path} is damaged; delete it, and run its shard again");
            if (link.FaultIn(proof, mesh.Request) is { } fault)
            {
                throw fault;
            }
        }

        return (steps, steps - done);
    }

    /// <summary>
    /// As <see cref="RunVerifier.Verify"/>, with the proofs that this user's shards have left. All others are proved
    /// again.
    /// </summary>
    /// <exception cref="FaultyRunException">
    /// A shard is missing, unfinished or of another run; or the run is at fault.
    /// </exception>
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

        SignedProofs? signed = ShardKey.Find(options.KeyFile) is { } key ? new(key, mesh) : null;
        using var reprover = new Reprover(mesh.Request, options.Cancellation);
        Verdict verdict = RunVerifier.Judge(
            mesh,
            reprover.Complete(Interleave(mesh, Array.ConvertAll(split, file => file!.Path), signed)),
            options
        );
        return verdict with { ForeignSteps = reprover.Proved };
    }

    private static long StepsOf(Shard shard, SavedMesh mesh) => (mesh.Steps + shard.Count - shard.Number) / shard.Count;

    private static IEnumerable<(Link, ProvedStep[]?)> Interleave(SavedMesh mesh, string[] paths, SignedProofs? signed)
    {
        RecordReader[] readers = Array.ConvertAll(paths, path => new RecordReader(path));
        try
        {
            Array.ForEach(readers, reader => reader.Next());
            int turn = 0;
            foreach (Link link in mesh.Links())
            {
                yield return (link, signed?.Read(readers[turn].Next() ?? ArraySegment<byte>.Empty, link));
                turn = (turn + 1) % paths.Length;
            }
        }
        finally
        {
            Array.ForEach(readers, reader => reader.Dispose());
        }
    }

    // The proofs at the start of a file that are this user's own, and where they end.
    private static (long Steps, long Bytes) OwnStart(string path, IEnumerable<Link> links, SignedProofs signed)
    {
        using var records = new RecordReader(path);
        records.Next();
        (long Steps, long Bytes) own = (0, 0);
        foreach (Link link in links)
        {
            if (records.Next() is not { } record || !signed.IsOwn(record, link))
            {
                break;
            }

            own = (own.Steps + 1, records.Position);
        }

        return own;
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

        return new(path, shard, steps);
    }

    private sealed record ShardFile(string Path, Shard Shard, long Steps);
}
