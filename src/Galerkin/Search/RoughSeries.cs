using Certode.Arbitrary.Packed;
using Certode.Galerkin.Proof;

namespace Certode.Galerkin.Search;

/// <summary>The unproved Legendre coefficients of a step's slopes. They give a first guess at another step from the same start.</summary>
/// <param name="span">The step.</param>
/// <param name="coefficients">A row for each component.</param>
internal sealed class RoughSeries(StepSpan span, ScaledLanes coefficients)
{
    // Beyond this multiple of its step's length, the series is no better than a constant.
    private const double MostStretch = 1.5;

    public ScaledLanes Coefficients => coefficients;

    /// <summary>Turns values at these Gauss nodes into Legendre coefficients.</summary>
    public static LaneTable TransformFor(double[] nodes, double[] weights)
    {
        var legendre = new ScaledLanes(nodes.Length, nodes.Length);
        Tabulate(nodes, legendre);
        return new(nodes.Length, nodes.Length, (k, j) => (k + 0.5) * weights[j] * legendre[k][j]);
    }

    /// <summary>Sets the slopes of another step at its nodes, or returns false if that step is too long.</summary>
    public bool TryGuess(StepSpan other, double[] nodes, ScaledLanes slopes)
    {
        double stretch = (other.HalfDisc.UpperMagnitude / span.HalfDisc.UpperMagnitude).ToDouble();
        if (!(stretch <= MostStretch))
        {
            return false;
        }

        var legendre = new ScaledLanes(coefficients.Lanes, nodes.Length);
        Tabulate(Array.ConvertAll(nodes, node => (node + 1) * stretch - 1), legendre);
        bool isFinite = true;
        for (int c = 0; c < slopes.Exponents.Length; c++)
        {
            slopes[c].Clear();
            for (int k = 0; k < coefficients.Lanes; k++)
            {
                LaneMath.AddMultiple(slopes[c], stretch * coefficients[c][k], legendre[k]);
            }

            isFinite &= slopes.TrySet(c, slopes[c], coefficients.Exponents[c]);
        }

        return isFinite;
    }

    // Row k receives P_k at the points.
    private static void Tabulate(double[] points, ScaledLanes legendre)
    {
        legendre[0].Fill(1);
        points.CopyTo(legendre[1]);
        for (int k = 1; k + 1 < legendre.Exponents.Length; k++)
        {
            Span<double> next = legendre[k + 1];
            LaneMath.SetProduct(next, points, legendre[k]);
            LaneMath.SetCombination(next, (2.0 * k + 1) / (k + 1), next, -k / (k + 1.0), legendre[k - 1]);
        }
    }
}
