using Certode.Adjoint;
using Certode.Adjoint.Proof.Stored;
using Certode.Arbitrary;
using Certode.Runs.Checking;
using Certode.Runs.Format;
using Certode.Runs.Saving;

namespace Certode.Runs.Tests;

/// <summary>Saved runs with switches, resets and events, which have format 2.</summary>
public class SwitchedRunTests : Scratch
{
    private const string Neuron =
        "par drive=2\nx'=drive-x+heav(t-1)\ny'=max(0,y)-y+abs(x-0.5)\nglobal 1 x-1 {x=0}\nglobal 1 t-2 {drive=3;x=x/2}\nglobal 0 t {x=0.1}\n@ total=3";

    public static TheoryData<string, string, string> Cases =>
        new()
        {
            { Neuron, "x>0.75", null },
            { Neuron, "x>0.75", "y>0.4" },
            { "x'=v\nv'=-2\ninit x=1+/-0.01\nglobal -1 x {v=-0.8*v}\n@ total=2", null, null },
            { "x'=max(0,y)+abs(z)\ny'=2*(t-1)\nz'=y\ninit y=1\n@ total=2", null, null },
            { "x'=sign(sin(pi*t))\n@ total=2", null, null },
            { "u'=heav(t-1)-u\nx'=u-x\nw'=-w\ny'=x^0.7+w^1.5\n@ total=2", null, null },
            { "x'=cos(t)\ny'=max(x,0)^1.5\n@ total=4", null, null },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void ARunReopensVerifiesAndResumesToTheSameCertificate(string problem, string condition, string until)
    {
        (string folder, Certificate saved) = Save(
            problem,
            new()
            {
                Events = condition is null ? [] : [condition],
                Until = until,
                Digits = 8,
            }
        );
        Assert.True(saved.IsCertified, saved.Reason);
        Assert.Contains("\"format\": 2", File.ReadAllText(Path.Join(folder, RunFolder.RunFile)));
        Assert.Equal(WithEvents(saved), WithEvents(Resume(folder)));
        Assert.Equal(WithEvents(saved), WithEvents(RunVerifier.Verify(folder, new()).Certificate));

        var signing = new RunOptions { KeyFile = NewFolder() };
        string work = NewFolder();
        ShardFiles.Prove(folder, new(1, 2), work, signing);
        ShardFiles.Prove(folder, new(2, 2), work, signing);
        Assert.Equal(WithEvents(saved), WithEvents(ShardFiles.Merge(folder, work, signing).Certificate));

        File.Delete(Path.Join(folder, RunFolder.ClaimFile));
        Truncate(StepsOf(folder), new FileInfo(StepsOf(folder)).Length * 2 / 3);
        Assert.Equal(WithEvents(saved), WithEvents(Resume(folder)));
    }

    [Fact]
    public void AnExtensionFindsTheLaterEvents()
    {
        (string folder, Certificate saved) = Save(Neuron, new() { Events = ["x>0.75"] });
        Certificate longer = SavedRuns.Resume(folder, 4, new());
        Assert.True(longer.IsCertified && longer.Events.Count > saved.Events.Count);
        Assert.Equal(WithEvents(longer), WithEvents(RunVerifier.Verify(folder, new()).Certificate));
    }

    [Fact]
    public void AClaimWithOtherEventsIsRefused()
    {
        (string folder, _) = Save(Neuron, new() { Events = ["x>0.75"] });
        string fewer = Copy(folder);
        EditClaim(fewer, claim => claim with { Events = claim.Events[1..] });
        EditClaim(folder, claim => claim with { Events = [claim.Events[1], .. claim.Events[1..]] });
        Assert.Contains("events", Assert.Throws<FaultyRunException>(() => RunVerifier.Verify(fewer, new())).Message);
        Assert.Contains("event 1", Assert.Throws<FaultyRunException>(() => RunVerifier.Verify(folder, new())).Message);
    }

    [Fact]
    public void AClaimThatEndsEarlyWithoutItsEventIsRefused()
    {
        (string folder, _) = Save("x'=y\ny'=-x\ninit y=1\n@ total=2", new() { Until = "x>1", Precision = 8 });
        EditClaim(folder, claim => claim with { Stop = null });
        Assert.Throws<FaultyRunException>(() => RunVerifier.Verify(folder, new()));
    }

    [Theory]
    [InlineData("x>0.5")]
    [InlineData("t>1.5")]
    [InlineData("t>=1.5")]
    [InlineData("x>9")]
    public void ARunOfOtherModesIsSolvedAgainUpToItsEvent(string until)
    {
        (string folder, Certificate saved) = Save("x'=heav(t-1)*(2-x)\n@ total=2", new() { Until = until, Digits = 8 });
        AddAnAnswerToEachStep(folder);
        EditClaim(folder, claim => claim with { Author = "0.0.1" });
        Verdict verdict = RunVerifier.Verify(folder, new());
        Assert.True(verdict.NeededSharperRun && verdict.Certificate.IsCertified);
        Assert.Equal(saved.Events.Count, verdict.Certificate.Events.Count);
        Assert.All(saved.Events.Zip(verdict.Certificate.Events), pair =>
            Assert.True(pair.First.Time.Overlaps(pair.Second.Time))
        );

        EditClaim(folder, claim =>
            claim with
            {
                Events = [.. claim.Events.Select(found => found with { Time = found.Time with { Mid = "1.2" } })],
            }
        );
        Assert.Equal(
            saved.Events.Count > 0,
            Record.Exception(() => RunVerifier.Verify(folder, new())) is FaultyRunException
        );
    }

    // Saved by the release that brought format 2. Never write it again.
    [Fact]
    public void ARunOfFormat2OpensAndVerifies()
    {
        string folder = Copy(Path.Join(AppContext.BaseDirectory, "Format2", "neuron"));
        RunClaim claim = RunFolder.Open(folder, mend: false).ReadClaim();
        foreach (Certificate certificate in new[] { Resume(folder), RunVerifier.Verify(folder, new()).Certificate })
        {
            Assert.True(certificate.IsCertified);
            Assert.True(certificate.Final["x"].Overlaps(claim.Points[^1].State[0].ToBall()));
            Assert.Equal(claim.Events.Length, certificate.Events.Count);
            Assert.True(certificate.Events[^1].Time.Overlaps(claim.Events[^1].Time.ToBall()));
        }
    }

    // The steps keep their equations, but are no longer of the modes that this release derives.
    private static void AddAnAnswerToEachStep(string folder)
    {
        string path = StepsOf(folder);
        using (var records = new RecordReader(path))
        using (var writer = new RecordWriter(path + ".new", 0))
        {
            for (int count = 0; records.Next() is { } record; count++)
            {
                using BinaryReader input = StepCodec.Open(record);
                bool isStep = count > 0 && input.ReadSigned(0, 1, "") == 0;
                writer.Add(output =>
                {
                    if (isStep)
                    {
                        output.WriteSigned(0);
                        output.WriteSigned(input.ReadSigned(0, 0, "the loosened kinks"));
                        int answers = (int)input.ReadSigned(0, 9, "the answers");
                        output.WriteSigned(answers + 1);
                        output.WriteAll(
                            [.. input.ReadAll(answers, NumberCodec.ReadRational), 0],
                            NumberCodec.WriteRational
                        );
                    }

                    output.Write(record[(isStep ? (int)input.BaseStream.Position : 0)..]);
                });
            }
        }

        File.Move(path + ".new", path, overwrite: true);
    }

    private static string WithEvents(Certificate certificate) =>
        Describe(certificate) + string.Concat(certificate.Events.Select(found => $"\n{found.Condition} {found.Time}"));
}
