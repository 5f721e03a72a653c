using System.Numerics;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// Many dual solutions carried backward together, one to a column, each with the integrals that make its stability
/// factors. A column that has not been started is zero and costs nothing. Unproved.
/// </summary>
internal sealed class DualColumns
{
    private const double Largest = 1e40;

    private readonly int size;
    private readonly double[] squares,
        norms,
        normIntegral,
        slopeIntegral,
        squareIntegral;
    private readonly long[] exponents;
    private readonly (Magnitude Slope, Magnitude Norm, Magnitude Square)[] totals;
    private double[][] duals,
        images;
    private int count;

    public DualColumns(int size, int capacity)
    {
        this.size = size;
        int padded = capacity + Vector<double>.Count;
        (squares, norms, normIntegral, slopeIntegral, squareIntegral) = (Row(), Row(), Row(), Row(), Row());
        (duals, images) = (Rows(), Rows());
        (exponents, totals) = (new long[capacity], new (Magnitude, Magnitude, Magnitude)[capacity]);

        double[] Row() => new double[padded];
        double[][] Rows() => [.. Enumerable.Range(0, size).Select(_ => Row())];
    }

    /// <summary>Starts the next column at a unit vector.</summary>
    public void Start(int variable) => duals[variable][count++] = 1;

    /// <summary>Adds a quadrature point at which z = flowᵀ z(end) and z′ = −slopeᵀ z(end).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSample(double weight, double[] flow, double[] slope)
    {
        Apply(flow);
        Accumulate(normIntegral, norms, weight);
        Accumulate(squareIntegral, squares, weight);
        Apply(slope);
        Accumulate(slopeIntegral, norms, weight);
    }

    /// <summary>Replaces each z by matrixᵀ z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StepBack(double[] matrix)
    {
        Apply(matrix);
        (duals, images) = (images, duals);
        for (int column = 0; column < count; column++)
        {
            if (norms[column] is (> Largest and < double.PositiveInfinity) or (< 1 / Largest and > 0))
            {
                Rescale(column, Math.ILogB(norms[column]));
            }
        }
    }

    public FactorSet Factors(int column)
    {
        Rescale(column, 0);
        Magnitude norm = Wide(Math.Sqrt(duals.Sum(row => row[column] * row[column])), exponents[column]);
        return new FactorSet(norm, totals[column].Slope, totals[column].Norm, totals[column].Square.Sqrt());
    }

    private static Magnitude Wide(double value, long exponent) =>
        double.IsFinite(value) ? Magnitude.FromDouble(value, exponent) : Magnitude.Infinity;

    /// <summary>
    /// Moves the running integrals to wide exponents, since z may shrink by any factor while they do not.
    /// </summary>
    private void Rescale(int column, int shift)
    {
        long exponent = exponents[column];
        totals[column].Slope += Wide(slopeIntegral[column], exponent);
        totals[column].Norm += Wide(normIntegral[column], exponent);
        totals[column].Square += Wide(squareIntegral[column], 2 * exponent);
        slopeIntegral[column] = normIntegral[column] = squareIntegral[column] = 0;
        exponents[column] += shift;
        foreach (double[] row in duals)
        {
            row[column] = Math.ScaleB(row[column], -shift);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(double[] matrix)
    {
        for (int column = 0; column < count; column += Vector<double>.Count)
        {
            Vector<double> square = default;
            for (int i = 0; i < size; i++)
            {
                Vector<double> sum = default;
                for (int j = 0; j < size; j++)
                {
                    sum += matrix[(j * size) + i] * new Vector<double>(duals[j], column);
                }

                sum.CopyTo(images[i], column);
                square += sum * sum;
            }

            square.CopyTo(squares, column);
            Vector.SquareRoot(square).CopyTo(norms, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(double[] sums, double[] terms, double weight)
    {
        for (int column = 0; column < count; column += Vector<double>.Count)
        {
            (new Vector<double>(sums, column) + (weight * new Vector<double>(terms, column))).CopyTo(sums, column);
        }
    }
}
