using Certode.Adjoint.Proof.Steps;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Picks the cheapest collocation that encloses a step matrix well. Any choice is sound.</summary>
internal static class FlowPlanner
{
    private const int NodeStride = 8;

    // The natural logarithm of the radius aimed at, about 2^-30. Over a million steps it widens an error by a thousandth.
    private const double Goal = -21;

    // Where the goal is out of reach, this much still beats the last resort.
    private const double LeastGoal = Goal / 4;

    // The rule's stability constant is finite only below about this rate, and one more for so many nodes.
    private const double BaseStableRate = 1.25;
    private const double NodesPerStableRate = 32;

    // An ellipse about a piece stays this far inside the step's, which leaves room for the proof's roundings.
    private const double InsideShare = 0.999;

    // Keeps the logarithm of a constant Jacobian's error finite.
    private const double LeastRate = 1e-30;

    /// <summary>The plan, or null if the step is too stiff for collocation.</summary>
    public static FlowPlan? Choose(WeightedNorm norm, double rate, List<EllipseBounds> ellipses)
    {
        Span<double> rates = stackalloc double[ellipses.Count];
        for (int index = 0; index < rates.Length; index++)
        {
            rates[index] = norm.OfEntries(ellipses[index].Jacobian);
        }

        (double Error, int Nodes, int Pieces, int Outer, double Minor) best = (double.PositiveInfinity, 0, 0, 0, 0);
        for (int pieces = 1; pieces <= FlowPlan.MaxPieces && best.Error > Goal; pieces *= 2)
        {
            double pieceRate = rate / pieces;
            for (
                int nodes = NodeStride;
                nodes <= FlowPlan.MaxNodes && best.Error > Goal && pieceRate <= FlowRule.MaxRate;
                nodes += NodeStride
            )
            {
                if (pieceRate > BaseStableRate + nodes / NodesPerStableRate)
                {
                    continue;
                }

                for (int index = rates.Length - 1; index >= 0 && best.Error > Goal; index--)
                {
                    double outerRate = rates[index] / pieces + LeastRate,
                        major = 1 + InsideShare * (ellipses[index].Ellipse.Major - 1) * pieces;
                    double minor = Math.Min(Math.Sqrt(major * major - 1), nodes / outerRate),
                        parameter = minor + Math.Sqrt(minor * minor + 1);
                    double error =
                        Math.Log(8 * outerRate / (1 - 1 / parameter))
                        + 4 * pieceRate
                        + outerRate * minor
                        - nodes * Math.Log(parameter);
                    best = error < best.Error ? (error, nodes, pieces, index, minor) : best;
                }
            }
        }

        return best.Error < LeastGoal
            ? new FlowPlan(best.Nodes, best.Pieces, ellipses[best.Outer].Ellipse, new Ellipse(best.Minor))
            : null;
    }
}
