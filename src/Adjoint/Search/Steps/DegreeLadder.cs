using Certode.Galerkin;
using Certode.Galerkin.Proof.Tables;
using Certode.Galerkin.Search;

namespace Certode.Adjoint.Search.Steps;

/// <summary>The degrees that are chosen. They fill whole SIMD registers, and are few so that steps share their tables.</summary>
internal static class DegreeLadder
{
    /// <summary>Tables of up to this many nodes take no time worth saving.</summary>
    public const int CheapNodes = 64;

    // A fit to the fastest number of nodes at each precision.
    private const double BaseNodes = 13;
    private const double NodesPerBit = 0.174;

    // Besides its product by S, a step costs for each node as much as so many rows of S.
    private const double RowsPerNode = 200;

    // Tables not yet built must promise to be cheaper by this factor.
    private const double NewTablesPenalty = 1.5;

    // A lower degree must be expected to do for a step so many octaves longer.
    private const double SpareOctaves = 0.75;

    private const long MaxTableBytes = 120L << 20;

    private static ReadOnlySpan<short> Nodes =>
        [8, 16, 24, 32, 48, 64, 96, 128, 160, 192, 240, 288, 336, 384, 480, 576, 672, 768, 960];

    /// <summary>The method that covers most time for its cost at this precision.</summary>
    public static Method Natural(MethodFamily family, int bits)
    {
        double best = BaseNodes + NodesPerBit * bits;
        int rung = 0;
        while (
            rung + 1 < Nodes.Length && Nodes[rung] * Nodes[rung + 1] < best * best && Fits(At(family, rung + 1), bits)
        )
        {
            rung++;
        }

        return At(family, rung);
    }

    /// <summary>
    /// The method, up to the natural one, that is cheapest with its tables for a run of 2^octaves reaches. It keeps to a
    /// number of nodes already paid for unless that costs half as much again.
    /// </summary>
    public static Method Affordable(Method natural, int paidNodes, int bits, int dimension, double octaves)
    {
        (Method best, double least) = (natural, double.MaxValue);
        for (int rung = 0; rung < Nodes.Length && Nodes[rung] <= natural.NodeCount; rung++)
        {
            // In units of one row of S at full precision: the tables take m³/2, and a step m² for each variable, and some more.
            double nodes = Nodes[rung],
                steps = Math.Max(1, double.Exp2(octaves + bits / (2 * nodes)));
            double cost =
                (nodes == paidNodes ? 0 : nodes * nodes * nodes / 2)
                + steps * dimension * nodes * (nodes + RowsPerNode);
            cost *= nodes == paidNodes ? 1 : NewTablesPenalty;
            (best, least) =
                nodes >= Math.Max(paidNodes, CheapNodes) && cost < least
                    ? (At(natural.Family, rung), cost)
                    : (best, least);
        }

        return best;
    }

    /// <summary>The lowest method, up to a limit, that should do for a step this many octaves below the reach.</summary>
    public static Method Sufficient(Method limit, int bits, double octaves)
    {
        for (int rung = 0; rung < Nodes.Length && Nodes[rung] < limit.NodeCount; rung++)
        {
            Method method = At(limit.Family, rung);
            if ((double)bits / method.Order + SpareOctaves <= octaves)
            {
                return method;
            }
        }

        return limit;
    }

    /// <summary>The next higher method, if its tables fit in memory.</summary>
    public static Method? Above(Method method, int bits)
    {
        for (int rung = 0; rung < Nodes.Length; rung++)
        {
            if (Nodes[rung] > method.NodeCount)
            {
                return Fits(At(method.Family, rung), bits) ? At(method.Family, rung) : null;
            }
        }

        return null;
    }

    private static Method At(MethodFamily family, int rung) =>
        new(family, family == MethodFamily.ContinuousGauss ? Nodes[rung] : Nodes[rung] - 1);

    private static bool Fits(Method method, int bits) =>
        MethodTables.EstimateBytes(method, StepSolver.LimbsFor(bits)) <= MaxTableBytes;
}
