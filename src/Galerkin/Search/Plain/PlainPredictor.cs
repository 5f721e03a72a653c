namespace Certode.Galerkin.Search.Plain;

/// <summary>Guesses a step's slopes from those of the step before.</summary>
internal static class PlainPredictor
{
    /// <summary>Extrapolation from more nodes amplifies round-off more than it gains.</summary>
    private const int MaxNodes = 6;

    /// <summary>The matrix, row by row, that extrapolates from a few evenly chosen nodes τ to all the nodes τ + 2.</summary>
    public static double[] For(double[] nodes)
    {
        int m = nodes.Length,
            used = Math.Min(m, MaxNodes);
        int[] chosen = [.. Enumerable.Range(0, used).Select(k => used == 1 ? 0 : k * (m - 1) / (used - 1))];
        var matrix = new double[m * m];
        for (int i = 0; i < m; i++)
        {
            foreach (int j in chosen)
            {
                matrix[(i * m) + j] = chosen
                    .Where(k => k != j)
                    .Aggregate(1.0, (product, k) => product * (nodes[i] + 2 - nodes[k]) / (nodes[j] - nodes[k]));
            }
        }

        return matrix;
    }
}
