namespace Certode.Testing.Tests;

/// <summary>The Runge–Kutta pair of orders 5 and 4 of Dormand and Prince (1980), as a user would write it.</summary>
internal static class DormandPrince
{
    private static readonly double[][] Stages =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] FourthWeights =
    [
        5179.0 / 57600,
        0,
        7571.0 / 16695,
        393.0 / 640,
        -92097.0 / 339200,
        187.0 / 2100,
        1.0 / 40,
    ];

    public static double[] Fifth(TestProblem problem, int steps) =>
        Evenly(problem, steps, problem.StartTime, pair => pair.Fifth);

    public static double[] Fourth(TestProblem problem, int steps) =>
        Evenly(problem, steps, problem.StartTime, pair => pair.Fourth);

    public static double[] FromTimeZero(TestProblem problem, int steps) =>
        Evenly(problem, steps, 0, pair => pair.Fifth);

    public static double[] Adaptive(TestProblem problem, double tolerance)
    {
        double[] state = problem.InitialValues();
        double time = problem.StartTime;
        double step = 0.01;
        while (time < problem.EndTime)
        {
            step = Math.Min(step, problem.EndTime - time);
            (double[] fifth, double[] fourth) = Step(problem, time, state, step);
            double excess =
                fifth.Zip(fourth, (high, low) => Math.Abs(high - low) / (1 + Math.Abs(high))).Max() / tolerance;
            if (excess <= 1)
            {
                (time, state) = (time + step, fifth);
            }

            step *= double.IsNaN(excess) ? 0.2 : Math.Clamp(0.9 * Math.Pow(excess, -0.2), 0.2, 5);
        }

        return state;
    }

    private static double[] Evenly(
        TestProblem problem,
        int steps,
        double start,
        Func<(double[] Fifth, double[] Fourth), double[]> choose
    )
    {
        double step = (problem.EndTime - problem.StartTime) / steps;
        return Enumerable
            .Range(0, steps)
            .Aggregate(problem.InitialValues(), (state, index) =>
                choose(Step(problem, start + (index * step), state, step))
            );
    }

    private static (double[] Fifth, double[] Fourth) Step(TestProblem problem, double time, double[] state, double step)
    {
        List<double[]> slopes = [];
        double[] Combine(double[] weights) =>
            [
                .. state.Select(
                    (value, i) => value + (step * weights.Zip(slopes, (weight, slope) => weight * slope[i]).Sum())
                ),
            ];
        foreach (double[] weights in Stages)
        {
            slopes.Add(problem.Slopes(time + (step * weights.Sum()), Combine(weights)));
        }

        return (Combine(Stages[^1]), Combine(FourthWeights));
    }
}
