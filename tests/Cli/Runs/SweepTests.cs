using System.Text.Json;
using Certode.Arbitrary;
using Certode.Studies.Sweeps;

namespace Certode.Cli.Tests.Runs;

public sealed class SweepTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string model;

    // x = a/(a - t): undefined for a = 0, and it blows up before the end for a = 0.5.
    public SweepTests() => model = workspace.Write("model.ode", "par a=1\nx'=x^2/a\ninit x=1\n@ total=0.75");

    private string Folder => workspace.PathOf("values");

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void EachValueIsARowThatIsProvedOrSaysWhyNot()
    {
        Outcome outcome = Sweep(
            "A=-0.5:0.5:1.7,7/3",
            "--json",
            "-",
            "--csv",
            workspace.PathOf("rows.csv"),
            "--report",
            workspace.PathOf("rows.html")
        );
        JsonElement[] rows = [.. outcome.Json.GetProperty("rows").EnumerateArray()];
        Assert.Equal(3, outcome.Code);
        Assert.Equal(
            ["-0.5 certified", "0 failed", "0.5 partial", "1 certified", "1.5 certified", "7/3 certified"],
            rows.Select(row => $"{row.GetProperty("value")} {row.GetProperty("status")}")
        );
        Assert.Contains("divisor may be zero", rows[1].GetProperty("reason").GetString());
        Assert.Contains("blow up", rows[2].GetProperty("reason").GetString());
        foreach (JsonElement row in rows.Where(row => row.GetProperty("points").GetArrayLength() > 0))
        {
            Rational a = Rational.Parse(row.GetProperty("value").GetString()),
                t = Rational.Parse(row.GetProperty("reached").GetString());
            JsonElement x = row.GetProperty("points")[0].GetProperty("state").GetProperty("x");
            Assert.True(
                Rational.Abs(a / (a - t) - Rational.Parse(x.GetProperty("mid").GetString()))
                    <= Rational.Parse(x.GetProperty("rad").GetString())
            );
        }

        string[] lines = File.ReadAllLines(workspace.PathOf("rows.csv"));
        Assert.Equal(("a,status,t,x,x_rad,reason", 7), (lines[0], lines.Length));
        Assert.StartsWith("0,failed,,,,", lines[2]);
        Assert.Contains("<b>4 of the 6 values</b>", File.ReadAllText(workspace.PathOf("rows.html")));
    }

    [Fact]
    public void ASecondCallDoesOnlyWhatIsMissing()
    {
        Assert.Equal(0, Sweep("a=1:1:3", "--save", Folder).Code);
        DateTime Written(string value) => Directory.GetFiles(Path.Join(Folder, value)).Max(File.GetLastWriteTimeUtc);
        DateTime first = Written("a=1");
        File.Delete(Path.Join(Folder, "a=2", "claim.json"));

        Assert.Contains("5 certified; 2 done before", Sweep("a=1:1:5", "--save", Folder, "--shard", "1/1").Output);
        Assert.Equal(first, Written("a=1"));
        Assert.Equal(Sweep("a=1:1:5", "--json", "-").Output, Sweep("a=1:1:5", "--save", Folder, "--json", "-").Output);
        Assert.Equal(0, Workspace.Run("verify", Path.Join(Folder, "a=2")).Code);
    }

    [Fact]
    public void TheMergeNeedsEveryShardOfTheSameSweep()
    {
        const string Values = "a=0:1:4";
        Assert.Equal(0, Sweep(Values, "--save", Folder, "--shard", "1/2").Code);
        Outcome early = Sweep(Values, "--save", Folder, "--merge");
        Assert.Equal(1, early.Code);
        Assert.Contains("a = 1, 3.", early.Error);

        Assert.Contains("belongs to another sweep", Sweep(Values, "--save", Folder, "--set", "x=0.5", "--merge").Error);
        Assert.Contains("belongs to another sweep", Sweep(Values, "--save", Folder, "--every", "0.25").Error);
        Assert.Equal(0, Sweep(Values, "--save", Folder, "--shard", "2/2").Code);
        Assert.Equal(
            Sweep(Values, "--csv", "-", "--threads", "1").Output,
            Sweep(Values, "--save", Folder, "--merge", "--csv", "-").Output
        );
    }

    [Theory]
    [InlineData("x=0:10:1", "did you mean 0:1:10?")]
    [InlineData("x=-10:5:1", "did you mean -10:1:5?")]
    [InlineData("x=0:0.5:1", null)]
    [InlineData("x=0:0.4:1", null)]
    public void ARangeInPythonsOrderGetsAWarning(string values, string warning)
    {
        string error = Sweep(values).Error;
        Assert.True(warning is null ? error == "" : error.Contains(warning), error);
    }

    [Fact]
    public void ThePageListsTheTimesOfTheRuns() =>
        Assert.Contains(
            "@ t0=0.25, total=0.125",
            Sweep("a=1,2", "--from", "0.25", "--to", "0.375", "--report", "-").Output
        );

    [Fact]
    public void AStoppedSweepSaysWhatIsMissing()
    {
        Outcome outcome = Workspace.Run(new CancellationToken(canceled: true), "sweep", model, "--vary", "x=1,2");
        Assert.Equal(3, outcome.Code);
        Assert.Contains("2 missing", outcome.Output);
    }

    [Theory]
    [InlineData("b=1:1:2", "no variable or parameter 'b'")]
    [InlineData("a=1:0:2", "does not lead")]
    [InlineData("a=2:1:1", "does not lead")]
    [InlineData("a=1:2", "not FROM:STEP:TO")]
    [InlineData("a=1:x:2", "'x' is not a number")]
    [InlineData("a=0:1e-30:1", "more than 100000 values")]
    [InlineData("1:1:2", "give NAME=")]
    [InlineData("a=1 --shard 1/2", "needs --save")]
    public void BadInputSaysWhy(string arguments, string cause)
    {
        Outcome outcome = Sweep(arguments.Split(' ')[0], arguments.Split(' ')[1..]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error);
    }

    private Outcome Sweep(string values, params string[] more) =>
        Workspace.Run(["sweep", model, "--vary", values, "--digits", "5", .. more]);
}
