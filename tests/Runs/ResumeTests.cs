using System.Reflection;
using System.Text.Json;
using Certode.Adjoint;
using Certode.Adjoint.Search.Planning;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Proof;
using Certode.Runs.Checking;
using Certode.Runs.Format;
using Certode.Runs.Saving;

namespace Certode.Runs.Tests;

public class ResumeTests : Scratch
{
    private static readonly Dictionary<string, (string Problem, SolveOptions Options)> Runs = new()
    {
        ["reported times"] = (Pendulum, new() { Every = new(1, 3) }),
        ["several attempts"] = (Problem.Example("lorenz").ToOde(), new() { To = 45, Digits = 3 }),
        ["backward dG"] = (
            Pendulum,
            new()
            {
                To = -1,
                Precision = 20,
                Family = MethodFamily.Discontinuous,
                Step = new(1, 20),
                Degree = 4,
            }
        ),
        ["blow-up"] = ("x'=x^2\ninit x=1\n@ total=2", new() { Digits = 3 }),
        ["box"] = (Box, Linear with { Threads = 1 }),
    };

    public static TheoryData<string> Names => [.. Runs.Keys];

    // A kill leaves no claim, the earlier files of steps, and the start of one more.
    [Theory]
    [MemberData(nameof(Names))]
    public void ARunKilledAtAnyPointResumesToTheSameCertificate(string name)
    {
        (string text, SolveOptions options) = Runs[name];
        string folder = NewFolder(),
            all = null;
        Certificate whole = SavedRuns.Solve(
            folder,
            Problem.Parse(text),
            options,
            new Listener(_ => all = Copy(folder)),
            default
        );
        Assert.Equal(Describe(Certifier.Solve(Problem.Parse(text), options)), Describe(whole));
        Assert.Equal(Describe(whole), Describe(Resume(folder)));

        // That the solution seems to blow up is the run's own word, which verify does not repeat.
        Certificate verified = RunVerifier.Verify(folder, new()).Certificate;
        string expected =
            name == "blow-up"
                ? Describe(whole)
                    .Replace(
                        whole.Reason,
                        "The saved run claims nothing beyond this time. Its reason for that cannot be verified."
                    )
                : Describe(whole);
        Assert.Equal(expected, Describe(verified));
        Array.ForEach(Directory.GetFiles(folder, "*.steps"), path =>
            File.Copy(path, Path.Join(all, Path.GetFileName(path)), overwrite: true)
        );

        var random = new Random(7);
        for (int kill = 0; kill < 10; kill++)
        {
            string killed = Copy(all);
            string[] files = [.. Directory.GetFiles(killed, "*.steps").Order()];
            int last = random.Next(files.Length);
            Array.ForEach(files[(last + 1)..], File.Delete);
            Truncate(files[last], random.NextInt64(new FileInfo(files[last]).Length + 1));
            Assert.Equal(Describe(whole), Describe(Resume(killed)));
            Assert.Equal(
                File.ReadAllText(Path.Join(folder, RunFolder.ClaimFile)),
                File.ReadAllText(Path.Join(killed, RunFolder.ClaimFile))
            );
        }
    }

    [Theory]
    [InlineData("*.steps", 60)]
    [InlineData("claim.json", 8)]
    [InlineData("run.json", 8)]
    [InlineData("problem.ode", 8)]
    public void AFileCutAtAnyLengthComesBackTheSame(string pattern, int cuts)
    {
        (string folder, Certificate whole) = Save(Pendulum);
        string name = Path.GetFileName(Directory.GetFiles(folder, pattern).Single());
        byte[] bytes = File.ReadAllBytes(Path.Join(folder, name));
        var random = new Random(11);
        foreach (
            int length in Enumerable
                .Range(0, cuts)
                .Select(_ => random.Next(bytes.Length))
                .Concat([0, 3, bytes.Length - 1])
        )
        {
            Truncate(Path.Join(folder, name), length);
            Assert.Equal(Describe(whole), Describe(Resume(folder)));
            Assert.Equal(bytes, File.ReadAllBytes(Path.Join(folder, name)));
        }
    }

