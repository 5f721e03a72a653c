using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint;

/// <summary>Encloses the step matrix M = Φ(1, −1) as a product over equal pieces of the step (docs/internals/proof.md, P12 and P14).</summary>
internal sealed class StepFlow(StepField field, Ellipse segment)
{
    private const int StiffPiecesExponent = 6;
    private const int StiffSeriesBits = 30;

    private readonly FlowPlanner planner = new();
    private readonly PieceFlow?[] collocations = new PieceFlow?[FlowPlanner.MaxNodes + 1];
    private readonly Dictionary<int, SamplePoints> points = [];

    /// <summary>M, or null if it overflows.</summary>
    /// <param name="norm">Any norm.</param>
    /// <param name="rate">At least ‖A‖ on the step.</param>
    /// <param name="ellipses">Ellipses with their Jacobians.</param>
    /// <param name="sampler">Is shown the unproved flow on the way.</param>
    public IntervalMatrix? Enclose(WeightedNorm norm, double rate, List<EllipseBounds> ellipses, FlowSampler sampler)
    {
        IntervalMatrix? flow = planner.Choose(norm, rate, ellipses) is { } plan
            ? Collocate(plan, norm, rate, sampler)
            : null;
        flow = flow is { IsFinite: true } ? flow : Freeze(norm, sampler);
        return flow is { IsFinite: true } ? flow : null;
    }

    private IntervalMatrix? Collocate(FlowPlan plan, WeightedNorm norm, double rate, FlowSampler sampler)
    {
        (FlowRule rule, int pieces, EllipseBounds outer, Ellipse local) = plan;
        (int size, int count, int nodes) = (field.Couplings.Size, field.Couplings.Count, rule.Nodes);

        // (P12) Dividing by the number of pieces must be exact, and the ellipse about each must lie inside the outer one.
        Disc share = Disc.FromDouble(1.0 / pieces),
            reach = Disc.One + (Disc.FromDouble(local.Major) - Disc.One) * share;
        if (!(int.IsPow2(pieces) && reach.UpperMagnitude <= Magnitude.FromDouble(outer.Ellipse.Major)))
        {
            return null;
        }

        double truncation = PieceFlow
            .Truncation(rule, rate / pieces, norm.OfEntries(outer.Jacobian) / pieces, local)
            .ToDouble();
        PieceFlow collocation = collocations[nodes] ??= new PieceFlow(field.Couplings, rule);
        SamplePoints samples = Points(rule, pieces);
        Disc[] states = samples.Enclose(field.Polynomial);
        double[] centres = new double[count],
            radii = new double[count],
            errors = new double[count];
        IntervalMatrix? total = null;
        for (int piece = pieces - 1; piece >= 0; piece--)
        {
            Array.Clear(errors);
            for (int j = 0, point = piece * nodes; j < nodes; j++, point++)
            {
                field.Jacobian(
                    states.AsSpan(point * size, size),
                    field.Span.TimeAt(samples.Positions[point]),
                    centres,
                    radii
                );
                for (int entry = 0; entry < count; entry++)
                {
                    collocation.Jacobian[entry * nodes + j] = centres[entry] / pieces;
                    errors[entry] = Math.Max(errors[entry], radii[entry]);
                }
            }

            double sampleError = UpperBound.Sum(norm.OfEntries(errors) / pieces, UpperBound.Smallest);
            IntervalMatrix flow = collocation.Enclose(norm, rate / pieces, sampleError, truncation);
            sampler.Interpolate(
                piece,
                pieces,
                rule,
                collocation,
                total,
                states.AsSpan(piece * nodes * size, nodes * size)
            );
            total = total?.Multiply(flow) ?? flow;
        }

        return total;
    }

    /// <summary>(P14) For stiff steps: takes A on each piece as any member of its range there.</summary>
    private IntervalMatrix? Freeze(WeightedNorm norm, FlowSampler sampler)
    {
        const int Pieces = 1 << StiffPiecesExponent;
        int size = field.Couplings.Size;
        SamplePoints middles = Points(null, Pieces);
        Disc[] states = middles.Enclose(field.Polynomial),
            drifts = new Disc[size];
        Disc offset = Disc.Zero.Widen(Magnitude.PowerOfTwo(-StiffPiecesExponent));
        for (int c = 0; c < size; c++)
        {
            drifts[c] = Disc.Zero.Widen(field.Polynomial.SlopeSizes.Dot(c, segment.Legendre(field.Polynomial.Length)));
        }

        IntervalMatrix total = IntervalMatrix.Identity(size);
        for (int piece = Pieces - 1; piece >= 0; piece--)
        {
            Span<Disc> range = states.AsSpan(piece * size, size);
            for (int c = 0; c < size; c++)
            {
                range[c] += drifts[c] * offset;
            }

            IntervalMatrix jacobian = field.Jacobian(range, field.Span.TimeAt(middles.Positions[piece] + offset));
            if (SeriesFlow.Over(1 - StiffPiecesExponent, jacobian, norm, StiffSeriesBits) is not { } flow)
            {
                return null;
            }

            total = total.Multiply(flow);
            sampler.TakeAtStart(piece, Pieces, total, jacobian, range);
        }

        return total;
    }

    /// <summary>The rule's nodes in each piece, mirrored; with no rule, the middles of the pieces.</summary>
    private SamplePoints Points(FlowRule? rule, int pieces)
    {
        int nodes = rule?.Nodes ?? 1,
            key = pieces * (FlowPlanner.MaxNodes + 1) + nodes;
        if (!points.TryGetValue(key, out SamplePoints? samples))
        {
            var positions = new Disc[pieces * nodes];
            for (int index = 0; index < positions.Length; index++)
            {
                Disc middle = Disc.FromDouble(index / nodes * 2 + 1 - pieces);
                positions[index] = (middle - (rule?.Node(index % nodes) ?? Disc.Zero)) / Disc.FromDouble(pieces);
            }

            points[key] = samples = new SamplePoints(positions);
        }

        return samples;
    }
}
