using System.Numerics;
using Certode.Adjoint.Proof.Steps;
using Certode.Arbitrary.Packed;
using Certode.Galerkin.Search.Blocks;
using Certode.Intervals;
using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Guesses a real basis of eigenvectors.</summary>
internal static class Eigenbasis
{
    // The eigenvalue iteration squares entries.
    private const double LargestEntry = 1e100;

    /// <summary>The basis of a row-major matrix, or null if none is found.</summary>
    public static Basis? Of(int size, double[] matrix)
    {
        if (!(LaneMath.Peak(matrix) < LargestEntry))
        {
            return null;
        }

        double[] columns = new double[size * size];
        double[] vectors = new double[size * size];
        var values = new Complex[size];
        FloatMatrix.Transpose(size, matrix, columns);
        try
        {
            ManagedLinearAlgebraProvider.Instance.EigenDecomp(
                false,
                size,
                columns,
                vectors,
                values,
                new double[size * size]
            );
        }
        catch (NonConvergenceException)
        {
            return null;
        }

        bool[] startsPair = Array.ConvertAll(values, value => value.Imaginary > 0);
        for (int first = 0; first < size; first += startsPair[first] ? 2 : 1)
        {
            Span<double> group = vectors.AsSpan(first * size, Math.Min(startsPair[first] ? 2 : 1, size - first) * size);
            LaneMath.SetMultiple(group, 1 / LaneMath.Peak(group), group);
        }

        FloatMatrix.Transpose(size, vectors, columns);
        return Invert(size, columns) is { } inverse ? new Basis(columns, inverse, startsPair) : null;
    }

    private static double[]? Invert(int size, double[] matrix)
    {
        int height = Simd.Pad(size);
        double[] block = new double[size * height];
        for (int row = 0; row < size; row++)
        {
            matrix.AsSpan(row * size, size).CopyTo(block.AsSpan(row * height));
        }

        if (!BlockKernel.TryInvert(size, block))
        {
            return null;
        }

        double[] inverse = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            block.AsSpan(row * height, size).CopyTo(inverse.AsSpan(row * size));
        }

        return inverse;
    }
}
