using System.Security.Cryptography;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Runs.Format;
using Certode.Runs.Saving;

namespace Certode.Runs.Checking;

/// <summary>The steps that a saved run offers for its claim, with their starts checked against the problem.</summary>
internal sealed class SavedMesh
{
    public SavedMesh(string folder, int? threads)
    {
        Run = RunFolder.Open(folder, mend: false);
        Claim = Run.ReadClaim();
        try
        {
            Request = Run.RequestTo(Claim?.To ?? Run.ReadExtension() ?? Run.Request.To, threads);
        }
        catch (ArgumentException failure)
        {
            throw new FaultyRunException(
                $"{Run.PathOf(RunFolder.ClaimFile)} does not fit the settings: {failure.Message}"
            );
        }

        Parts = Claim?.Parts ?? [LastAttempt()];
        Heads = Array.ConvertAll(Parts, part =>
        {
            using var file = new StepFile(Run.PathOf(part.File), Request);
            return Run.Own(
                file.ReadHead()
                    ?? throw new FaultyRunException(
                        $"{Run.PathOf(part.File)} is missing, or its first record is damaged"
                    ),
                part.File
            );
        });
        Starts = Checking.Starts.Cover(Run, Heads);
    }

    public RunFolder Run { get; }

    /// <summary>Null for a run that has not finished. Its last attempt is then taken, as far as it goes.</summary>
    public RunClaim? Claim { get; }

    public Request Request { get; }

    public RunClaim.Part[] Parts { get; }

    public MarchHead[] Heads { get; }

    /// <summary>
    /// The initial balls of each part. Together they are proved to hold every initial value of the problem.
    /// </summary>
    public Ball[][] Starts { get; }

    public long Steps => Parts.Sum(part => (long)part.Steps);

    /// <summary>The steps of all parts, in order.</summary>
    public IEnumerable<Link> Links()
    {
        for (int index = 0; index < Parts.Length; index++)
        {
            string path = Run.PathOf(Parts[index].File);
            using var file = new StepFile(path, Request);
            file.ReadHead();
            (Rational time, BigFloat[] state) = (Request.From, Array.ConvertAll(Starts[index], ball => ball.Midpoint));
            while (file.Count < Parts[index].Steps)
            {
                SavedMove move = file.ReadMove()
                    ?? throw new FaultyRunException(
                        $"{path}, step {file.Count + 1}, after t = {time}: the record is missing, cut short or fails its checksum"
                    );
                var link = new Link(path, file.Count, time, move.State ?? state, move);
                yield return move.Step is not { } step || (step.Start == time && step.End != time)
                    ? link
                    : throw link.Fault($"it does not go on from t = {time}");
                (time, state) = (move.End, move.Step?.Next ?? state);
            }
        }
    }

    /// <summary>A checksum of all that the proofs of the steps depend on.</summary>
    public string Fingerprint() =>
        Documents.Hash(
            string.Join(
                '\n',
                Parts.Select(part =>
                {
                    using var file = new FileStream(
                        Run.PathOf(part.File),
                        FileMode.Open,
                        FileAccess.Read,
                        FileShare.ReadWrite
                    );
                    return FormattableString.Invariant(
                        $"{part.Steps} {Convert.ToHexStringLower(SHA256.HashData(file))}"
                    );
                })
            )
        );

    private RunClaim.Part LastAttempt()
    {
        MarchHead? last = Request.HasUncertainInputs
            ? null
            : Run.StepFiles.Select(MarchHead.Read).OfType<MarchHead>().MaxBy(head => head.Plan.Attempt);
        string name = Journal.AttemptFile(
            last?.Plan.Attempt
                ?? throw new FaultyRunException(
                    $"the run has not finished and claims nothing yet; go on with 'certode resume {Run.Folder}'"
                )
        );
        using var records = new RecordReader(Run.PathOf(name));
        int steps = -1;
        while (records.Next() is not null)
        {
            steps++;
        }

        return new(name, steps);
    }
}
