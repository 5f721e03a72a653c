using Certode.Adjoint.Proof.Steps;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Collects a step's unproved samples, at the middles of equal parts, while its matrix is enclosed.</summary>
internal sealed class FlowSampler(StepField field, double rate) : IFlowWatcher
{
    private const int MaxSamples = 8;

    public FlowSample[] Samples { get; } =
        new FlowSample[
            rate <= 0.25 ? 1
            : rate <= 0.5 ? 2
            : rate <= 1.5 ? 4
            : MaxSamples
        ];

    /// <summary>Takes the samples that lie in a piece from its collocation.</summary>
    public void Collocated(
        int piece,
        int pieces,
        PieceFlow collocation,
        ReadOnlySpan<double> later,
        ReadOnlySpan<Disc> states
    )
    {
        int size = field.Couplings.Size;
        Span<double> weights = stackalloc double[collocation.Nodes.Length];
        for (int index = 0; index < Samples.Length; index++)
        {
            double place = (index + 0.5) * pieces / Samples.Length;
            if ((int)place != piece)
            {
                continue;
            }

            Barycentric(collocation, 1 - 2 * (place - piece), weights);
            double[] flow = Combine(collocation.FlowAtNodes, weights, 1),
                state = new double[size];
            for (int j = 0; j < weights.Length; j++)
            {
                for (int c = 0; c < size; c++)
                {
                    state[c] += weights[j] * states[j * size + c].ToDoubles(field.Scale[c]).Centre;
                }
            }

            double[] jacobian = field.Couplings.ToMatrix(Combine(collocation.JacobianAtNodes, weights, pieces));
            Take(index, later.IsEmpty ? flow : FloatMatrix.Multiply(size, later, flow), jacobian, state);
        }
    }

    /// <summary>Takes the sample that lies at the start of a piece, if one does.</summary>
    public void Frozen(
        int piece,
        int pieces,
        ReadOnlySpan<double> flow,
        ReadOnlySpan<double> jacobian,
        ReadOnlySpan<Disc> state
    )
    {
        int span = pieces / Samples.Length;
        if (piece % span == span / 2)
        {
            double[] values = new double[state.Length];
            for (int c = 0; c < values.Length; c++)
            {
                values[c] = state[c].ToDoubles(field.Scale[c]).Centre;
            }

            Take(piece / span, flow.ToArray(), jacobian.ToArray(), values);
        }
    }

    private static void Barycentric(PieceFlow rule, double position, Span<double> weights)
    {
        double sum = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            double node = rule.Nodes[j];
            sum += weights[j] = (1 - 2 * (j & 1)) * Math.Sqrt((1 - node * node) * rule.Weights[j]) / (position - node);
        }

        foreach (ref double weight in weights)
        {
            weight /= sum;
        }
    }

    private static double[] Combine(ReadOnlySpan<double> lanes, ReadOnlySpan<double> weights, double factor)
    {
        double[] values = new double[lanes.Length / weights.Length];
        for (int index = 0; index < values.Length; index++)
        {
            ReadOnlySpan<double> row = lanes.Slice(index * weights.Length, weights.Length);
            double sum = 0;
            for (int j = 0; j < row.Length; j++)
            {
                sum += weights[j] * row[j];
            }

            values[index] = factor * sum;
        }

        return values;
    }

    private void Take(int index, double[] flow, double[] jacobian, double[] state) =>
        Samples[index] = new FlowSample(
            (2.0 * index + 1) / Samples.Length - 1,
            1.0 / Samples.Length,
            flow,
            jacobian,
            state
        );
}
