using Certode.Adjoint;
using Certode.Arbitrary;
using Certode.Equations;

namespace Certode.Testing.Tests;

public class ProblemGeneratorTests
{
    // Two independent routes to each value: the formula, and the solver on the printed file.
    [Fact]
    public void EachFormulaAgreesWithTheCertifiedSolutionOfItsFile()
    {
        IEnumerable<TestProblem> eachFamily = SolvedFamily.All.Select(family =>
            new SolvedProblem([new(family, 1.375m, 0.625m)], 1.75m).Build()
        );
        foreach (TestProblem problem in eachFamily.Concat(TestProblems.WithKnownSolutions().Draw(40)))
        {
            Certificate certificate = Certifier.Solve(
                Problem.Parse(problem.ToString()),
                new() { Digits = 25, Threads = 1 }
            );

            Assert.True(certificate.IsCertified, $"{problem}{certificate.Reason}");
            Assert.Equal(certificate.Final.State.Count, problem.Solution.Count);
            Assert.All(problem.Solution.Zip(certificate.Final.State), pair =>
                Assert.True(
                    pair.First.Overlaps(pair.Second) && pair.First.Radius.ToDouble() < 1e-25,
                    $"{problem}{pair}"
                )
            );
        }
    }

    [Fact]
    public void RandomProblemsAreVariedExactInDoublesAndCertified()
    {
        TestProblem[] problems = TestProblems.WithCertifiedSolutions(4).Draw(40);

        Assert.Equal([1, 2, 3, 4], problems.Select(problem => problem.Dimension).Distinct().Order());
        Assert.Equal(problems.Length, problems.Select(problem => problem.ToString()).Distinct().Count());
        Assert.All(problems, problem =>
        {
            Assert.Equal(problem.Problem.EndTime, Rational.FromDouble(problem.EndTime));
            Assert.Equal(
                problem.Problem.Variables.Select(name => Rational.Parse(problem.Problem.ValueOf(name))),
                problem.InitialValues().Select(Rational.FromDouble)
            );
            Assert.All(problem.Solution, value => Assert.True(value.Radius.ToDouble() < 1e-23));
        });
    }

    [Fact]
    public void ShrinkingEndsAtTheSimplestProblem()
    {
        var known = TestProblems.WithKnownSolutions();
        var random = TestProblems.WithCertifiedSolutions();

        Assert.All(known.Draw(20), problem =>
            Assert.Equal("x'=x\ninit x=1\n@ t0=0, total=1\ndone\n", known.Smallest(problem, _ => true).ToString())
        );
        Assert.All(random.Draw(20), problem =>
            Assert.Equal("x'=1\ninit x=0\n@ t0=0, total=1\ndone\n", random.Smallest(problem, _ => true).ToString())
        );
    }

    [Fact]
    public void ShrinkingKeepsWhatMatters()
    {
        var problems = TestProblems.WithCertifiedSolutions();
        static bool HasTanh(TestProblem problem) => problem.ToString().Contains("tanh");

        Assert.All(problems.Draw(40).Where(HasTanh).Take(5).DefaultIfEmpty(), problem =>
            Assert.Matches(@"^x'=tanh\([xt]\)\ninit x=0\n", problems.Smallest(problem, HasTanh).ToString())
        );
    }

    [Fact]
    public void AGivenProblemShrinksToAShorterRun()
    {
        TestProblem lorenz = TestProblem.From(Problem.Example("lorenz"), 16);

        Assert.Equal(2, TestProblems.Among(lorenz).Smallest(lorenz, problem => problem.EndTime > 1).EndTime);
    }
}
