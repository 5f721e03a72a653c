using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Equations.Search;

namespace Certode.Adjoint.Search.Marching;

/// <summary>
/// Keeps about so many approximate points of a run for plots, by dropping every other one whenever there are too many.
/// </summary>
internal sealed class Trace(int capacity)
{
    private readonly List<HistoryPoint> points = [];
    private HistoryPoint? last;
    private long offered,
        stride = 1;
    private double position;

    /// <summary>
    /// Adds the first or the last mesh point. Until the end, each point's time is kept as its share of the run.
    /// </summary>
    public void Add(Mark mark)
    {
        last = new(position, Array.ConvertAll(mark.Midpoints(), value => value.ToDouble()), mark.Bounds(), 0);
        if (offered == 0)
        {
            offered++;
            points.Add(last);
        }
    }

    /// <summary>Adds a step that ends at this share of the run.</summary>
    public void Add(ProvedStep step, double end, ReadOnlySpan<Magnitude> errors)
    {
        Magnitude[]? bound = null;
        (double start, position) = (position, end);
        foreach (FlowSample sample in step.Samples)
        {
            if (offered++ % stride != 0)
            {
                continue;
            }

            bound ??= errors.ToArray();
            double[] state = new double[bound.Length];
            for (int index = 0; index < state.Length; index++)
            {
                state[index] = Math.ScaleB(sample.State[index], (int)Math.Clamp(step.Scale[index], -4000, 4000));
            }

            points.Add(
                new(start + (end - start) * (sample.Position + 1) / 2, state, bound, 0) { System = step.System }
            );
            if (points.Count > capacity)
            {
                Thin();
            }
        }
    }

    /// <summary>Adds the state at the end of the last step, where a switch or a reset bends the curve.</summary>
    public void AddCorner(ReadOnlySpan<BigFloat> state, ReadOnlySpan<Magnitude> errors, CompiledSystem system)
    {
        if (stride == 1 && points.Count < capacity)
        {
            points.Add(
                new(position, [.. state.ToArray().Select(value => value.ToDouble())], errors.ToArray(), 0)
                {
                    System = system,
                }
            );
        }
    }

    /// <summary>The points, with the variables alone and the norm of the Jacobian.</summary>
    public HistoryPoint[] Finish(Request request)
    {
        IEnumerable<HistoryPoint> all =
            last is null || ReferenceEquals(last, points[^1]) ? points : points.Append(last);
        double from = request.From.ToDouble(),
            length = request.Direction * request.Span.ToDouble();
        return Describe(
            request,
            all.Select(point =>
                point with
                {
                    Time = from + point.Time * length,
                    System = point.System ?? Nearest(point),
                }
            )
        );

        // The first and the last point belong to no step of their own.
        CompiledSystem? Nearest(HistoryPoint end) =>
            (
                end.Time == 0
                    ? points.Find(point => point.System is not null)
                    : points.FindLast(point => point.System is not null)
            )?.System;
    }

    /// <summary>The same for any points at their own times.</summary>
    public static HistoryPoint[] Describe(Request request, IEnumerable<HistoryPoint> points)
    {
        int count = request.Problem.Variables.Count;
        return
        [
            .. points.Select(point => new HistoryPoint(
                point.Time,
                point.State[..count],
                point.Bound[..count],
                JacobianNorm(point.System ?? request.System, point, count)
            )
            {
                System = point.System,
            }),
        ];
    }

    // Power iteration on DfᵀDf, for the derivatives by the variables.
    private static double JacobianNorm(CompiledSystem system, HistoryPoint point, int count)
    {
        double[] entries = new double[system.Jacobian.Outputs.Length],
            vector = new double[count],
            image = new double[system.Dimension];
        system.Jacobian.Approximate(point.State, point.Time, new double[system.Jacobian.Instructions.Length], entries);
        for (int index = 0; index < count; index++)
        {
            vector[index] = 1 + index * 0.6180339887 % 1;
        }

        double norm = 0,
            earlier = -1;
        for (int iteration = 0; iteration < 60 && Math.Abs(norm - earlier) > 1e-5 * norm; iteration++)
        {
            double length = Math.Sqrt(vector.Sum(value => value * value));
            Array.Clear(image);
            for (int index = 0; index < entries.Length; index++)
            {
                (int row, int column) = system.JacobianEntries[index];
                image[row] += column < count && length > 0 ? entries[index] * vector[column] / length : 0;
            }

            (earlier, norm) = (norm, Math.Sqrt(image.Sum(value => value * value)));
            Array.Clear(vector);
            for (int index = 0; index < entries.Length; index++)
            {
                (int row, int column) = system.JacobianEntries[index];
                if (column < count)
                {
                    vector[column] += entries[index] * image[row];
                }
            }
        }

        return norm;
    }

    private void Thin()
    {
        int kept = (points.Count + 1) / 2;
        for (int index = 0; index < kept; index++)
        {
            points[index] = points[2 * index];
        }

        points.RemoveRange(kept, points.Count - kept);
        stride *= 2;
    }
}
