using Certode.Testing;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace Certode.Sample;

/// <summary>The code under test: MathNet's Runge-Kutta solvers, and error estimates from step doubling.</summary>
internal static class Solvers
{
    private const int Steps = 32;

    // MathNet counts points, not steps.
    public static Vector<double>[] Rk4Path(TestProblem problem, int steps) =>
        RungeKutta.FourthOrder(Start(problem), problem.StartTime, problem.EndTime, steps + 1, problem.Slopes);

    public static Vector<double> Rk4(TestProblem problem, int steps) => Rk4Path(problem, steps)[^1];

    public static Vector<double> Rk2(TestProblem problem, int steps) =>
        RungeKutta.SecondOrder(Start(problem), problem.StartTime, problem.EndTime, steps + 1, problem.Slopes)[^1];

    /// <summary>
    /// The whole change on halving the step, which is about 15 times the error that is left, and an allowance for
    /// rounding.
    /// </summary>
    public static EstimatedSolution Cautious(TestProblem problem)
    {
        (Vector<double> state, double change) = HalveTheStep(problem);
        return new(state, change + (1e-14 * (1 + state.InfinityNorm())));
    }

    /// <summary>Richardson's estimate is near the error, but as often below it as above: it is no bound.</summary>
    public static EstimatedSolution Richardson(TestProblem problem)
    {
        (Vector<double> state, double change) = HalveTheStep(problem);
        return new(state, change / 15);
    }

    /// <summary>A slip: 255 is the divisor for a method of order 8.</summary>
    public static EstimatedSolution OverConfident(TestProblem problem)
    {
        (Vector<double> state, double change) = HalveTheStep(problem);
        return new(state, (change / 255) + (1e-14 * (1 + state.InfinityNorm())));
    }

    private static (Vector<double> State, double Change) HalveTheStep(TestProblem problem)
    {
        Vector<double> coarse = Rk4(problem, Steps),
            fine = Rk4(problem, 2 * Steps);
        return (fine, (fine - coarse).InfinityNorm());
    }

    private static Vector<double> Start(TestProblem problem) => Vector<double>.Build.Dense(problem.InitialValues());
}
