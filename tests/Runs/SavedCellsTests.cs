using Certode.Adjoint;
using Certode.Adjoint.Search.Sets;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs.Tests;

/// <summary>Saved runs whose claim rests on polynomial sets.</summary>
public class SavedCellsTests : Scratch
{
    // The linear method fails on the whole of this box, and one polynomial does not hold it either.
    private const string Wide = "y'=y*(1-y)\naux twice=2*y\ninit y=0.5+/-0.499\n@ total=4";

    [Theory]
    [InlineData(Wide)]
    [InlineData(Box)]
    [InlineData("y'=y^2\ninit y=1+/-0.25\n@ total=2")]
    public void SetsAreReopenedAndVerifiedAsTheyWereSolved(string problem)
    {
        (string folder, Certificate saved) = Save(problem, new() { Every = 0.5m });
        Assert.True(saved.Statistics.SetDegree > 0);
        Assert.Equal(Describe(saved), Describe(Resume(folder)));
        Verdict verdict = RunVerifier.Verify(folder, new() { Times = [0.125m] });
        Assert.False(verdict.NeededSharperRun);
        Assert.Equal(saved.Final.State[0].ToString(), verdict.Certificate.Final.State[0].ToString());
        Assert.Equal(saved.At(0.125m).State[0].ToString(), verdict.Certificate.Points[0].State[0].ToString());
    }

    [Fact]
    public void AClaimThatItsCellsDoNotProveIsRefused()
    {
        (string folder, Certificate saved) = Save(Wide);
        Assert.True(saved.Statistics.Pieces > 1);
        string Fault(Func<RunClaim, RunClaim> change)
        {
            string copy = Copy(folder);
            EditClaim(copy, change);
            return Assert.Throws<FaultyRunException>(() => RunVerifier.Verify(copy, new())).Message;
        }

        RunClaim Narrowed(RunClaim claim) =>
            claim with
            {
                Points = [claim.Points[0] with { State = [new("y", "0.53", "0.47")] }],
            };
        Assert.Contains("y at t = 4", Fault(Narrowed));
        Assert.Contains("y at t = 4", Fault(claim => Narrowed(claim) with { Author = "0.0.1" }));
        Assert.Contains("do not hold every choice", Fault(claim => claim with { Cells = claim.Cells[1..] }));
        Assert.Contains("do not come so far", Fault(claim => claim with { Cells = [CellPlan.Whole(1, 1)] }));
        Assert.Contains("too high a degree", Fault(claim => claim with { Cells = [CellPlan.Whole(1, 1000)] }));
        Assert.Contains("steps of", Fault(claim => claim with { Cells = [] }));
    }
}
