namespace Certode.Galerkin.Proof.Tables;

/// <summary>A method's nodes in doubles. Nothing trusts them.</summary>
internal static class NodeGuess
{
    private const int NewtonSteps = 6;

    /// <summary>The lowest <paramref name="count"/> nodes, ascending.</summary>
    public static double[] Lowest(Method method, int count)
    {
        int m = method.NodeCount;
        var nodes = new double[count];
        for (int j = 0; j < count; j++)
        {
            nodes[j] = method.Family switch
            {
                _ when method.IsSymmetric && (2 * j) + 1 == m => 0,
                MethodFamily.ContinuousGauss => Polish(method, -Math.Cos(Math.PI * (j + 0.75) / (m + 0.5))),
                MethodFamily.ContinuousLobatto when j == 0 => -1,
                _ when j == m - 1 => 1,
                MethodFamily.ContinuousLobatto => Polish(method, -Math.Cos(Math.PI * (j + 0.25) / (m - 0.5))),
                _ => Polish(method, -Math.Cos(Math.PI * (j + 0.75) / m)),
            };
        }

        return nodes;
    }

    private static double Polish(Method method, double x)
    {
        int m = method.NodeCount;
        for (int step = 0; step < NewtonSteps; step++)
        {
            double older = 0,
                old = 1,
                last = x;
            for (int k = 1; k < m; k++)
            {
                (older, old, last) = (old, last, ((((2 * k) + 1) * x * last) - (k * old)) / (k + 1));
            }

            double change = method.Family switch
            {
                MethodFamily.ContinuousGauss => last * (1 - (x * x)) / (m * (old - (x * last))),
                MethodFamily.ContinuousLobatto => (last - older) / (((2 * m) - 1) * old),
                _ => (last - old) * (1 + x) / (m * (last + old)),
            };
            x -= change;
            if (Math.Abs(change) < 1e-15)
            {
                break;
            }
        }

        return x;
    }
}
