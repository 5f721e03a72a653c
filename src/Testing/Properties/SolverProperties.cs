using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>
/// Claims about a solver, judged against proved solutions. A failure shrinks to a small problem, printed as an
/// <c>.ode</c> file. A problem on which nothing can be judged is discarded, and FsCheck fails a test that discards too
/// many.
/// </summary>
public static class SolverProperties
{
    private const double Negligible = 1e-12;

    /// <summary>
    /// The solver's error estimate is at least its true error, rounding included, for every variable.
    /// </summary>
    /// <param name="solver">Solves a problem to its end time.</param>
    /// <param name="problems">The problems to try; <see cref="TestProblems.Mixed"/> by default.</param>
    /// <returns>
    /// A property that fails where the error is proved larger, or the solver returns a value that is not finite.
    /// </returns>
    public static Property EstimateBoundsError(
        Func<TestProblem, EstimatedSolution> solver,
        Arbitrary<TestProblem>? problems = null
    ) => ForAllSolutions(solver, problems, (problem, solution) =>
        {
            foreach ((int index, Ball error) in problem.ErrorOf(solution.State).Index())
            {
                double estimate = Math.Abs(solution.Estimates[index]);
                if (Ball.Greater(Ball.Abs(error), Ball.FromDouble(estimate)) == true)
                {
                    return Verdict.Failed(
                        $"The estimate for {problem.Problem.Variables[index]} is {estimate:G6}, but its true error is {error:G6}."
                    );
                }
            }

            return Verdict.Passed;
        });

    /// <summary>
    /// The effectivity, which is the largest estimate divided by the largest true error, lies within a range.
    /// </summary>
    /// <param name="solver">Solves a problem to its end time.</param>
    /// <param name="least">The least effectivity allowed.</param>
    /// <param name="most">The greatest effectivity allowed; it may be infinite.</param>
    /// <param name="problems">The problems to try; <see cref="TestProblems.Mixed"/> by default.</param>
    /// <param name="negligible">A problem is discarded where the error is below this times max(1, |solution|).</param>
    public static Property EffectivityIsWithin(
        Func<TestProblem, EstimatedSolution> solver,
        double least,
        double most,
        Arbitrary<TestProblem>? problems = null,
        double negligible = Negligible
    )
    {
        Require(
            double.IsFinite(least) && least >= 0 && least <= most,
            "The range of effectivities needs 0 ≤ least ≤ most.",
            nameof(least)
        );
        CheckNegligible(negligible);
        return ForAllSolutions(solver, problems, (problem, solution) =>
        {
            TrueError error = TrueError.Of(problem, solution.State, negligible);
            if (error.IsNegligible)
            {
                return Verdict.Discarded;
            }

            double estimate = solution.Estimates.Max(Math.Abs);
            Ball effectivity =
                Ball.FromDouble(estimate) / Ball.Between(error.Lower.ToBigFloat(), error.Upper.ToBigFloat(), 64);
            bool isOutside =
                Ball.Less(effectivity, Ball.FromDouble(least)) == true
                || (double.IsFinite(most) && Ball.Greater(effectivity, Ball.FromDouble(most)) == true);
            return isOutside
                ? Verdict.Failed(
                    $"The effectivity is {effectivity.ToDouble():G4}, outside [{least}, {most}]: the estimate is {estimate:G4} and the true error {error.Upper.ToDouble():G4}."
                )
                : Verdict.Passed;
        });
    }

    /// <summary>
    /// The true error falls as the step to a power. The steps are doubled up to 11 times, and the last three observed
    /// orders are judged. A problem is discarded where they are too low but had not settled when the error became
    /// negligible. Any method is better than its order on some problems, so a higher order fails only where it also
    /// shows on a sample of others.
    /// </summary>
    /// <param name="solver">Gives the state at a problem's end time, from so many equal steps.</param>
    /// <param name="order">The order that is claimed.</param>
    /// <param name="problems">The problems to try; <see cref="TestProblems.Mixed"/> by default.</param>
    /// <param name="tolerance">How far an observed order may lie from the claim.</param>
    /// <param name="fewestSteps">The steps of the first run.</param>
    /// <param name="negligible">The doubling stops where the error is below this times max(1, |solution|).</param>
    public static Property ConvergesAtOrder(
        Func<TestProblem, int, IEnumerable<double>> solver,
        double order,
        Arbitrary<TestProblem>? problems = null,
        double tolerance = 0.4,
        int fewestSteps = 2,
        double negligible = Negligible
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        Require(double.IsFinite(order) && order > 0, "The order must be positive and finite.", nameof(order));
        Require(
            tolerance > 0 && tolerance < order,
            "The tolerance must be positive and less than the order.",
            nameof(tolerance)
        );
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(fewestSteps);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(fewestSteps, int.MaxValue >> Convergence.Doublings);
        CheckNegligible(negligible);
        problems ??= TestProblems.Mixed();

        Convergence? Measure(TestProblem problem) => Convergence.Measure(solver, problem, fewestSteps, negligible);
        Lazy<bool> isMostlyFaster = OnMost(problems, problem => Measure(problem)?.Exceeds(order + tolerance));
        return Prop.ForAll(problems, problem => Measure(problem) switch
            {
                null => Verdict.Discarded,
                { } seen when !seen.Reaches(order - tolerance) && seen.EndsUnsettled(tolerance) => Verdict.Discarded,
                { } seen when !seen.Reaches(order - tolerance) => Verdict.Failed(
                    $"The order is below {order}: {seen}."
                ),
                { } seen when seen.Exceeds(order + tolerance) && isMostlyFaster.Value => Verdict.Failed(
                    $"The order is above {order}, as on most other problems: {seen}."
                ),
                _ => Verdict.Passed,
            });
    }

