using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Encloses the step matrix M = Φ(1, −1) as a product over equal pieces of the step (docs/internals/proof.md, P12 and P14).</summary>
[KernelOnly]
internal sealed class StepFlow(Couplings couplings)
{
    private const int StiffPiecesExponent = 6;
    private const int StiffSeriesBits = 30;

    private readonly FlowRule?[] rules = new FlowRule?[FlowPlan.MaxNodes + 1];
    private readonly PieceFlow?[] collocations = new PieceFlow?[FlowPlan.MaxNodes + 1];
    private readonly Dictionary<int, SamplePoints> points = [];

    /// <summary>M, or null if it overflows.</summary>
    public IntervalMatrix? Enclose(LocalBounds local, FlowPlan? plan, IFlowWatcher watcher)
    {
        IntervalMatrix? flow = plan is null ? null : Collocate(local.Field, plan, local.Norm, local.Rate, watcher);
        flow = flow is { IsFinite: true } ? flow : Freeze(local.Field, local.Norm, watcher);
        return flow is { IsFinite: true } ? flow : null;
    }

    private IntervalMatrix? Collocate(
        StepField field,
        FlowPlan plan,
        WeightedNorm norm,
        double rate,
        IFlowWatcher watcher
    )
    {
        (int nodes, int pieces, Ellipse about, Ellipse local) = plan;
        if (
            nodes is < 1 or > FlowPlan.MaxNodes
            || pieces is < 1 or > FlowPlan.MaxPieces
            || field.Bound(about, withJacobian: true) is not { } outer
        )
        {
            return null;
        }

        int size = couplings.Size;
        int count = couplings.Count;
        FlowRule rule = rules[nodes] ??= new FlowRule(nodes);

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
        PieceFlow collocation = collocations[nodes] ??= new PieceFlow(couplings, rule);
        SamplePoints samples = Points(rule, pieces);
        Disc[] states = samples.Enclose(field.Polynomial);
        double[] centres = new double[count * nodes],
            radii = new double[count * nodes],
            errors = new double[count];
        IntervalMatrix? total = null;
        for (int piece = pieces - 1; piece >= 0; piece--)
        {
            Array.Clear(errors);
            field.Jacobians(
                states.AsSpan(piece * nodes * size, nodes * size),
                samples.Positions.AsSpan(piece * nodes, nodes),
                centres,
                radii
            );
            for (int j = 0; j < nodes; j++)
            {
                for (int entry = 0; entry < count; entry++)
                {
                    collocation.Jacobian[entry * nodes + j] = centres[j * count + entry] / pieces;
                    errors[entry] = Math.Max(errors[entry], radii[j * count + entry]);
                }
            }

            double sampleError = UpperBound.Sum(norm.OfEntries(errors) / pieces, UpperBound.Smallest);
            IntervalMatrix flow = collocation.Enclose(norm, rate / pieces, sampleError, truncation);
            watcher.Collocated(
                piece,
                pieces,
                collocation,
                total?.Midpoint,
                states.AsSpan(piece * nodes * size, nodes * size)
            );
            total = total?.Multiply(flow) ?? flow;
        }

        return total;
    }

    /// <summary>(P14) For stiff steps: takes A on each piece as any member of its range there.</summary>
    private IntervalMatrix? Freeze(StepField field, WeightedNorm norm, IFlowWatcher watcher)
    {
        const int Pieces = 1 << StiffPiecesExponent;
        int size = couplings.Size;
        SamplePoints middles = Points(null, Pieces);
        Disc[] states = middles.Enclose(field.Polynomial),
            drifts = new Disc[size];
        Disc offset = Disc.Zero.Widen(Magnitude.PowerOfTwo(-StiffPiecesExponent));
        for (int c = 0; c < size; c++)
        {
            drifts[c] = Disc.Zero.Widen(
                field.Polynomial.SlopeSizes.Dot(c, field.Segment.Legendre(field.Polynomial.Length))
            );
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
            watcher.Frozen(piece, Pieces, total.Midpoint, jacobian.Midpoint, range);
        }

        return total;
    }

    /// <summary>The rule's nodes in each piece, mirrored; with no rule, the middles of the pieces.</summary>
    private SamplePoints Points(FlowRule? rule, int pieces)
    {
        int nodes = rule?.Nodes ?? 1,
            key = pieces * (FlowPlan.MaxNodes + 1) + nodes;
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
