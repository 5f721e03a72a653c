using Certode.Adjoint;
using Certode.Adjoint.Proof.Steps;
using Certode.Adjoint.Search.Marching;
using Certode.Adjoint.Search.Stability;
using Certode.Arbitrary;
using Certode.Intervals;
using Certode.Studies.Sweeps;

namespace Certode.Studies;

/// <summary>
/// Keeps a run's linearised flow in doubles, and solves the dual problem along it for many end times.
/// </summary>
internal sealed class FlowRecord(int size, Func<Rational, bool> isEndTime) : IStepObserver
{
    private readonly List<Step> steps = [];
    private double lipschitz,
        largest;

    /// <summary>The state at every sample, for plots.</summary>
    public List<double[]> Path { get; } = [];

    public void Add(ProvedStep step)
    {
        long[] scale = step.Scale.ToArray();
        double length = Rational.Abs(step.End - step.Start).ToDouble();
        List<(double Weight, double[] Flow, double[] Slope)> samples = [];
        foreach (FlowSample sample in isEndTime(step.End) ? BoundaryLayer.Resolve(step.Samples) : step.Samples)
        {
            double[] flow = Unscale(sample.Flow, scale, 1),
                jacobian = Unscale(sample.Jacobian, scale, 2 / length);
            samples.Add((sample.Weight * length, flow, FloatMatrix.Multiply(size, flow, jacobian)));
            lipschitz = SpectralNorm.Max(lipschitz, size, jacobian);
            Path.Add([.. sample.State.Take(size).Select((value, i) => Math.ScaleB(value, Shift(scale[i])))]);
            largest = Math.Max(largest, Path[^1].Max(Math.Abs));
        }

        steps.Add(
            new Step(step.End, Unscale(step.MatrixMidpoint.ToArray(), scale, 1), [.. samples], lipschitz, largest)
        );
    }

    /// <summary>The stability at those of the times that end a step.</summary>
    public StabilityPoint[] Sweep(HashSet<Rational> times, StudyContext context)
    {
        int[] ends = [.. Enumerable.Range(0, steps.Count).Where(index => times.Contains(steps[index].End))];
        int parts = Math.Max(1, Math.Min(context.Threads, ends.Length));
        int[][] shares =
        [
            .. Enumerable.Range(0, parts).Select(part => ends.Where((_, k) => k % parts == part).ToArray()),
        ];
        StabilityPoint[][] results = context.Map("Solving the dual problems", shares, share =>
            Sweep(share, context.Token)
        );
        return [.. ends.Select((_, k) => results[k % parts][k / parts])];
    }

    /// <summary>The maximum norm of a small difference at each mesh point after the one at which it is given.</summary>
    public IEnumerable<(Rational Time, double Log10)> Carry(Rational start, BigFloat[] difference)
    {
        long exponent = difference.Max(value => value.Top);
        double[] vector = [.. difference.Select(value => value.ScaleByPowerOfTwo(-exponent).ToDouble())];
        double log10 = exponent * Math.Log10(2);
        foreach (Step step in steps.SkipWhile(each => each.End != start).Skip(1))
        {
            double[] image =
            [
                .. step.Matrix.Chunk(size).Select(row => row.Zip(vector, (entry, value) => entry * value).Sum()),
            ];
            double norm = image.Max(Math.Abs);
            vector = [.. image.Select(value => value / norm)];
            yield return (step.End, log10 += Math.Log10(norm));
        }
    }

    private static int Shift(long exponent) => (int)Math.Clamp(exponent, -4000, 4000);

    private StabilityPoint[] Sweep(int[] ends, CancellationToken token)
    {
        var columns = new DualColumns(size, size * ends.Length);
        for (int index = steps.Count - 1, next = ends.Length - 1; index >= 0; index--)
        {
            token.ThrowIfCancellationRequested();
            if (next >= 0 && ends[next] == index)
            {
                next--;
                for (int variable = 0; variable < size; variable++)
                {
                    columns.Start(variable);
                }
            }

            foreach ((double weight, double[] flow, double[] slope) in steps[index].Samples)
            {
                columns.AddSample(weight, flow, slope);
            }

            columns.StepBack(steps[index].Matrix);
        }

        return
        [
            .. ends.Select(
                (index, k) =>
                    new StabilityPoint(
                        steps[index].End,
                        [.. Enumerable.Range((ends.Length - 1 - k) * size, size).Select(columns.Factors)],
                        steps[index].Lipschitz,
                        steps[index].Size
                    )
            ),
        ];
    }

    /// <summary>The block of the variables, without that of uncertain parameters, in the problem's own units.</summary>
    private double[] Unscale(double[] matrix, long[] scale, double factor)
    {
        var block = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                block[(i * size) + j] =
                    factor * Math.ScaleB(matrix[(i * scale.Length) + j], Shift(scale[i] - scale[j]));
            }
        }

        return block;
    }

    private sealed record Step(
        Rational End,
        double[] Matrix,
        (double Weight, double[] Flow, double[] Slope)[] Samples,
        double Lipschitz,
        double Size
    );
}
