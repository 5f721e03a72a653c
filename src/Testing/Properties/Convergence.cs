using System.Globalization;

namespace Certode.Testing;

/// <summary>
/// How a solver's true error falls as its steps are doubled, over the last runs before the error becomes negligible.
/// </summary>
internal sealed class Convergence
{
    /// <summary>The most times that the steps are doubled.</summary>
    public const int Doublings = 11;

    // Where the two leading terms of the error cancel, two orders in a row can be far too low, but not three.
    private const int OrdersJudged = 3;

    private readonly (int Steps, TrueError Error)[] runs;

    // The error of the first run that was negligible, if there was one.
    private readonly TrueError? cutOff;

    private Convergence((int Steps, TrueError Error)[] runs, TrueError? cutOff) =>
        (this.runs, this.cutOff) = (runs, cutOff);

    private IEnumerable<double> Orders =>
        runs.Zip(runs.Skip(1), (coarse, fine) => coarse.Error.Upper.Log2() - fine.Error.Upper.Log2());

    /// <summary>Null if the error becomes negligible too soon for an order to show.</summary>
    public static Convergence? Measure(
        Func<TestProblem, int, IEnumerable<double>> solver,
        TestProblem problem,
        int fewestSteps,
        double negligible
    )
    {
        List<(int Steps, TrueError Error)> runs = [];
        TrueError? cutOff = null;
        for (int doublings = 0; doublings <= Doublings; doublings++)
        {
            int steps = fewestSteps << doublings;
            TrueError error = TrueError.Of(problem, solver(problem, steps), negligible);
            if (error.IsNegligible)
            {
                cutOff = error;
                break;
            }

            runs.Add((steps, error));
        }

        return runs.Count > OrdersJudged ? new([.. runs.TakeLast(OrdersJudged + 1)], cutOff) : null;
    }

    public bool Reaches(double order) => Orders.Any(observed => double.IsFinite(observed) && observed >= order);

    /// <summary>
    /// Whether the error became negligible while the orders still differed by more than the tolerance. Several terms of
    /// the error are then of one size, as in a method that was tuned to make its leading term small.
    /// </summary>
    public bool EndsUnsettled(double tolerance)
    {
        if (cutOff is not { } last)
        {
            return false;
        }

        // Rounding may hold the negligible error up, so its order counts only where it is the highest.
        double next = runs[^1].Error.Upper.Log2() - last.Upper.Log2();
        return !(Math.Max(Orders.Max(), next) - Orders.Min() <= tolerance);
    }

    public bool Exceeds(double order) => Orders.All(observed => observed > order);

    public override string ToString() =>
        $"with {string.Join(", ", runs.Select(run => run.Steps))} steps the true errors are {string.Join(", ", runs.Select(run => run.Error.Upper))}, "
        + $"which shows the orders {string.Join(", ", Orders.Select(order => order.ToString("F2", CultureInfo.InvariantCulture)))}";
}
