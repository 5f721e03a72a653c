using Certode.Adjoint.Proof.Models;
using Certode.Adjoint.Proof.Sets;
using Certode.Adjoint.Search.Sets;
using Certode.Arbitrary;
using Certode.Equations;
using FsCheck;
using FsCheck.Fluent;
using static Certode.Adjoint.Tests.Sets.Draws;

namespace Certode.Adjoint.Tests.Sets;

/// <summary>Random systems with boxes and linked inputs, against proved runs from their corners and insides.</summary>
public class RandomSetTests
{
    private const int Steps = 3;

    private static readonly string[] Terms =
    [
        "x",
        "y",
        "x",
        "y",
        "a*x",
        "b*y",
        "x^2",
        "x*y",
        "t*y",
        "a",
        "sin(x)",
        "exp(y/2)",
        "1/(2+x^2)",
        "tanh(a*y)",
        "heav(t-1/3)*x",
        "max(x,-0.5)",
    ];

    // At degree one a square of an input is all remainder, and that remainder is attained.
    private static readonly string[] Starts =
    [
        "0",
        "0.5",
        "a",
        "a^2",
        "a^2/2",
        "b^2/4",
        "a*b",
        "0.25+/-0.25",
        "b+/-0.125",
        "exp(a)-1",
    ];

    private static Gen<string> Slope =>
        from count in Gen.Choose(0, 2)
        from terms in Gen.Elements(Terms).ArrayOf(count)
        from factors in Eighths(1).ArrayOf(count)
        select string.Concat(terms.Zip(factors, (term, factor) => FormattableString.Invariant($"({factor})*{term}+")))
            + "0";

    private static Gen<string> Systems(params string[] radii) =>
        from slopes in Slope.ArrayOf(2)
        from starts in Gen.Elements(Starts).ArrayOf(2)
        from radius in Gen.Elements(radii).ArrayOf(2)
        from reset in Gen.Elements("", "", "", "\nglobal 1 t-0.25 {x=x*y+a; y=2*y}")
        select $"par a=0+/-{radius[0]}, b=0+/-{radius[1]}\nx'={slopes[0]}\ny'={slopes[1]}\naux q=x*y+a\ninit x={starts[0]}, y={starts[1]}{reset}";

    // Two choices of each of at most four inputs.
    private static Gen<double[][]> Places => Coordinate.ArrayOf(4).ArrayOf(2);

    [Fact]
    public void EachSolutionStaysInTheSetWhateverIsProposed()
    {
        int proved = 0;
        ForAll(
            from text in Systems("1", "1", "0.25")
            from degree in Gen.Elements(1, 1, 2, 3, 5)
            from length in Gen.Elements(-0.5, 0.0625, 0.25, 0.5, 1)
            from pathOrders in Gen.Elements(1, 3, 8, 8)
            from flowOrders in Gen.Elements(1, 2, 8, 8)
            from places in Places
            select new Case(text, degree, length, pathOrders, flowOrders, places),
            200,
            drawn => proved += Follow(drawn)
        );
        Assert.InRange(proved, 300, 200 * Steps);
    }

    // In each of these one term of the remainder is all that holds the solution from a = 1.
    [Theory]
    [InlineData("x'=x\ninit x=a^2", 0.5, 1)]
    [InlineData("x'=a*x\ninit x=a^2", 0.5, 8)]
    [InlineData("x'=x^2\ninit x=a^2", 0.0625, 8)]
    [InlineData("x'=x^2\ninit x=a^2", 0.125, 8)]
    [InlineData("x'=-y\ny'=x\ninit x=a^2", 0.625, 8)]
    public void TheRemainderIsAttained(string lines, double length, int flowOrders) =>
        Assert.InRange(
            Follow(
                new(
                    $"par a=0+/-1\n{lines}",
                    1,
                    length,
                    8,
                    flowOrders,
                    [
                        [1],
                    ]
                )
            ),
            1,
            Steps
        );

    // The second is tame within the first guess at the radius, and explodes just beyond it.
    [Theory]
    [InlineData("x'=x^2\ninit x=a^2/4", 4)]
    [InlineData("x'=a*x+(x/1.3)^40\ninit x=a^2", 0.5)]
    public void NoStepPassesABlowUp(string lines, double length) =>
        Assert.Equal(
            0,
            Follow(
                new(
                    $"par a=0+/-1\n{lines}",
                    1,
                    length,
                    8,
                    8,
                    [
                        [1],
                    ]
                )
            )
        );

