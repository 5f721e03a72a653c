using Certode.Equations;

namespace Certode.Adjoint;

/// <summary>
/// Fills in between the samples of a run with few, long steps, which would otherwise plot a circle as a polygon. It follows the
/// equations in doubles from each sample, and keeps the stretch only if it arrives at the next. For pictures alone.
/// </summary>
internal static class TraceInfill
{
    private const int WantedPoints = 4000;
    private const int MaxPartsOfGap = 64;
    private const int WorkLimit = 2_000_000;

    // As a share of the variable's size: about a pixel.
    private const double Tolerance = 2e-3;

    /// <param name="system">The equations.</param>
    /// <param name="samples">At least one, each with the whole state of the system.</param>
    public static IEnumerable<HistoryPoint> Between(CompiledSystem system, IReadOnlyList<HistoryPoint> samples)
    {
        int parts = Math.Min(MaxPartsOfGap, Math.Min(WantedPoints, WorkLimit / (system.Slopes.Instructions.Length + system.Dimension)) / samples.Count);
        if (parts < 2)
        {
            return samples;
        }

        double[] size = [.. Enumerable.Range(0, system.Dimension).Select(index => samples.Max(sample => Math.Abs(sample.State[index])))];
        return samples.Zip(samples.Skip(1), (from, to) => Stretch(system, from, to, parts, size).Append(to)).SelectMany(points => points).Prepend(samples[0]);
    }

    private static HistoryPoint[] Stretch(CompiledSystem system, HistoryPoint from, HistoryPoint to, int parts, double[] size)
    {
        double step = (to.Time - from.Time) / parts;
        double[] state = from.State, scratch = new double[system.Slopes.Instructions.Length];
        var points = new HistoryPoint[parts];
        for (int part = 0; part < parts; part++)
        {
            state = RungeKutta(system, state, from.Time + part * step, step, scratch);
            points[part] = to with { Time = from.Time + (part + 1) * step, State = state };
        }

        return Enumerable.Range(0, state.Length).All(index => Math.Abs(state[index] - to.State[index]) <= Tolerance * size[index]) ? points[..^1] : [];
    }

    private static double[] RungeKutta(CompiledSystem system, double[] state, double time, double step, double[] scratch)
    {
        double[] next = [.. state], stage = new double[state.Length], slope = new double[state.Length];
        foreach ((double node, double weight) in (ReadOnlySpan<(double, double)>)[(0, 1.0 / 6), (0.5, 1.0 / 3), (0.5, 1.0 / 3), (1, 1.0 / 6)])
        {
            for (int index = 0; index < state.Length; index++)
            {
                stage[index] = state[index] + node * step * slope[index];
            }

            system.Slopes.Evaluate(stage, time + node * step, scratch, slope);
            for (int index = 0; index < state.Length; index++)
            {
                next[index] += weight * step * slope[index];
            }
        }

        return next;
    }
}
