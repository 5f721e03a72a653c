using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Equations.Search;

namespace Certode.Galerkin.Proof.Tables;

/// <summary>
/// A method's nodes, weights, integration matrix S and Legendre transform T, as enclosures. Immutable.
/// </summary>
/// <remarks>
/// The formulas are those of docs/internals/tables-and-functions.md. <see cref="TableProducts"/> applies S and T.
/// </remarks>
internal sealed class MethodTables
{
    /// <summary>Covers the growth of the radius in sums over the nodes.</summary>
    private const int GuardLimbs = 2;

    private static readonly TableCache Cache = new(capacityBytes: 200L << 20);

    /// <summary>Builds the tables at exactly this precision, past the cache.</summary>
    public MethodTables(Method method, int limbs, ProductWorkspace workspace)
    {
        (Method, Limbs) = (method, limbs);
        int m = method.NodeCount;
        int lanes = LanesOf(method);
        int working = limbs + GuardLimbs;

        PackedVector[] legendre = NodeFinder.Legendre(method, lanes, working, workspace.Cancellation);
        Nodes = NodeFinder.Mirror(legendre[1], m, working);
        PackedVector[] integrals = Integrals(legendre, fromCentre: lanes < m, working);
        Weights = new PackedVector(lanes);
        PackedVector[] transform = TransformRows(method, legendre, Weights, working, workspace.Cancellation);

        int stride = lanes < m ? 2 : 1;
        var values = new double[stride][];
        Parts = new TablePart[stride];
        for (int first = 0; first < stride; first++)
        {
            values[first] = new double[lanes * lanes];
            Parts[first] = new TablePart(first, stride, transform, integrals, working, workspace, values[first]);
        }

        NodeValues = new double[m];
        Magnitude nodeError = Nodes.Approximate(NodeValues);
        WeightValues = new double[m];
        Magnitude entryError = Weights.Approximate(WeightValues.AsSpan(0, lanes));
        for (int j = lanes; j < m; j++)
        {
            WeightValues[j] = WeightValues[m - 1 - j];
        }

        IntegrationValues = Assemble(values, lanes, WeightValues);

        // (T6) An entry of S is a sum of at most three terms, of which half a weight is at most 1.
        Magnitude terms = Magnitude.One;
        for (int first = 0; first < stride; first++)
        {
            entryError += Parts[first].ValueError;
            terms += Magnitude.FromDouble(LaneMath.Peak(values[first]));
        }

        ValueError = Magnitude
            .Max(nodeError, entryError + (stride == 1 ? Magnitude.Zero : terms.ScaleByPowerOfTwo(-52)))
            .ToDouble();
    }

    public Method Method { get; }

    /// <summary>The highest precision that these tables serve.</summary>
    public int Limbs { get; }

    /// <summary>The nodes in [-1, 1], ascending. Read only.</summary>
    public PackedVector Nodes { get; }

    /// <summary>The nodes in doubles.</summary>
    public double[] NodeValues { get; }

    /// <summary>The quadrature weights in doubles.</summary>
    public double[] WeightValues { get; }

    /// <summary>S in doubles, row by row.</summary>
    public double[] IntegrationValues { get; }

    /// <summary>A proved bound on the error of each node, weight and entry of S in doubles.</summary>
    public double ValueError { get; }

    /// <summary>A proved bound on the Lebesgue constant of the nodes, (T5).</summary>
    public double LebesgueBound => Method.NodeCount;

    /// <summary>The weights: of the lower half of the nodes if the tables are folded. Read only.</summary>
    public PackedVector Weights { get; }

    /// <summary>One part, or the even and the odd one if the tables are folded.</summary>
    public TablePart[] Parts { get; }

    /// <summary>Tables of at least this precision, which depend on the method and the precision alone.</summary>
    /// <param name="method">The method.</param>
    /// <param name="limbs">The precision.</param>
    /// <param name="workspace">Lends its threads and its cancellation if the tables have to be built.</param>
    public static MethodTables For(Method method, int limbs, ProductWorkspace? workspace = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(method.Degree, Method.MinDegree(method.Family));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(method.Degree, Method.MaxDegree);
        return Cache.Get(method, limbs, workspace);
    }

    /// <summary>About the memory that such tables hold.</summary>
    public static long EstimateBytes(Method method, int limbs)
    {
        long m = method.NodeCount;
        long entries = (m + TablePart.BlockRows) * LanesOf(method);
        return (entries * (limbs + GuardLimbs + 4) * sizeof(float) * 5 / 4) + (m * m * sizeof(double));
    }

    /// <summary>Folding pays once it saves a block of rows.</summary>
    private static int LanesOf(Method method) =>
        method.IsSymmetric && method.NodeCount > TablePart.BlockRows ? (method.NodeCount + 1) / 2 : method.NodeCount;

    /// <summary>The integrals of P_0 to P_{m-1} from -1; that of P_0 from 0 if <paramref name="fromCentre"/>.</summary>
    private static PackedVector[] Integrals(PackedVector[] legendre, bool fromCentre, int limbs)
    {
        PackedVector[] integrals = PackedVector.Registers(legendre.Length - 1, legendre[0].Count);
        integrals[0].SetInteger(fromCentre ? 0 : 1);
        integrals[0].SetSum(integrals[0], legendre[1], limbs);
        for (int k = 1; k < integrals.Length; k++)
        {
            integrals[k].SetDifference(legendre[k + 1], legendre[k - 1], limbs);
            integrals[k].SetQuotient(integrals[k], (2 * k) + 1, limbs);
        }

        return integrals;
    }

    /// <summary>Finds the weights by (T3), and turns P_k into row k of T in place.</summary>
    private static PackedVector[] TransformRows(
        Method method,
        PackedVector[] legendre,
        PackedVector weights,
        int limbs,
        CancellationToken token
    )
    {
        int m = method.NodeCount;
        PackedVector scaled = new(weights.Count),
            halfWeights = new(weights.Count);
        halfWeights.SetZero();
        for (int k = 0; k < m; k++)
        {
            token.ThrowIfCancellationRequested();
            int twiceInverseNorm = method.Family == MethodFamily.ContinuousLobatto && k == m - 1 ? m - 1 : (2 * k) + 1;
            scaled.SetMultiple(legendre[k], twiceInverseNorm, limbs + 2);
            legendre[k].SetProduct(legendre[k], scaled, limbs + 2);
            halfWeights.SetSum(halfWeights, legendre[k], limbs + 2);
            (legendre[k], scaled) = (scaled, legendre[k]);
        }

        new PackedFunctions(weights.Count).Reciprocal(halfWeights, halfWeights, limbs + 1);
        weights.SetScaled(halfWeights, 1, limbs);
        for (int k = 0; k < m; k++)
        {
            token.ThrowIfCancellationRequested();
            legendre[k].SetProduct(legendre[k], halfWeights, limbs + 1);
        }

        return legendre[..m];
    }

    /// <summary>S from the columns of its parts, by (T4) if there are two.</summary>
    private static double[] Assemble(double[][] parts, int lanes, double[] weights)
    {
        int m = weights.Length;
        var matrix = new double[m * m];
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < m; j++)
            {
                int index = ((j < lanes ? j : m - 1 - j) * lanes) + (i < lanes ? i : m - 1 - i);
                matrix[(i * m) + j] =
                    parts.Length == 1
                        ? parts[0][index]
                        : (weights[j] / 2)
                            + (i < lanes ? parts[0][index] : -parts[0][index])
                            + (j < lanes ? parts[1][index] : -parts[1][index]);
            }
        }

        return matrix;
    }
}
