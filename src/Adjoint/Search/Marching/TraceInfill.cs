using Certode.Adjoint.Proof.Runs;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;

namespace Certode.Adjoint.Search.Marching;

/// <summary>
/// Fills in between the samples of a run with few, long steps, which would otherwise plot a circle as a polygon. It
/// follows the equations in doubles from each sample, and keeps the stretch only if it arrives at the next. For
/// pictures alone.
/// </summary>
internal static class TraceInfill
{
    private const int WantedPoints = 23_000;
    private const int MaxPartsOfGap = 16;
    private const int StepsOfPart = 4;
    private const int WorkLimit = 4_000_000;

    // As a share of the variable's size: about a pixel.
    private const double Tolerance = 2e-3;

    /// <summary>
    /// The history of a certificate, with more points between its own. Only their times and states are new.
    /// </summary>
    public static IReadOnlyList<HistoryPoint> Of(Certificate certificate)
    {
        CompiledSystem system = certificate.History[0].System ?? certificate.Problem.Frame();
        IReadOnlyList<HistoryPoint> samples = certificate.History;
        int parts = Math.Min(
            MaxPartsOfGap,
            Math.Min(WantedPoints, WorkLimit / (system.Slopes.Instructions.Length + system.Dimension)) / samples.Count
        );
        if (parts < 2)
        {
            return samples;
        }

        int count = samples[0].State.Length;
        double[] parameters = [.. system.InitialValues(64).Skip(count).Select(value => value.ToDouble())];
        double[] size =
        [
            .. Enumerable.Range(0, count).Select(index => samples.Max(sample => Math.Abs(sample.State[index]))),
        ];
        return
        [
            samples[0],
            .. samples.Zip(samples.Skip(1), (from, to) => Stretch(from, to).Append(to)).SelectMany(points => points),
        ];

        HistoryPoint[] Stretch(HistoryPoint from, HistoryPoint to)
        {
            CompiledSystem mode = from.System ?? system;
            double step = (to.Time - from.Time) / (parts * StepsOfPart);
            double[] state = [.. from.State, .. parameters],
                scratch = new double[mode.Slopes.Instructions.Length];
            var points = new HistoryPoint[parts];
            for (int part = 0, taken = 0; part < parts; part++)
            {
                while (taken < (part + 1) * StepsOfPart)
                {
                    state = RungeKutta(mode, state, from.Time + taken++ * step, step, scratch);
                }

                points[part] = to with { Time = from.Time + taken * step, State = state[..count] };
            }

            return Enumerable
                .Range(0, count)
                .All(index => Math.Abs(state[index] - to.State[index]) <= Tolerance * size[index])
                ? points[..^1]
                : [];
        }
    }

    private static double[] RungeKutta(
        CompiledSystem system,
        double[] state,
        double time,
        double step,
        double[] scratch
    )
    {
        double[] next = [.. state],
            stage = new double[state.Length],
            slope = new double[state.Length];
        foreach (
            (double node, double weight) in (ReadOnlySpan<(double, double)>)
                [(0, 1.0 / 6), (0.5, 1.0 / 3), (0.5, 1.0 / 3), (1, 1.0 / 6)]
        )
        {
            for (int index = 0; index < state.Length; index++)
            {
                stage[index] = state[index] + node * step * slope[index];
            }

            system.Slopes.Approximate(stage, time + node * step, scratch, slope);
            for (int index = 0; index < state.Length; index++)
            {
                next[index] += weight * step * slope[index];
            }
        }

        return next;
    }
}