    [Fact]
    public void DamagedBytesAreNeverUsed()
    {
        (string folder, Certificate whole) = Save(Pendulum);
        byte[] bytes = File.ReadAllBytes(StepsOf(folder));
        var random = new Random(13);
        for (int trial = 0; trial < 30; trial++)
        {
            byte[] damaged = [.. bytes];
            damaged[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            File.WriteAllBytes(StepsOf(folder), damaged);
            Assert.Throws<FaultyRunException>(() => RunVerifier.Verify(folder, new()));
            Assert.Equal(Describe(whole), Describe(Resume(folder)));
        }
    }

    [Theory]
    [InlineData("several attempts")]
    [InlineData("box")]
    public void ARunThatIsStoppedAgainAndAgainStillEnds(string name)
    {
        (string text, SolveOptions options) = Runs[name];
        string folder = NewFolder();
        Certificate last = SavedRuns.Solve(folder, Problem.Parse(text), options, null, new(canceled: true));
        Assert.Contains("certode resume", last.Advice);
        int stops = 0;
        for (; !last.IsCertified; stops++)
        {
            using var source = new CancellationTokenSource();
            int allowed = 2 << stops;
            var listener = new Listener(_ =>
            {
                if (--allowed < 0)
                {
                    source.Cancel();
                }
            });
            last = SavedRuns.Resume(folder, null, new() { Cancellation = source.Token, Progress = listener });
        }

        Assert.True(stops > 2);
        Assert.Equal(Describe(Certifier.Solve(Problem.Parse(text), options)), Describe(last));
    }

    [Fact]
    public void ARunGoesOnWithItsOwnPlanAndStart()
    {
        (string folder, Certificate whole) = Save(Pendulum, new() { Precision = 30 });
        File.Delete(Path.Join(folder, RunFolder.ClaimFile));
        EditSteps(
            folder,
            head => head with { Plan = head.Plan with { Bits = 150 } },
            (number, step) => number <= 3 ? step : null
        );
        byte[] kept = File.ReadAllBytes(StepsOf(folder));

        Certificate resumed = Resume(folder);
        Assert.Equal(45, resumed.Statistics.MaxPrecision);
        Assert.Equal(kept, File.ReadAllBytes(StepsOf(folder))[..kept.Length]);
        Assert.True(resumed.Final["x"].Overlaps(whole.Final["x"]));
    }

    [Fact]
    public void EveryMemberOfAPlanIsSaved()
    {
        var plan = new MarchPlan(90, [Magnitude.FromDouble(0.3, -5000)]);
        foreach (
            PropertyInfo property in typeof(MarchPlan)
                .GetProperties()
                .Where(property => property.CanWrite && property.Name is not ("Bits" or "Floors"))
        )
        {
            Type type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.SetValue(
                plan,
                type == typeof(Staircase)
                    ? new Staircase([0, 0.1], [0, 1 / 3.0])
                    : Convert.ChangeType(7 / 3.0, type, null)
            );
        }

        MarchPlan read = Documents.Read(Documents.Write(json => PlanJson.Write(json, plan)), "plan", json =>
            PlanJson.Read(json.GetProperty("plan"))
        );
        Assert.Equal(JsonSerializer.Serialize(plan), JsonSerializer.Serialize(read));
        Assert.Equal(plan.Floors, read.Floors);
    }

    [Fact]
    public void AnExtensionGoesAsFarAsTheDigitsAllowAndCanBeTakenBack()
    {
        Problem lorenz = Problem.Example("lorenz");
        (string folder, Certificate first) = Save(lorenz.ToOde(), new() { To = 5, Digits = 5 });
        byte[] kept = File.ReadAllBytes(StepsOf(folder));

        Certificate further = SavedRuns.Resume(folder, 8, new());
        Assert.True(further.IsCertified);
        Assert.True(further.Final["x"].Contains(Certifier.Solve(lorenz, new() { To = 8, Digits = 30 }).Final["x"]));
        Assert.Equal(kept, File.ReadAllBytes(StepsOf(folder))[..kept.Length]);

        Certificate tooFar = SavedRuns.Resume(folder, 500, new());
        Assert.InRange(tooFar.Reached.ToDouble(), 20, 100);
        Truncate(StepsOf(folder), 2 * kept.Length);
        Assert.Equal(Describe(tooFar), Describe(Resume(folder)));
        Assert.Equal(Describe(tooFar), Describe(RunVerifier.Verify(folder, new()).Certificate));

        Assert.Equal(Describe(first), Describe(SavedRuns.Resume(folder, 5, new())));
        Assert.Throws<ArgumentException>(() => SavedRuns.Resume(folder, 4, new()));
    }

    [Fact]
    public void ABoxIsExtendedByANewSearch()
    {
        (string folder, _) = Save(Box);
        Assert.Equal(
            Describe(Certifier.Solve(Problem.Parse(Box), new() { To = 1.25m })),
            Describe(SavedRuns.Resume(folder, 1.25m, new()))
        );
        Assert.True(RunVerifier.Verify(folder, new()).Certificate.IsCertified);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(-10)]
    public void NewTimesComeFromTheSavedSteps(int end)
    {
        (string folder, _) = Save("x'=y\ny'=-x\ninit y=1", new() { To = end });
        DateTime written = File.GetLastWriteTimeUtc(StepsOf(folder));
        var options = new RunOptions { Every = new(7, 3), Times = [0, new(end, 7)] };
        foreach (
            Certificate certificate in new[]
            {
                SavedRuns.Resume(folder, null, options),
                RunVerifier.Verify(folder, options).Certificate,
            }
        )
        {
            Assert.Equal(
                [0, new(10, 7), new(7, 3), new(14, 3), 7, new(28, 3), 10],
                certificate.Points.Select(point => Rational.Abs(point.Time))
            );
            Assert.All(certificate.Points, point =>
                Assert.True(
                    point["x"].Contains(Ball.Sin(Ball.FromRational(point.Time, 400))) && point["x"].ProvedDigits >= 15
                )
            );
        }

        Assert.Equal(written, File.GetLastWriteTimeUtc(StepsOf(folder)));
    }

    [Fact]
    public void NothingIsOverwrittenAndOnlyOneWrites()
    {
        string folder = NewFolder();
        List<Exception> second = [];
        SavedRuns.Solve(
            folder,
            Problem.Parse(Pendulum),
            new(),
            new Listener(_ => second.Add(Record.Exception(() => Resume(folder)))),
            default
        );
        Assert.IsType<BusyException>(second[0]);

        void SolveThere(string place) => SavedRuns.Solve(place, Problem.Parse(Box), new(), null, default);
        Assert.Contains("never overwritten", Assert.Throws<ArgumentException>(() => SolveThere(folder)).Message);
        string own = Path.Join(Directory.CreateDirectory(NewFolder()).FullName, "problem.ode");
        File.WriteAllText(own, Pendulum);
        Assert.Contains(
            "not empty",
            Assert.Throws<ArgumentException>(() => SolveThere(Path.GetDirectoryName(own))).Message
        );
        Assert.Equal([own], Directory.GetFiles(Path.GetDirectoryName(own)));
    }

    [Fact]
    public void AnEditedProblemAndANewerFormatAreRefused()
    {
        (string folder, _) = Save(Pendulum);
        Edit(Path.Join(folder, "problem.ode"), "9.81", "9.8");
        Assert.Contains("line 1 is 'par g=9.8'", Assert.Throws<FaultyRunException>(() => Resume(folder)).Message);
        Edit(Path.Join(folder, "run.json"), "\"format\": 1", "\"format\": 3");
        Assert.Contains("newer release", Assert.Throws<ArgumentException>(() => Resume(folder)).Message);
        Assert.Contains(
            "newer release",
            Assert.Throws<ArgumentException>(() => RunVerifier.Verify(folder, new())).Message
        );
    }
}
