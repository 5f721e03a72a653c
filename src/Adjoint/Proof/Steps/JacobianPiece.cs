using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Â = δA on one piece of a step, at the nodes of <see cref="ChebyshevRule"/> (docs/internals/proof.md, P15).
/// A piece is given by its distances s = 1 − τ from the step's end, and δ is half its length. This serves one thread.
/// </summary>
internal sealed class JacobianPiece(Couplings couplings)
{
    /// <summary>2^-200. No piece is shorter, so that no bound underflows.</summary>
    public const double ShortestLength = 6.223015277861142e-61;

    private const int Nodes = ChebyshevRule.Nodes;
    private const int MostKeptPieces = 4096;

    // 2^-25: a smaller 1/ρ would gain nothing, and its powers could underflow.
    private const double LeastRatio = 1.0 / (1 << 25);

    private static readonly ConcurrentDictionary<Ends, SamplePoints> Points = new();

    private readonly double[] centres = new double[couplings.Count * Nodes];
    private readonly double[] radii = new double[couplings.Count * Nodes];
    private readonly double[] values = new double[couplings.Count * Nodes];
    private readonly double[] sizes = new double[couplings.Count];
    private readonly double[] errors = new double[couplings.Count];
    private readonly double[] tails = new double[couplings.Count];
    private readonly double[] constants = new double[couplings.Count];
    private Disc[] states = [];

    /// <summary>For each entry, its approximate values at the nodes.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>For each entry, at least the size of its <see cref="Values"/>.</summary>
    public ReadOnlySpan<double> Sizes => sizes;

    /// <summary>α: for each entry, at least the error of its <see cref="Values"/>.</summary>
    public ReadOnlySpan<double> Errors => errors;

    /// <summary>
    /// For each entry, at least 4B/(1 − q), where B bounds Â − C on an ellipse about the piece, for a constant C.
    /// </summary>
    public ReadOnlySpan<double> Tails => tails;

    /// <summary>For each entry, at least |C|.</summary>
    public ReadOnlySpan<double> Constants => constants;

    /// <summary>q: at least 1/ρ of that ellipse.</summary>
    public double Ratio { get; private set; }

    /// <summary>δ, but for one rounding.</summary>
    public double Half { get; private set; }

    /// <summary>Encloses U at each node: component c at the index node × dimension + c.</summary>
    public ReadOnlySpan<Disc> States => states;

    /// <summary>
    /// Takes the piece from one distance to another. False if it is not within the step, or a bound is not finite.
    /// </summary>
    [KernelOnly]
    public bool TrySample(StepField field, double start, double end, Ellipse ellipse)
    {
        if (
            !(start >= 0 && end <= 2 && end - start >= ShortestLength)
            || field.Bound(ellipse, withJacobian: true) is not { } outer
        )
        {
            return false;
        }

        Half = (end - start) / 2;
        Disc half = HalfLength(start, end);
        Disc major = Disc.One + (Disc.FromDouble(ellipse.Major) - Disc.One) / half;
        Disc parameter = major + Disc.Sqrt(major * major - Disc.One);
        Ratio = Math.Max(Disc.Reciprocal(parameter).UpperMagnitude.ToDouble(), LeastRatio);
        if (!(Ratio < 1))
        {
            return false;
        }

        SamplePoints points = PointsOf(start, end);
        states = points.Enclose(field.Polynomial);
        field.Jacobians(states, points.Positions, centres, radii);
        double tailFactor = 4 * Half / (1 - Ratio) * UpperBound.Allowance(4);
        for (int entry = 0; entry < couplings.Count; entry++)
        {
            TakeEntry(entry);
            tails[entry] = UpperBound.Lift(outer.Spread[entry]) * tailFactor;
            constants[entry] = UpperBound.Lift(outer.Jacobian[entry]) * Half * UpperBound.Allowance(2);
        }

        return FloatMatrix.IsFinite(errors) && FloatMatrix.IsFinite(tails);
    }

    /// <summary>Adds one column of ±zÂ at the nodes to the sums, in floating point, for several rows z.</summary>
    /// <param name="sign">1 or −1.</param>
    /// <param name="guess">Column by column, the values of the rows at the nodes.</param>
    /// <param name="isLive">The columns of the guess that count. The others are zero.</param>
    /// <param name="column">The column of the product.</param>
    /// <param name="sums">For each row, its values at the nodes.</param>
    public void AddProducts(
        int sign,
        ReadOnlySpan<double> guess,
        ReadOnlySpan<bool> isLive,
        int column,
        Span<double> sums
    )
    {
        Span<Vector256<double>> target = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        foreach (int entry in couplings.InColumn(column))
        {
            int row = couplings.Rows[entry];
            if (!isLive[row])
            {
                continue;
            }

            ReadOnlySpan<Vector256<double>> source = MemoryMarshal.Cast<double, Vector256<double>>(
                guess.Slice(row * sums.Length, sums.Length)
            );
            ReadOnlySpan<double> factors = Values.Slice(entry * Nodes, Nodes);
            Vector256<double> first = Entrywise.Load(factors, 0) * sign;
            Vector256<double> second = Entrywise.Load(factors, 4) * sign;
            Vector256<double> third = Entrywise.Load(factors, 8) * sign;
            Vector256<double> fourth = Entrywise.Load(factors, 12) * sign;
            for (int index = 0; index < target.Length; index += Nodes / 4)
            {
                Span<Vector256<double>> to = target.Slice(index, 4);
                ReadOnlySpan<Vector256<double>> from = source.Slice(index, 4);
                to[0] = Vector256.FusedMultiplyAdd(from[0], first, to[0]);
                to[1] = Vector256.FusedMultiplyAdd(from[1], second, to[1]);
                to[2] = Vector256.FusedMultiplyAdd(from[2], third, to[2]);
                to[3] = Vector256.FusedMultiplyAdd(from[3], fourth, to[3]);
            }
        }
    }

    private static Disc HalfLength(double start, double end) =>
        (Disc.FromDouble(end) - Disc.FromDouble(start)).ScaleByPowerOfTwo(-1);

    private static SamplePoints PointsOf(double start, double end)
    {
        var key = new Ends(start, end);
        if (Points.TryGetValue(key, out SamplePoints? known))
        {
            return known;
        }

        var positions = new Disc[Nodes];
        for (int j = 0; j < Nodes; j++)
        {
            Disc distance = Disc.FromDouble(start) + HalfLength(start, end) * (Disc.One + ChebyshevRule.Node(j));
            positions[j] = Disc.One - distance;
        }

        if (Points.Count >= MostKeptPieces)
        {
            Points.Clear();
        }

        return Points[key] = new SamplePoints(positions);
    }

    private void TakeEntry(int entry)
    {
        double size = 0;
        double radius = 0;
        for (int j = 0, index = entry; j < Nodes; j++, index += couplings.Count)
        {
            values[entry * Nodes + j] = centres[index] * Half;
            size = Math.Max(size, Math.Abs(centres[index]));
            radius = Math.Max(radius, radii[index]);
        }

        size = UpperBound.Lift(size);
        sizes[entry] = size * Half * UpperBound.Allowance(2);
        errors[entry] = (UpperBound.Lift(radius) + 3 * UpperBound.Unit * size) * Half * UpperBound.Allowance(4);
    }

    private readonly record struct Ends(double Start, double End);
}
