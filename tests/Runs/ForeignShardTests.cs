using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Proof.Stored;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs.Tests;

/// <summary>A run may arrive with a folder of shards. None of its proofs may count.</summary>
public class ForeignShardTests : Scratch
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ProofsThatCameWithAFalseRunAreProvedAgain(bool isSigned)
    {
        (string honest, _) = Save(Pendulum);
        string forged = Copy(honest);
        EditEverywhere(forged, "g=9.81", "g=9.8");
        string work = Directory.CreateDirectory(NewFolder()).FullName;
        Forge(honest, forged, work, isSigned ? ShardKey.FindOrMake(NewFolder()) : null);

        Assert.Contains(
            "step 1, ",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Merge(forged, work, new())).Message
        );
        Assert.Contains(
            "step 1, ",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Prove(forged, new(1, 1), work, new())).Message
        );
    }

    [Fact]
    public void OwnProofsOfAnotherProblemDoNotCount()
    {
        (string honest, _) = Save(Pendulum);
        string forged = Copy(honest);
        EditEverywhere(forged, "g=9.81", "g=9.8");
        string work = Directory.CreateDirectory(NewFolder()).FullName;
        Forge(honest, forged, work, ShardKey.FindOrMake(ShardKey.DefaultPath));

        Assert.Throws<FaultyRunException>(() => ShardFiles.Merge(forged, work, new()));
    }

    [Fact]
    public void ForeignShardsOfATrueRunCostOnlyTime()
    {
        (string folder, Certificate whole) = Save(Pendulum);
        string work = NewFolder();
        long foreign = ShardFiles.Prove(folder, new(1, 2), work, new() { KeyFile = NewFolder() }).Steps;
        ShardFiles.Prove(folder, new(2, 2), work, new());

        Verdict merged = ShardFiles.Merge(folder, work, new());
        Assert.Equal((Describe(whole), foreign), (Describe(merged.Certificate), merged.ForeignSteps));
        Assert.Equal(merged.Steps, ShardFiles.Merge(folder, work, new() { KeyFile = null }).ForeignSteps);
        Assert.Equal(foreign, ShardFiles.Prove(folder, new(1, 2), work, new()).Proved);
        Assert.Equal(0, ShardFiles.Merge(folder, work, new()).ForeignSteps);
    }

    [Fact]
    public void TasksThatStartTogetherGetOnePrivateKey()
    {
        string path = Path.Join(NewFolder(), "shard.key");
        string[] keys =
        [
            .. Enumerable
                .Range(0, 8)
                .AsParallel()
                .WithDegreeOfParallelism(8)
                .Select(_ => Convert.ToHexString(ShardKey.FindOrMake(path))),
        ];
        Assert.Single(keys.Distinct());
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)
        );

        File.WriteAllText(path, "notes");
        Assert.Contains(ShardKey.Variable, Assert.Throws<IOException>(() => ShardKey.FindOrMake(path)).Message);
        Assert.Equal("notes", File.ReadAllText(path));
    }

    // The true run's proofs, under the false run's fingerprint. Without a key they are in the first release's format.
    private static void Forge(string honest, string forged, string work, byte[] key)
    {
        var mesh = new SavedMesh(honest, null);
        using var writer = new RecordWriter(Path.Join(work, "shard-1-of-1.proofs"), 0);
        string head =
            $$"""{ "format": 1, "run": "{{new SavedMesh(forged, null).Fingerprint()}}", "shard": 1, "of": 1 }""";
        writer.Add(output => output.Write(System.Text.Encoding.UTF8.GetBytes(head)));
        using var reprover = new Reprover(mesh.Request, default);
        foreach ((Link link, ProvedStep[] proof) in reprover.Prove(mesh.Links()))
        {
            writer.Add(output =>
            {
                if (key is null)
                {
                    output.WriteSigned(1);
                    output.WriteStep(proof.Single(), []);
                }
                else
                {
                    new SignedProofs(key, mesh).Write(output, link, proof);
                }
            });
        }
    }
}
