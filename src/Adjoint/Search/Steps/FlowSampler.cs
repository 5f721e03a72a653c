using System.Runtime.Intrinsics;
using Certode.Adjoint.Proof.Steps;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Collects a step's unproved samples, at the middles of equal parts, while its matrix is enclosed.</summary>
internal sealed class FlowSampler(StepField field, double rate) : IFlowWatcher
{
    private const int MaxSamples = 8;

    // Each sample holds two full matrices, so a system of more variables than this takes few.
    private const int LargeSize = 48;
    private const int MaxSamplesIfLarge = 2;

    public FlowSample[] Samples { get; } =
        new FlowSample[Math.Min(CountFor(rate), field.Couplings.Size > LargeSize ? MaxSamplesIfLarge : MaxSamples)];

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
            double[] flow = Combine(collocation.FlowAtNodes, weights, 1);
            double[] state = StateAt(states, weights);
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

    /// <summary>
    /// Takes some rows of the samples that lie between two distances from the step's end, from a guess at the flow
    /// there.
    /// </summary>
    public void Guessed(double start, double end, JacobianPiece piece, DualRows rows, int firstRow)
    {
        int size = field.Couplings.Size;
        Span<double> polynomials = stackalloc double[ChebyshevRule.Terms];
        Span<double> weights = stackalloc double[ChebyshevRule.Nodes];
        for (int index = 0; index < Samples.Length; index++)
        {
            double distance = 2 - (2.0 * index + 1) / Samples.Length;
            if (distance < start || distance >= end)
            {
                continue;
            }

            DualRule.Polynomials((distance - start) / piece.Half - 1, polynomials);
            if (firstRow == 0)
            {
                DualRule.Interpolate(polynomials, weights);
                double[] jacobian = field.Couplings.ToMatrix(Combine(piece.Values, weights, 1 / piece.Half));
                Take(index, new double[size * size], jacobian, StateAt(piece.States, weights));
            }

            double[] flow = Samples[index].Flow;
            for (int column = 0; column < size; column++)
            {
                for (int row = 0; rows.IsLive[column] && row < rows.Count; row++)
                {
                    flow[(firstRow + row) * size + column] = Dot(
                        polynomials,
                        rows.Coefficients[((column * rows.Count + row) * DualCheck.Stride)..]
                    );
                }
            }
        }
    }

    // Enough that the flow changes by less than a factor of about two from one to the next.
    private static int CountFor(double rate) =>
        rate switch
        {
            <= 0.25 => 1,
            <= 0.5 => 2,
            <= 1.5 => 4,
            _ => MaxSamples,
        };

    private static double Dot(ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        Vector256<double> sums = default;
        int index = 0;
        for (; index + 4 <= weights.Length; index += 4)
        {
            sums += Vector256.Create(weights[index..]) * Vector256.Create(values[index..]);
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (; index < weights.Length; index++)
        {
            sum += weights[index] * values[index];
        }

        return sum;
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
            values[index] = factor * Dot(weights, lanes[(index * weights.Length)..]);
        }

        return values;
    }

    private double[] StateAt(ReadOnlySpan<Disc> states, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<long> scale = field.Scale;
        double[] state = new double[scale.Length];
        for (int c = 0; c < state.Length; c++)
        {
            double sum = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * states[j * state.Length + c].ToDoubles(scale[c]).Centre;
            }

            state[c] = sum;
        }

        return state;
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
