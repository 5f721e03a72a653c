using Certode.Adjoint.Proof.Steps;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Picks the cheapest collocation that encloses a step matrix well. Any choice is sound.</summary>
internal static class FlowPlanner
{
    private const int NodeStride = 8;

    // The natural logarithm of the radius aimed at, about 2^-30. Over a million steps it widens an error by a thousandth.
    private const double Goal = -21;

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
                // The rule's stability constant is finite only below about this rate.
                if (pieceRate > 1.25 + nodes / 32.0)
                {
                    continue;
                }

                for (int index = rates.Length - 1; index >= 0 && best.Error > Goal; index--)
                {
                    double outerRate = rates[index] / pieces + 1e-30,
                        major = 1 + 0.999 * (ellipses[index].Ellipse.Major - 1) * pieces;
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

        return best.Error < Goal / 4
            ? new FlowPlan(best.Nodes, best.Pieces, ellipses[best.Outer].Ellipse, new Ellipse(best.Minor))
            : null;
    }
}
