using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Certode.Arbitrary;
using Certode.Arbitrary.Packed;

namespace Certode.Intervals;

/// <summary>
/// Upper bounds from non-negative row-major matrices (docs/internals/certificate.md, M1). Exact zeros stay zero. A
/// result that overflows is infinite or NaN, and so fails every check of the form "bound &lt; limit".
/// </summary>
internal static class UpperBound
{
    /// <summary>The unit round-off u = 2^-53.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>2^-500. No product of two numbers of at least this size underflows.</summary>
    public const double Smallest = 3.054936363499605e-151;

    /// <summary>Scratch space of up to this many doubles goes on the stack.</summary>
    public const int StackLimit = 128;

    /// <summary>
    /// A last factor that makes up for its own rounding and for so many roundings of positive terms, with 2u to spare.
    /// </summary>
    public static double Allowance(int roundings) => 1 + (roundings + 2) * (2 * Unit);

    /// <summary>The absolute value, raised to <see cref="Smallest"/> unless it is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Lift(double value)
    {
        double size = Math.Abs(value);
        return size < Smallest && size != 0 ? Smallest : size;
    }

    /// <summary>At least left + right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(double left, double right) => Lift(left + right) * (1 + 4 * Unit);

    /// <summary>At least |left| × |right|, entry by entry.</summary>
    public static double[] Product(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double[] product = new double[size * size];
        Product(size, left, right, product);
        return product;
    }

    /// <summary>At least |left| × |right|, entry by entry. The result may overlap either factor.</summary>
    public static void Product(int size, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product)
    {
        int count = size * size;
        using var room = new Scratch(2 * count, stackalloc double[2 * count <= StackLimit ? 2 * count : 0]);
        Span<double> first = room.Span[..count];
        Span<double> second = room.Span[count..];
        Entrywise.Lift(left, 1, first);
        Entrywise.Lift(right, 1, second);
        product = product[..count];
        product.Clear();
        MatrixKernel.AddProduct(size, first, second, product);
        LaneMath.SetMultiple(product, Allowance(size), product);
    }

    /// <summary>At least |matrix| × |vector|.</summary>
    public static double[] Apply(int size, ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector)
    {
        double[] image = new double[size];
        Apply(size, matrix, vector, image);
        return image;
    }

    /// <summary>At least |matrix| × |vector|. The image must not overlap the vector.</summary>
    public static void Apply(int size, ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> image)
    {
        double allowance = Allowance(size);
        for (int row = 0; row < size; row++)
        {
            ReadOnlySpan<double> entries = matrix.Slice(row * size, size);
            Vector256<double> sums = default;
            int column = 0;
            for (; column + 4 <= entries.Length; column += 4)
            {
                Vector256<double> factors = Entrywise.Lift(Entrywise.Load(vector, column));
                sums = Vector256.FusedMultiplyAdd(Entrywise.Lift(Entrywise.Load(entries, column)), factors, sums);
            }

            double sum = Entrywise.Total(sums);
            for (; column < entries.Length; column++)
            {
                sum = Math.FusedMultiplyAdd(Lift(entries[column]), Lift(vector[column]), sum);
            }

            image[row] = sum * allowance;
        }
    }

    /// <summary>
    /// At least |matrix| × vector, however far apart the vector's entries lie. The image may overlap the vector.
    /// </summary>
    public static void Apply(
        int size,
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<Magnitude> vector,
        Span<Magnitude> image
    )
    {
        Span<double> scratch = 2 * size <= StackLimit ? stackalloc double[2 * size] : new double[2 * size];
        Span<double> plain = scratch[..size],
            sums = scratch[size..];
        if (TryAlign(vector[..size], plain, out long exponent))
        {
            Apply(size, matrix, plain, sums);
            for (int row = 0; row < size; row++)
            {
                image[row] = Magnitude.FromDouble(sums[row], exponent);
            }

            return;
        }

        Magnitude[] wide = vector[..size].ToArray();
        for (int row = 0; row < size; row++)
        {
            Magnitude sum = Magnitude.Zero;
            for (int column = 0; column < size; column++)
            {
                sum += Magnitude.FromDouble(Lift(matrix[row * size + column])) * wide[column];
            }

            image[row] = sum;
        }
    }

    // Writes the entries with one exponent, if that loses nothing.
    private static bool TryAlign(ReadOnlySpan<Magnitude> vector, Span<double> plain, out long exponent)
    {
        Magnitude largest = Magnitude.Zero;
        foreach (Magnitude entry in vector)
        {
            largest = Magnitude.Max(largest, entry);
        }

        exponent = largest.IsZero ? 0 : largest.Exponent;
        for (int index = 0; index < vector.Length; index++)
        {
            if (!vector[index].IsZero && vector[index].Exponent < exponent - 490)
            {
                return false;
            }

            plain[index] = vector[index].ToDouble(exponent);
        }

        return largest.IsFinite;
    }
}