    /// <summary>
    /// The true error of an adaptive solver follows its tolerance: at each tolerance it is at most
    /// <paramref name="factor"/> × tolerance × max(1, |solution|), and a tighter tolerance lowers it.
    /// A solver may be exact on some problems, so an error that does not fall fails only where that also shows on a
    /// sample of others.
    /// </summary>
    /// <param name="solver">Gives the state at a problem's end time, for a tolerance.</param>
    /// <param name="factor">How far the errors of the steps may add up and grow beyond the tolerance.</param>
    /// <param name="problems">The problems to try; <see cref="TestProblems.Mixed"/> by default.</param>
    /// <param name="loosest">The first tolerance. Each one after it is a tenth of the one before.</param>
    /// <param name="tightest">The last tolerance, at most a tenth of the first.</param>
    public static Property ErrorFollowsTolerance(
        Func<TestProblem, double, IEnumerable<double>> solver,
        double factor,
        Arbitrary<TestProblem>? problems = null,
        double loosest = 1e-4,
        double tightest = 1e-10
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        Require(double.IsFinite(factor) && factor > 0, "The factor must be positive and finite.", nameof(factor));
        Require(
            double.IsFinite(loosest) && loosest > 0,
            "The loosest tolerance must be positive and finite.",
            nameof(loosest)
        );
        Require(
            tightest > 0 && ToleranceResponse.Decades(loosest, tightest) >= 1,
            "The tightest tolerance must be positive, and at most a tenth of the loosest.",
            nameof(tightest)
        );
        problems ??= TestProblems.Mixed();

        ToleranceResponse Measure(TestProblem problem) => new(solver, problem, loosest, tightest);
        Lazy<bool> isMostlyDeaf = OnMost(problems, problem => !Measure(problem).Falls);
        return Prop.ForAll(problems, problem =>
        {
            ToleranceResponse seen = Measure(problem);
            if (seen.FirstExcess(factor) is { } excess)
            {
                return Verdict.Failed($"{excess}");
            }

            return !seen.Falls && isMostlyDeaf.Value
                ? Verdict.Failed($"The error does not fall with the tolerance, as on most other problems: {seen}.")
                : Verdict.Passed;
        });
    }

    /// <summary>
    /// Whether something holds on more than half of a fixed sample of problems, leaving out those where it is null.
    /// </summary>
    private static Lazy<bool> OnMost(Arbitrary<TestProblem> problems, Func<TestProblem, bool?> holds) =>
        new(() =>
        {
            const int SampleCount = 20;
            const int SampleSize = 50;
            bool[] sample =
            [
                .. problems.Generator.Sample(SampleCount, new Rnd(1), SampleSize).Select(holds).OfType<bool>(),
            ];
            return 2 * sample.Count(outcome => outcome) > sample.Length;
        });

    private static Property ForAllSolutions(
        Func<TestProblem, EstimatedSolution> solver,
        Arbitrary<TestProblem>? problems,
        Func<TestProblem, EstimatedSolution, Property> judge
    )
    {
        ArgumentNullException.ThrowIfNull(solver);
        return Prop.ForAll(problems ?? TestProblems.Mixed(), problem =>
        {
            EstimatedSolution solution = solver(problem);
            return solution.State.Concat(solution.Estimates).All(double.IsFinite)
                ? judge(problem, solution)
                : Verdict.Failed($"The solver returned a value or an estimate that is not finite.");
        });
    }

    private static void CheckNegligible(double negligible) =>
        Require(
            negligible is >= 0 and < 1,
            "A negligible error must be at least 0 and less than 1.",
            nameof(negligible)
        );

    private static void Require(bool condition, string message, string parameter)
    {
        if (!condition)
        {
            throw new ArgumentOutOfRangeException(parameter, message);
        }
    }
}
