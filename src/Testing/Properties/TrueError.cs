using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>Proved bounds on the largest error of any variable.</summary>
/// <param name="Lower">At most the error.</param>
/// <param name="Upper">At least the error; infinite if the solver's state is not finite.</param>
/// <param name="IsNegligible">Whether rounding in the solver may account for it.</param>
internal readonly record struct TrueError(Magnitude Lower, Magnitude Upper, bool IsNegligible)
{
    public static TrueError Of(TestProblem problem, IEnumerable<double> state, double negligible)
    {
        IReadOnlyList<Ball> errors = problem.ErrorOf(state);
        Magnitude upper = errors.Max(error => error.UpperMagnitude),
            lower = errors.Max(error => error.LowerMagnitude);
        return new(lower, upper, upper.IsFinite && lower <= Scale(problem) * Magnitude.FromDouble(negligible));
    }

    /// <summary>At least max(1, |solution|), against which errors are measured.</summary>
    public static Magnitude Scale(TestProblem problem) =>
        Magnitude.Max(Magnitude.One, problem.Solution.Max(value => value.UpperMagnitude));
}
