using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary.Packed;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Collocation at the nodes of <see cref="ChebyshevRule"/> in plain doubles. As they include the far end, it damps fast modes.</summary>
internal static class DualRule
{
    private const int Nodes = ChebyshevRule.Nodes;
    private const int Terms = ChebyshevRule.Terms;

    private static readonly double[] Shares = FindShares();
    private static readonly double[] Integrals = FindIntegrals();

    /// <summary>Gives the Chebyshev coefficients of the integral from −1 of the interpolant of values at the nodes.</summary>
    public static LaneTable Integral { get; } = new(Terms, Nodes, (k, j) => Integrals[k * Nodes + j]);

    /// <summary>S, row by row.</summary>
    public static double[] Integration { get; } = FindIntegration();

    /// <summary>T_0 to T_p at a point.</summary>
    public static void Polynomials(double x, Span<double> values)
    {
        values[0] = 1;
        values[1] = x;
        for (int k = 2; k < Terms; k++)
        {
            values[k] = 2 * x * values[k - 1] - values[k - 2];
        }
    }

    /// <summary>What the value at each node adds to the interpolant, at the point with these <see cref="Polynomials"/>.</summary>
    public static void Interpolate(ReadOnlySpan<double> polynomials, Span<double> weights)
    {
        weights.Clear();
        for (int k = 0; k < Nodes; k++)
        {
            LaneMath.AddMultiple(weights, polynomials[k], Shares.AsSpan(k * Nodes, Nodes));
        }
    }

    private static double[] FindShares()
    {
        double[] shares = new double[(Terms + 1) * Nodes];
        for (int index = 0; index < Nodes * Nodes; index++)
        {
            shares[index] = ChebyshevRule.Share(index / Nodes, index % Nodes).ToDoubles(0).Centre;
        }

        return shares;
    }

    private static double[] FindIntegrals()
    {
        double[] integrals = new double[Terms * Nodes];
        for (int j = 0; j < Nodes; j++)
        {
            for (int k = 1; k < Terms; k++)
            {
                double before = Shares[(k - 1) * Nodes + j] * (k == 1 ? 2 : 1);
                double coefficient = (before - Shares[(k + 1) * Nodes + j]) / (2 * k);
                integrals[k * Nodes + j] = coefficient;
                integrals[j] += k % 2 == 0 ? -coefficient : coefficient;
            }
        }

        return integrals;
    }

    private static double[] FindIntegration()
    {
        double[] matrix = new double[Nodes * Nodes];
        for (int i = 0; i < Nodes; i++)
        {
            for (int k = 0; k < Terms; k++)
            {
                double value = ChebyshevRule.Value(i, k).ToDoubles(0).Centre;
                LaneMath.AddMultiple(matrix.AsSpan(i * Nodes, Nodes), value, Integrals.AsSpan(k * Nodes, Nodes));
            }
        }

        return matrix;
    }
}
