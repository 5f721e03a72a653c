using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Encloses the flow over one piece of a step by collocation on Ψ′ = ΨA, backward from its end (docs/internals/proof.md, P12).</summary>
internal sealed class PieceFlow(Couplings couplings, FlowRule rule)
{
    private const int MaxIterations = 60;
    private const double Tolerance = 1.0 / (1L << 36);

    private readonly int size = couplings.Size,
        nodes = rule.Nodes;
    private readonly double[] slopes = new double[couplings.Size * couplings.Size * rule.Nodes];
    private readonly double[] peaks = new double[couplings.Size * couplings.Size];
    private readonly double[] next = new double[couplings.Size * couplings.Size * rule.Nodes];

    /// <summary>The approximation of A that the caller fills in: for each entry, its values at the nodes.</summary>
    [KernelOnly]
    public double[] Jacobian { get; } = new double[couplings.Count * rule.Nodes];

    /// <summary>Y, the unproved Ψ of the last piece: for each entry of the full matrix, its values at the nodes.</summary>
    [KernelOnly]
    public double[] Flow { get; } = new double[couplings.Size * couplings.Size * rule.Nodes];

    public ReadOnlySpan<double> JacobianAtNodes => Jacobian;

    public ReadOnlySpan<double> FlowAtNodes => Flow;

    public ReadOnlySpan<double> Nodes => rule.Tables.NodeValues;

    public ReadOnlySpan<double> Weights => rule.Tables.WeightValues;

    /// <summary>E: bounds the error of the rule's integrals of Ψ′.</summary>
    /// <param name="rule">The rule.</param>
    /// <param name="rate">At least ‖A‖ on the piece.</param>
    /// <param name="ellipseRate">At least ‖A‖ on the ellipse.</param>
    /// <param name="ellipse">An ellipse about the piece.</param>
    public static Magnitude Truncation(FlowRule rule, double rate, double ellipseRate, Ellipse ellipse)
    {
        Disc path = Disc.FromDouble(2 * rate) + Disc.FromDouble(ellipseRate) * Disc.FromDouble(ellipse.Minor);
        Magnitude slope = Magnitude.FromDouble(ellipseRate) * Disc.Exp(path).UpperMagnitude;
        return Magnitude.FromDouble(2 * UpperBound.Sum(2, rule.RowSum)) * slope * ellipse.Tail(rule.Nodes, 1);
    }

    /// <param name="norm">The norm of the three bounds.</param>
    /// <param name="rate">μ ≥ ‖A‖.</param>
    /// <param name="sampleError">α ≥ the distance of <see cref="Jacobian"/> from A at the nodes.</param>
    /// <param name="truncation">E.</param>
    [KernelOnly]
    public IntervalMatrix Enclose(WeightedNorm norm, double rate, double sampleError, double truncation)
    {
        Array.Clear(Flow);
        AddIdentity(Flow);
        for (int iteration = 0; ; iteration++)
        {
            Iterate();
            if (iteration == MaxIterations || !(LaneMath.Peak(next) > Tolerance))
            {
                break;
            }

            LaneMath.AddMultiple(Flow, 1, next);
        }

        double[] midpoint = FloatMatrix.Identity(size),
            radius = new double[size * size],
            weights = rule.Tables.WeightValues;
        for (int index = 0; index < midpoint.Length; index++)
        {
            for (int j = 0; j < nodes; j++)
            {
                midpoint[index] += weights[j] * slopes[index * nodes + j];
            }
        }

        // Every term is positive, so one allowance covers all roundings, and the last term all underflow.
        double flow = Norm(norm, Flow),
            rounding = (size + nodes + 6) * 2 * UpperBound.Unit;
        double slopeError =
            rule.RowSum * (sampleError + rounding * (rate + sampleError))
            + nodes * rule.Tables.ValueError * (rate + sampleError);
        double sumError = slopeError * flow + rounding * (1 + flow) + UpperBound.Smallest;
        double nodeError = Norm(norm, next) + sumError + truncation;
        norm.Widen(
            radius,
            (rate * rule.Stability(rate) * nodeError + sumError + truncation) * UpperBound.Allowance(16)
        );
        return new IntervalMatrix(size, midpoint, radius);
    }

    /// <summary>Sets the slopes to YA, and <see cref="next"/> to I + S(YA) − Y.</summary>
    private void Iterate()
    {
        Array.Clear(slopes);
        for (int entry = 0; entry < couplings.Count; entry++)
        {
            ReadOnlySpan<double> values = Jacobian.AsSpan(entry * nodes, nodes);
            for (int row = 0; row < size; row++)
            {
                int source = row * size + couplings.Rows[entry],
                    target = row * size + couplings.Columns[entry];
                LaneMath.AddProduct(slopes.AsSpan(target * nodes, nodes), Flow.AsSpan(source * nodes, nodes), values);
            }
        }

        rule.Integration.Apply(slopes, nodes, next, size * size);
        AddIdentity(next);
        LaneMath.AddMultiple(next, -1, Flow);
    }

    private void AddIdentity(double[] matrices)
    {
        for (int i = 0; i < size; i++)
        {
            foreach (ref double value in matrices.AsSpan(i * (size + 1) * nodes, nodes))
            {
                value += 1;
            }
        }
    }

    private double Norm(WeightedNorm norm, double[] matrices)
    {
        for (int index = 0; index < peaks.Length; index++)
        {
            peaks[index] = LaneMath.Peak(matrices.AsSpan(index * nodes, nodes));
        }

        return norm.Of(peaks);
    }
}