    [Fact]
    public void WholeSolvesHoldEachSolutionAtEveryTime() =>
        ForAll(
            from text in Systems("0.5", "0.125", "1e-4")
            from to in Gen.Elements(-0.5m, 0.75m)
            from places in Places
            select (text, to, places),
            25,
            drawn =>
            {
                var problem = Problem.Parse(drawn.text);
                Certificate box = Certifier.Solve(
                    problem,
                    new()
                    {
                        To = drawn.to,
                        Every = 0.25m,
                        Range = true,
                        Threads = 1,
                    }
                );
                CertifiedPoint[] points = [.. box.Points, box.At(box.Reached / 3)];
                foreach (double[] place in drawn.places)
                {
                    foreach (
                        (CertifiedPoint point, CertifiedPoint truth) in points.Zip(
                            Truth(problem, place, [.. points.Select(point => point.Time)])
                        )
                    )
                    {
                        foreach (string name in (string[])["x", "y", "q"])
                        {
                            Assert.True(point[name].Overlaps(truth[name]), $"{name} at t = {point.Time}");
                            Assert.True(
                                Ball.Hull(box.Range[name].Min, box.Range[name].Max).Overlaps(truth[name]),
                                $"the range of {name}"
                            );
                        }
                    }
                }
            }
        );

    private static CertifiedPoint[] Truth(Problem problem, double[] place, Rational[] times)
    {
        Problem exact = problem.WithInputs([.. place.Take(problem.InputNames.Count).Select(Rational.FromDouble)]);
        Rational end = times.MaxBy(Rational.Abs);
        Certificate run = Certifier.Solve(
            exact,
            new()
            {
                To = end,
                Times = times,
                Precision = 20,
                Threads = 1,
            }
        );
        Assert.True(run.IsCertified, $"The set reaches t = {end}, but a solution does not: {run.Reason}");
        return Array.ConvertAll(times, time => run.Points.First(point => point.Time == time));
    }

    // Takes steps whose proposals are spoilt, and returns how many were proved.
    private static int Follow(Case drawn)
    {
        var problem = Problem.Parse(drawn.Text);
        int inputs = problem.InputNames.Count;
        var set = PolynomialSet.Initial(
            new(problem, 0, CellPlan.Whole(inputs, drawn.Degree).Cell, new(inputs, drawn.Degree)),
            Math.Sign(drawn.Length)
        );
        List<SetStep> steps = [];
        SetProposal Next()
        {
            Rational end = set.Time + Rational.FromDouble(drawn.Length);
            end = set.Edge is { } edge && Rational.Abs(edge) < Rational.Abs(end) ? edge : end;
            return set.System is { } system
                ? Spoil(new SetExpansion(set, system).Propose(end - set.Time), drawn)
                : null;
        }

        while (steps.Count < Steps && Next() is { } proposal && SetStep.TryProve(set, proposal, out _) is { } step)
        {
            steps.Add(step);
            set = step.At(step.End).Reduce(ShortGenerators.Guide);
        }

        (SetStep Step, Rational Share)[] moments =
        [
            .. from step in steps from share in new Rational[] { new(1, 3), new(1, 2), 1 } select (step, share),
        ];
        Rational[] times = [.. moments.Select(moment => moment.Step.Start + moment.Share * moment.Step.Length)];
        foreach (double[] place in steps.Count > 0 ? drawn.Places : [])
        {
            foreach (
                ((SetStep step, Rational share), CertifiedPoint truth) in moments.Zip(Truth(problem, place, times))
            )
            {
                Check(step, share, place, truth);
            }
        }

        return steps.Count;
    }

    private static void Check(SetStep step, Rational share, double[] place, CertifiedPoint truth)
    {
        PolynomialSet set = step.At(truth.Time);
        foreach ((int c, Ball value) in truth.State.Index())
        {
            Holds(set.Models()[c], place, 0, value, $"component {c} of the set at t = {truth.Time}");
            if (!step.EndsWithReset || share != 1)
            {
                Holds(
                    step.Models()[c],
                    place,
                    Ball.FromRational(share, Bits),
                    value,
                    $"component {c} of the step at t = {truth.Time}"
                );
            }
        }

        Ball[] weights = [.. truth.State.Select((_, c) => Exact(c == 0 ? 1 : -0.75))];
        Holds(
            set.Combine(weights),
            place,
            0,
            truth.State.Zip(weights, (value, weight) => value * weight).Aggregate((sum, term) => sum + term),
            "a functional"
        );
    }

    private static SetProposal Spoil(SetProposal proposal, Case drawn)
    {
        static double[][] Cut(double[][] series, int orders) =>
            Array.ConvertAll(series, terms =>
                terms.Select((term, index) => index % ModelSpace.TimeOrders < orders ? term : 0).ToArray()
            );
        return proposal with
        {
            Path = Cut(proposal.Path, drawn.PathOrders),
            Flow = Cut(proposal.Flow, drawn.FlowOrders),
        };
    }

    private sealed record Case(
        string Text,
        int Degree,
        double Length,
        int PathOrders,
        int FlowOrders,
        double[][] Places
    );
}
