using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>
/// Claims about a solver, judged against proved solutions. A failure shrinks to a small problem, printed as an <c>.ode</c> file.
/// A problem on which nothing can be judged is discarded, and FsCheck fails a test that discards too many.
/// </summary>
public static class SolverProperties
{
    private const double Negligible = 1e-12;

    /// <summary>The solver's error estimate is at least its true error, rounding included, for every variable.</summary>
    /// <param name="solver">Solves a problem to its end time.</param>
    /// <param name="problems">The problems to try; <see cref="TestProblems.Mixed"/> by default.</param>
    /// <returns>A property that fails where the error is proved larger, or the solver returns a value that is not finite.</returns>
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

    /// <summary>The effectivity, which is the largest estimate divided by the largest true error, lies within a range.</summary>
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
    /// The true error falls as the step to a power. The steps are doubled up to 11 times, and the last three observed orders are judged.
    /// Any method is better than its order on some problems, so a higher order fails only where it also shows on a sample of others.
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
        const int SampleCount = 20,
            SampleSize = 50;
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
        Lazy<bool> isMostlyFaster = new(() =>
        {
            Convergence[] sample =
            [
                .. problems.Generator.Sample(SampleCount, new Rnd(1), SampleSize).Select(Measure).OfType<Convergence>(),
            ];
            return sample.Length > 0
                && 2 * sample.Count(convergence => convergence.Exceeds(order + tolerance)) > sample.Length;
        });
        return Prop.ForAll(problems, problem => Measure(problem) switch
            {
                null => Verdict.Discarded,
                { } seen when !seen.Reaches(order - tolerance) => Verdict.Failed(
                    $"The order is below {order}: {seen}."
                ),
                { } seen when seen.Exceeds(order + tolerance) && isMostlyFaster.Value => Verdict.Failed(
                    $"The order is above {order}, as on most other problems: {seen}."
                ),
                _ => Verdict.Passed,
            });
    }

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
