using Certode.Arbitrary.Packed;
using Certode.Equations.Proof.Tapes;
using Certode.Galerkin.Proof.Tables;

namespace Certode.Galerkin.Search;

/// <summary>
/// A cheap guess at the inverse of I − AS by variation of constants, r + AΦ∫Φ⁻¹r, with a rough flow Φ and a running sum
/// for the integral.
/// </summary>
internal sealed class FlowPreconditioner(CompiledSystem system, MethodTables tables)
{
    private readonly int size = system.Dimension;
    private readonly ScaledLanes slopeFlow = new(system.Dimension * system.Dimension, tables.Method.NodeCount);
    private readonly ScaledLanes inverseFlow = new(system.Dimension * system.Dimension, tables.Method.NodeCount);
    private readonly ScaledLanes sums = new(system.Dimension, tables.Method.NodeCount);

    /// <summary>Follows the flow from node to node with Heun's method.</summary>
    public void Prepare(ScaledLanes jacobian)
    {
        int count = size * size;
        double[] flow = new double[count],
            inverse = new double[count],
            first = new double[count],
            second = new double[count];
        for (int i = 0; i < size; i++)
        {
            flow[i * size + i] = inverse[i * size + i] = 1;
        }

        for (int node = 0; node < sums.Lanes; node++)
        {
            int next = Math.Min(node + 1, sums.Lanes - 1);
            double gap = tables.NodeValues[next] - tables.NodeValues[node];
            Differentiate(jacobian, node, flow, first, inverse: false);
            for (int index = 0; index < count; index++)
            {
                slopeFlow.Values[index * sums.Stride + node] = first[index];
                inverseFlow.Values[index * sums.Stride + node] = inverse[index];
            }

            Advance(jacobian, next, gap, flow, first, second, inverse: false);
            Differentiate(jacobian, node, inverse, first, inverse: true);
            Advance(jacobian, next, gap, inverse, first, second, inverse: true);
        }
    }

    public void Apply(ScaledLanes vector)
    {
        double[] weights = tables.WeightValues;
        for (int row = 0; row < size; row++)
        {
            Span<double> sum = sums[row];
            sum.Clear();
            for (int column = 0; column < size; column++)
            {
                LaneMath.AddProduct(sum, inverseFlow[row * size + column], vector[column]);
            }

            double running = 0;
            for (int node = 0; node < sum.Length; node++)
            {
                double term = sum[node] * weights[node];
                sum[node] = running + 0.5 * term;
                running += term;
            }
        }

        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                LaneMath.AddProduct(vector[row], slopeFlow[row * size + column], sums[column]);
            }
        }
    }

    private void Advance(
        ScaledLanes jacobian,
        int next,
        double gap,
        double[] matrix,
        double[] slope,
        double[] scratch,
        bool inverse
    )
    {
        for (int index = 0; index < matrix.Length; index++)
        {
            matrix[index] += gap * slope[index];
        }

        Differentiate(jacobian, next, matrix, scratch, inverse);
        for (int index = 0; index < matrix.Length; index++)
        {
            matrix[index] += gap / 2 * (scratch[index] - slope[index]);
        }
    }

    /// <summary>A Φ for the flow, −Φ⁻¹A for its inverse.</summary>
    private void Differentiate(ScaledLanes jacobian, int node, double[] matrix, double[] slope, bool inverse)
    {
        Array.Clear(slope);
        for (int entry = 0; entry < system.JacobianEntries.Length; entry++)
        {
            (int row, int column) = system.JacobianEntries[entry];
            double value = jacobian.Values[entry * jacobian.Stride + node];
            for (int k = 0; k < size; k++)
            {
                if (inverse)
                {
                    slope[k * size + column] -= matrix[k * size + row] * value;
                }
                else
                {
                    slope[row * size + k] += value * matrix[column * size + k];
                }
            }
        }
    }
}
