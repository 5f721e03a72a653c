using Certode.Adjoint;
using Certode.Equations;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs.Tests;

/// <summary>
/// The runs in Format1 were saved by the first release. Never write them again: every later release must pass these
/// tests as they are.
/// </summary>
public class FixtureTests : Scratch
{
    [Theory]
    [InlineData("pendulum")]
    [InlineData("falling")]
    [InlineData("box")]
    public void ARunOfFormat1OpensAndVerifies(string name)
    {
        string folder = Copy(Path.Join(AppContext.BaseDirectory, "Format1", name));
        RunClaim claim = RunFolder.Open(folder, mend: false).ReadClaim();
        foreach (Certificate certificate in new[] { Resume(folder), RunVerifier.Verify(folder, new()).Certificate })
        {
            Assert.True(certificate.IsCertified);
            Assert.Equal(claim.Points.Select(point => point.Time), certificate.Points.Select(point => point.Time));
            Assert.True(certificate.Final["x"].Overlaps(claim.Points[^1].State[0].ToBall()));
        }
    }

    [Theory]
    [InlineData("pendulum")]
    [InlineData("falling")]
    public void AnUnfinishedRunOfFormat1KeepsItsStepsAndGoesOn(string name)
    {
        string folder = Copy(Path.Join(AppContext.BaseDirectory, "Format1", name));
        File.Delete(Path.Join(folder, RunFolder.ClaimFile));
        byte[] half = File.ReadAllBytes(StepsOf(folder))[..(int)(new FileInfo(StepsOf(folder)).Length / 2)];
        File.WriteAllBytes(StepsOf(folder), half);

        Certificate resumed = Resume(folder);
        Problem problem = Problem.FromFile(Path.Join(folder, RunFolder.ProblemFile));
        Assert.True(resumed.IsCertified);
        Assert.True(resumed.Final["x"].Contains(Certifier.Solve(problem, new() { Digits = 60 }).Final["x"]));
        Assert.Equal(half[..(half.Length / 2)], File.ReadAllBytes(StepsOf(folder))[..(half.Length / 2)]);
        Assert.True(RunVerifier.Verify(folder, new()).Certificate.IsCertified);
    }
}
