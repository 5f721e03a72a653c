using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Proof;

namespace Certode.Testing.Tests;

public class SnapshotTests
{
    private static readonly SolveOptions[] Runs =
    [
        new() { To = 1 },
        new()
        {
            To = 1,
            Degree = 9,
            Step = 0.03125m,
            Threads = 1,
        },
        new()
        {
            To = 1,
            Family = MethodFamily.Discontinuous,
            Digits = 3,
        },
        new()
        {
            To = 1,
            Family = MethodFamily.ContinuousLobatto,
            Precision = 8,
        },
    ];

    [Theory]
    [InlineData("x'=x\ninit x=1", 20, "2.7182818284590452354")]
    [InlineData("x'=0\ninit x=1", 4, "1.000")]
    [InlineData("x'=-x^2\ninit x=1", 4, "0.5000")]
    [InlineData("x'=-x\ninit x=1e-400", 4, "3.679e-401")]
    [InlineData("x'=0\ninit x=0.125", 2, "0.125")]
    [InlineData("x'=-7*x^2\ninit x=1", 2, "0.125")]
    [InlineData("x'=-7*x^2\ninit x=1+1e-17", 2, "0.13")]
    [InlineData("x'=-7*x^2\ninit x=1-1e-17", 2, "0.12")]
    [InlineData("x'=0", 5, "0 +/- 1e-10")]
    [InlineData("x'=cos(pi*t)", 5, "0 +/- 1e-10")]
    public void AValueReadsTheSameFromEveryRun(string equations, int digits, string expected) =>
        Assert.All(Runs, options =>
            Assert.Equal(
                $"digits = {digits}\nt = 1\n  x = {expected}",
                TrajectorySnapshot.Of(Certifier.Solve(Problem.Parse(equations), options), digits).ToString()
            )
        );

    [Theory]
    [InlineData("0.12", "0.13", false)]
    [InlineData("0.125", "0.12", true)]
    [InlineData("0.125", "0.13", true)]
    [InlineData("0.125", "0.14", false)]
    [InlineData("0.125", "0.135", false)]
    [InlineData("9.95", "10", true)]
    [InlineData("0 +/- 1e-4", "3.0e-9", true)]
    [InlineData("0 +/- 1e-4", "0.0030", false)]
    [InlineData("1.0e-400", "1.1e-400", false)]
    [InlineData("1.2 +/- 0.3", "1.6 +/- 0.2", true)]
    [InlineData("1.2 +/- 0.3", "1.8 +/- 0.2", false)]
    [InlineData("?", "0.12", false)]
    [InlineData("0 +/- inf", "0.12", false)]
    [InlineData("twelve", "12", false)]
    public void TwoValuesAgreeOnlyIfTheyMayBeOne(string first, string second, bool expected)
    {
        Assert.Equal(expected, SnapshotValue.Agree(first, second, 2));
        Assert.Equal(expected, SnapshotValue.Agree(second, first, 2));
    }

    [Fact]
    public void AnyTwoBallsAroundOneNumberAgree()
    {
        foreach (Ball ball in Arbitraries.Balls().Draw(200))
        {
            foreach (Rational point in FsCheck.Fluent.Arb.ToArbitrary(ball.Points()).Draw(4))
            {
                Assert.True(
                    SnapshotValue.Agree(
                        SnapshotValue.Write(ball, 3),
                        SnapshotValue.Write(Ball.FromRational(point, 200), 3),
                        3
                    ),
                    $"{ball}"
                );
            }
        }
    }

    [Fact]
    public void TheFirstTimeAndComponentThatMovedAreNamed()
    {
        Problem problem = Problem.Parse("par a=0\nx'=-x\ny'=a*t^29\naux sum2=x+y\ninit x=1,y=1\n@ total=4");
        static TrajectorySnapshot Take(Problem problem) =>
            TrajectorySnapshot.Of(Certifier.Solve(problem, new() { Every = 1, Digits = 6 }));

        Assert.Equal(
            "The trajectory first moved at t = 2, in y: it was 1.00000 and is now 1.00004.",
            Take(problem.With("a", "1e-12")).FirstChangeFrom(Take(problem).ToString())
        );
    }

    [Theory]
    [InlineData("\uFEFFdigits = 3\r\nt = 1\r\n  x = 2.72\r\n", null)]
    [InlineData("digits = 4\nt = 1\n  x = 2.718", "Line 1 of the snapshot was 'digits = 4' and is now 'digits = 3'.")]
    [InlineData("digits = 3\nt = 2\n  x = 2.72", "Line 2 of the snapshot was 't = 2' and is now 't = 1'.")]
    [InlineData("digits = 3\nt = 1\n  y = 2.72", "Line 3 of the snapshot was 'y = 2.72' and is now 'x = 2.72'.")]
    [InlineData("digits = 3\nt = 1\n  x = 2.72\nt = 2", "The trajectory now ends before 't = 2'.")]
    [InlineData("", "The trajectory now goes on with 'digits = 3'.")]
    public void AChangeOfShapeIsNamed(string verified, string expected) =>
        Assert.Equal(
            expected,
            TrajectorySnapshot
                .Of(Certifier.Solve(Problem.Parse("x'=x\ninit x=1"), new() { To = 1 }), 3)
                .FirstChangeFrom(verified)
        );

    [Fact]
    public void APartialCertificateLeavesOutTheTimeItReached() =>
        Assert.Equal(
            "digits = 4\nt = 0.75\n  x = 4.000\nnot proved as far as t = 2",
            TrajectorySnapshot
                .Of(
                    Certifier.Solve(
                        Problem.Parse("x'=x^2\ninit x=1"),
                        new()
                        {
                            To = 2,
                            Every = 0.75m,
                            Precision = 8,
                        }
                    ),
                    4
                )
                .ToString()
        );

    [Fact]
    public void UncertainInputsAreComparedAsEnclosures()
    {
        static TrajectorySnapshot Take(string start, SolveOptions options) =>
            TrajectorySnapshot.Of(Certifier.Solve(Problem.Parse("x'=-x^2\ninit x=" + start), options));
        string verified = Take("1+/-1e-6", Runs[0]).ToString();

        Assert.Null(Take("1+/-1e-6", Runs[1]).FirstChangeFrom(verified));
        Assert.Contains("first moved at t = 1, in x", Take("1.00001+/-1e-6", Runs[0]).FirstChangeFrom(verified));
    }

    [Fact]
    public void EventsAndResetsGiveOneTextWhateverTheMethod()
    {
        Problem bounce = Problem.Parse("h'=v\nv'=-2\ninit h=0.5\nglobal -1 h {v=-v}");
        Assert.All(Runs, options =>
            Assert.Equal(
                "digits = 6\nt = 1\n  h = 0.328427\n  v = 0.828427\nt = event 1 (h=0)\n  its time = 0.707107\n  h = 0 +/- 1e-12\n  v = -1.41421",
                TrajectorySnapshot.Of(Certifier.Solve(bounce, options with { Events = ["h=0"] }), 6).ToString()
            )
        );
    }
}
