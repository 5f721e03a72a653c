using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;
using Certode.Equations;
using Certode.Galerkin;
using Certode.Galerkin.Tests.Oracles;
using FsCheck;
using FsCheck.Fluent;
using Xunit.Abstractions;

namespace Certode.Adjoint.Tests.Soundness;

/// <summary>Whatever the search proposes, the kernel refuses it or gives a ball that holds the truth.</summary>
public class GarbageTests(ITestOutputHelper output)
{
    private const int Bits = CarelessSearch.Bits;
    private const int Offers = 5;
    private const int OracleBits = Bits + 12;

    [Theory]
    [InlineData(Proposal.Origin)]
    [InlineData(Proposal.Start)]
    [InlineData(Proposal.Slopes)]
    [InlineData(Proposal.End)]
    [InlineData(Proposal.Scales)]
    [InlineData(Proposal.Axes)]
    [InlineData(Proposal.Weights)]
    [InlineData(Proposal.Collocation)]
    [InlineData(Proposal.Frames)]
    [InlineData(Proposal.Mixed)]
    public void GarbageIsRefusedOrGivesATrueBall(Proposal spoiled)
    {
        Gen<Case> cases =
            from model in Gen.OneOf(Draw.PolynomialModels, Draw.ElementaryModels)
            from radius in Draw.Fractions("0", "0", "1e-3")
            from method in Draw.Methods(6)
            from length in Draw.Fractions("1/16", "1/5", "-1/8", "1/3")
            from seed in Gen.Choose(0, int.MaxValue - 1)
            select new Case(model with { Radii = [radius, .. model.Radii[1..]] }, method, length, spoiled, seed);

        List<Outcome> outcomes = Seeded.ForAll(cases, 60, Judge);

        output.WriteLine(
            $"{outcomes.Sum(outcome => outcome.Steps)} of {Offers * outcomes.Count} steps were accepted; "
                + $"{outcomes.Count(outcome => outcome.IsInformative)} of {outcomes.Count} runs gave a useful bound."
        );
        outcomes.AssertShare(0.25, outcome => outcome.IsInformative, "gave a useful bound");
    }

    private static Outcome Judge(Case drawn)
    {
        var garbage = new Garbage(drawn.Spoiled, drawn.Seed);
        Problem problem = drawn.Model.ToProblem();
        Problem another = (
            drawn.Model with
            {
                Slopes = [.. drawn.Model.Slopes.Select(slope => slope + 1)],
            }
        ).ToProblem();
        var origin = new Origin(problem, 0, garbage.Origin(problem.Compile().InitialValues(Bits)));
        var run = new ProvedRun(origin, garbage);
        var search = new CarelessSearch(problem, another, drawn.Method, garbage);
        List<Mark> between = [];
        for (int offer = 0; offer < Offers; offer++)
        {
            if (search.TryAdvance(run, drawn.Length))
            {
                run.Keep(Bits);
                between.Add(run.LastStretch().At((run.Last.Start + run.Last.End) / 2));
            }
        }

        if (Cover(origin) is not { } coverage)
        {
            return new(0, false);
        }

        var theorem = Theorem.Of(coverage, [Findings.Of(run, Bits, null)]);
        Claim[] claims =
        [
            .. theorem.Points.Select(point => new Claim(point.Time, [.. point.State])),
            .. between.Select(mark => new Claim(mark.Time, mark.Balls.ToArray())),
            ByBudget(theorem),
        ];
        AssertHold(drawn.Model, [.. claims.OrderBy(claim => Rational.Abs(claim.Time))]);
        return new(run.Steps, run.Steps > 0 && theorem.Points[^1].State.All(ball => ball.Radius < Magnitude.One));
    }

    private static Coverage Cover(Origin origin)
    {
        try
        {
            return new Coverage([origin], Bits);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    // The dual's bound alone, which the last point hides wherever the tube's is smaller.
    private static Claim ByBudget(Theorem theorem)
    {
        CertifiedPoint last = theorem.Points[^1];
        return new(
            last.Time,
            [.. last.State.Zip(theorem.Budget, (ball, budget) => new Ball(ball.Midpoint, budget.Total, Bits))]
        );
    }

    // For both ends of the uncertain initial value, if there is one.
    private static void AssertHold(Model model, Claim[] claims)
    {
        var oracle = new TaylorOracle(model.Slopes, OracleBits);
        foreach (Rational offset in new[] { -model.Radii[0], model.Radii[0] }.Distinct())
        {
            Rational[] initial = [model.Initial[0] + offset, .. model.Initial[1..]];
            IEnumerable<Ball[]> truths = oracle.Solve(initial, 0, claims.Select(claim => claim.Time));
            IEnumerable<string> misses =
                from pair in claims.Zip(truths)
                from component in pair.First.Balls.Zip(pair.Second)
                where !component.First.Overlaps(component.Second)
                select $"{component.First} misses {component.Second} at t = {pair.First.Time}";
            Assert.Empty(misses);
        }
    }

    private sealed record Claim(Rational Time, Ball[] Balls);

    private sealed record Case(Model Model, Method Method, Rational Length, Proposal Spoiled, int Seed);

    private sealed record Outcome(int Steps, bool IsInformative);
}
