using System.Runtime.Intrinsics;

namespace Certode.Intervals;

/// <summary>Unproved linear algebra on square row-major matrices. No bound trusts it.</summary>
internal static class FloatMatrix
{
    public static double[] Identity(int size)
    {
        double[] identity = new double[size * size];
        SetIdentity(size, identity);
        return identity;
    }

    public static void SetIdentity(int size, Span<double> matrix)
    {
        matrix.Clear();
        for (int index = 0; index < size; index++)
        {
            matrix[index * size + index] = 1;
        }
    }

    public static bool IsFinite(ReadOnlySpan<double> entries)
    {
        // x − x is zero unless x is infinite or NaN, and a NaN survives in a sum.
        Vector256<double> poison = default;
        for (; entries.Length >= 4; entries = entries[4..])
        {
            Vector256<double> four = Vector256.Create(entries);
            poison += four - four;
        }

        foreach (double entry in entries)
        {
            if (!double.IsFinite(entry))
            {
                return false;
            }
        }

        return poison == Vector256<double>.Zero;
    }

    public static double[] Multiply(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double[] product = new double[size * size];
        MatrixKernel.AddProduct(size, left, right, product);
        return product;
    }

    public static void Transpose(int size, ReadOnlySpan<double> matrix, Span<double> transpose)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                transpose[column * size + row] = matrix[row * size + column];
            }
        }
    }
}
