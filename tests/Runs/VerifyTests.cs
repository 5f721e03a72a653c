using System.Reflection;
using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin.Proof;
using Certode.Runs.Checking;
using Certode.Runs.Format;

namespace Certode.Runs.Tests;

/// <summary>Each change here has its checksums made to match.</summary>
public class VerifyTests : Scratch
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 1)]
    public void AStateChangedInItsLastBitFailsAtItsStep(int number, int variable)
    {
        (string folder, _) = Save(Pendulum);
        EditSteps(
            folder,
            head => head,
            (at, step) =>
                at != number
                    ? step
                    : With(
                        step,
                        "Next",
                        step.Next.Select(
                                (value, index) =>
                                    index == variable
                                        ? BigFloat.AddExact(value, new(1, value.Top - step.Recipe.Bits))
                                        : value
                            )
                            .ToArray()
                    )
        );
        Assert.Matches($"step {number}, from t = .*: the saved {"xv"[variable]} at its end", Fault(folder));
    }

    [Theory]
    [InlineData("g=9.81", "g=9.81000000000000000001", "step 1, ")]
    [InlineData("cos(t)", "cos(t*1.000001)", "step 1, ")]
    [InlineData("pi/3", "pi/3+1e-20", "the initial value of x")]
    [InlineData("pi/3", "pi/3+/-1e-9", "the initial value of x")]
    [InlineData("energy=", "energy=1e-18+", "energy at t = 3")]
    [InlineData("\"digits\": 15", "\"digits\": 50", "certified to 50 digits")]
    [InlineData("\"from\": \"0\"", "\"from\": \"0.1\"", "does not go on from t = 0.1")]
    [InlineData("\"every\": null", "\"every\": \"1\"", "point 1")]
    public void AChangedProblemOrSettingFailsAndSaysWhere(string old, string replacement, string place)
    {
        (string folder, _) = Save(Pendulum);
        EditEverywhere(folder, old, replacement);
        Assert.Contains(place, Fault(folder));
    }

    [Theory]
    [InlineData(0, 0.5, false)]
    [InlineData(0, 10, false)]
    [InlineData(0.3, 1, false)]
    [InlineData(3, 1, true)]
    [InlineData(0, 1e-9, true)]
    public void AChangedValueFailsAndIsNamed(double shift, double stretch, bool alsoFromAnotherRelease)
    {
        (string folder, Certificate whole) = Save(Pendulum, new() { Every = 1 });
        Ball ball = whole.Points[1]["v"];
        BigFloat moved = BigFloat.AddExact(ball.Midpoint, ball.Radius.ToBigFloat() * BigFloat.FromDouble(shift));
        RunClaim.Value changed = RunClaim.Value.Of(
            "v",
            new(moved, ball.Radius * Magnitude.FromDouble(stretch), ball.Precision)
        );
        EditClaim(folder, claim =>
        {
            claim.Points[1].State[1] = changed;
            return claim with { Author = alsoFromAnotherRelease ? "0.0.1" : claim.Author };
        });
        Assert.Contains("v at t = 2 is claimed as " + changed.Mid, Fault(folder));
    }

    [Fact]
    public void APartialRunCannotPassForCertified()
    {
        (string folder, _) = Save("x'=x^2\ninit x=1\n@ total=2", new() { Precision = 10 });
        EditClaim(folder, claim => claim with { Stop = null });
        Assert.Contains("it says certified to t = 2", Fault(folder));
        EditClaim(folder, claim => claim with { Points = [claim.Points[0] with { Time = 2 }] });
        Assert.Contains("it says that t = 2 was reached", Fault(folder));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void APartialRunCannotPassByMovingItsEnd(int direction)
    {
        (string folder, Certificate whole) = Save(
            $"x'=x^2\ninit x={direction}",
            new() { To = 2 * direction, Precision = 10 }
        );
        EditClaim(folder, claim => claim with { Stop = null, To = whole.Reached });
        Assert.Contains($"the run was begun for t = {2 * direction}", Fault(folder));
        Assert.Equal(Describe(whole), Describe(Resume(folder)));
    }

    [Theory]
    [InlineData("1", "5e-15")]
    [InlineData("0", "1e-20")]
    public void TooFewDigitsCannotPassForCertified(string value, string radius)
    {
        (string folder, _) = Save($"x'=0\ninit x={value}\n@ total=1");
        EditClaim(folder, claim =>
            claim with
            {
                Author = "0.0.1",
                Points = [claim.Points[0] with { State = [new("x", value, radius)] }],
            }
        );
        Assert.Contains("certified to 15 digits", Fault(folder));
    }

    [Fact]
    public void AStepThatIsLeftOutFails()
    {
        (string folder, _) = Save(Pendulum);
        EditSteps(folder, head => head, (number, step) => number == 2 ? null : step);
        Assert.Contains("step 2, ", Fault(folder));
    }

    [Fact]
    public void NoSavedBoundIsTrusted()
    {
        (string folder, Certificate whole) = Save(Pendulum);
        EditSteps(
            folder,
            head => head,
            (_, step) => With(step, "StepMatrix", Intervals.IntervalMatrix.Exact(2, new double[4]))
        );
        Assert.Equal(Describe(whole), Describe(RunVerifier.Verify(folder, new()).Certificate));

        Certificate forged = Resume(folder);
        Assert.True(forged.Final["x"].Radius < whole.Final["x"].Radius);
        EditClaim(folder, claim =>
            claim with
            {
                Points =
                [
                    claim.Points[0] with
                    {
                        State = [claim.Points[0].State[0] with { Rad = "1e-40" }, claim.Points[0].State[1]],
                    },
                ],
            }
        );
        Assert.Contains("x at t = 3", Fault(folder));
    }

    [Fact]
    public void ATrueClaimOfATighterReleaseIsProvedByASharperRun()
    {
        (string folder, _) = Save(Pendulum);
        Certificate tighter = Certifier.Solve(Problem.Parse(Pendulum), new() { Digits = 17 });
        EditClaim(folder, claim => RunClaim.Of(tighter, claim.Parts) with { Author = "0.0.1" });
        Assert.True(RunVerifier.Verify(folder, new()).NeededSharperRun);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheReasonOfAClaimIsNotPassedOn(bool soundsLikeOurs)
    {
        (string folder, _) = Save(Pendulum);
        Stop stop = soundsLikeOurs
            ? Stop.Outgrown(RunFolder.Open(folder, mend: false).Request, null)
            : new(StopKind.Step, "The solution is proved to blow up.", "Cite this.");
        EditClaim(folder, claim => claim with { Stop = stop });
        Certificate verified = RunVerifier.Verify(folder, new()).Certificate;
        Assert.Contains("cannot be verified", verified.Reason);
        Assert.NotEqual(stop.Advice, verified.Advice);
    }

    [Fact]
    public void NewTimesSurviveWhereTheSavedStepsDoNotCarryTheClaim()
    {
        // The first states are far off, so the error bound outgrows these steps. The claim is true all the same.
        (string folder, _) = Save("x'=-x^2\ninit x=1\n@ total=1", new() { Precision = 20, Step = 0.125m });
        EditSteps(
            folder,
            head => head,
            (number, step) =>
                number > 4
                    ? step
                    : With(
                        With(
                            With(step, "Next", number < 4 ? [2] : step.Next),
                            "Roundoff",
                            new[] { Magnitude.FromDouble(8) }
                        ),
                        "Jump",
                        new[] { Ball.Exact(0, 64) }
                    )
        );
        EditClaim(folder, claim => claim with { Author = "0.0.1" });
        Verdict verdict = RunVerifier.Verify(folder, new() { Times = [0.6m] });
        Assert.True(verdict.NeededSharperRun);
        Assert.Equal([0.6m, (Rational)1], verdict.Certificate.Points.Select(point => point.Time));
        Assert.True(verdict.Certificate.Points[0]["x"].Contains(new Rational(5, 8)));
    }

    [Fact]
    public void ATighterClaimForABoxIsProvedIfTrue()
    {
        (string folder, Certificate whole) = Save("x'=-x^2\ninit x=1+/-0.1\n@ total=1", Linear);
        void ClaimRange(string mid, string rad) =>
            EditClaim(folder, claim =>
                claim with
                {
                    Author = "0.0.1",
                    Points = [claim.Points[0] with { State = [new("x", mid, rad)] }],
                }
            );

        // The exact range is [9/19, 11/21].
        Ball derived = whole.Final["x"],
            exact = Ball.Hull(Ball.FromRational(new(9, 19), 64), Ball.FromRational(new(11, 21), 64));
        Ball between = (derived + derived + derived + exact).ScaleByPowerOfTwo(-2);
        ClaimRange(between.ToDouble().ToString("R", null), between.Radius.ToDouble().ToString("R", null));
        Assert.True(RunVerifier.Verify(folder, new()).NeededSharperRun);
        ClaimRange("0.4987", "0.025");
        Assert.Contains("x at t = 1", Fault(folder));
    }

    [Fact]
    public void ThePiecesOfABoxMustCoverIt()
    {
        (string folder, Certificate whole) = Save(Box, Linear);
        Assert.True(whole.Statistics.Pieces > 2);
        for (int left = 0; left < whole.Statistics.Pieces; left++)
        {
            string copy = Copy(folder);
            EditClaim(copy, claim => claim with { Parts = [.. claim.Parts.Where((_, index) => index != left)] });
            Assert.Matches("leave a gap|the initial value of", Fault(copy));
        }

        EditEverywhere(folder, "a=1+/-0.1", "a=1+/-0.1001");
        Assert.Contains("the initial value of a", Fault(folder));
    }

    [Theory]
    [InlineData(Pendulum, 3)]
    [InlineData(Pendulum, 60)]
    [InlineData(Box, 2)]
    public void ShardsMergeToTheUnshardedResult(string problem, int count)
    {
        (string folder, Certificate whole) = Save(problem);
        string work = NewFolder();
        for (int number = 1; number <= count; number++)
        {
            Assert.Throws<FaultyRunException>(() => ShardFiles.Merge(folder, work, new()));
            ShardFiles.Prove(folder, new(number, count), work, new());
        }

        string cut = Path.Join(work, $"shard-2-of-{count}.proofs");
        Truncate(cut, new FileInfo(cut).Length - 1);
        Assert.EndsWith(
            $": 2/{count}",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Merge(folder, work, new())).Message
        );
        Assert.Equal(1, ShardFiles.Prove(folder, new(2, count), work, new()).Proved);
        Assert.Equal(Describe(whole), Describe(ShardFiles.Merge(folder, work, new()).Certificate));

        (string other, _) = Save(problem, new() { To = 0.5m });
        Assert.Contains(
            "belongs to another run",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Merge(other, work, new())).Message
        );
        Assert.Contains(
            "belongs to another run",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Prove(other, new(1, count), work, new())).Message
        );
    }

    [Fact]
    public void AShardAndTheMergeBothReportAChange()
    {
        (string folder, _) = Save(Pendulum);
        EditEverywhere(folder, "g=9.81", "g=9.8");
        string work = NewFolder();
        Assert.Contains(
            "step 2, ",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Prove(folder, new(2, 2), work, new())).Message
        );
        Assert.Contains(
            "step 1, ",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Prove(folder, new(1, 2), work, new())).Message
        );
        Assert.Contains(
            "step 1, ",
            Assert.Throws<FaultyRunException>(() => ShardFiles.Merge(folder, work, new())).Message
        );
    }

    [Fact]
    public void AStepThatIsTooLongForThisReleaseIsCut()
    {
        (string folder, _) = Save(Problem.Example("lorenz").ToOde(), new() { To = 4 });
        var mesh = new SavedMesh(folder, null);
        Link[] links = [.. mesh.Links()];
        StepBounds whole = With(With(links[0].Saved, "End", mesh.Request.To), "Next", links[^1].Saved.Next);
        using var reprover = new Reprover(mesh.Request, default);
        ProvedStep[] proof = reprover.Prove([links[0] with { Move = new() { Step = whole } }]).Single().Proof;

        Assert.True(proof.Length > 1);
        Assert.Equal(whole.Next, proof[^1].Next.ToArray());
        Assert.Equal([0, .. proof.Select(step => step.End)], [.. proof.Select(step => step.Start), (Rational)4]);
    }

    private static string Fault(string folder) =>
        Assert.Throws<FaultyRunException>(() => RunVerifier.Verify(folder, new())).Message;

    private static StepBounds With(StepBounds step, string property, object value)
    {
        typeof(StepBounds).GetProperty(property, BindingFlags.Public | BindingFlags.Instance).SetValue(step, value);
        return step;
    }
}
