using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>Vectors of upper bounds. No operation changes its operands.</summary>
internal static class Radii
{
    public static Magnitude[] Sum(ReadOnlySpan<Magnitude> left, ReadOnlySpan<Magnitude> right)
    {
        var sum = new Magnitude[left.Length];
        for (int index = 0; index < sum.Length; index++)
        {
            sum[index] = left[index] + right[index];
        }

        return sum;
    }

    public static Magnitude[] Min(ReadOnlySpan<Magnitude> left, ReadOnlySpan<Magnitude> right)
    {
        var least = new Magnitude[left.Length];
        for (int index = 0; index < least.Length; index++)
        {
            least[index] = Magnitude.Min(left[index], right[index]);
        }

        return least;
    }

    /// <summary>At least |matrix| × vector.</summary>
    public static Magnitude[] Apply(ReadOnlySpan<double> matrix, ReadOnlySpan<Magnitude> vector)
    {
        var image = new Magnitude[vector.Length];
        UpperBound.Apply(vector.Length, matrix, vector, image);
        return image;
    }

    /// <summary>The same for an unscaled vector and a matrix that acts on scaled ones.</summary>
    public static Magnitude[] Apply(
        ReadOnlySpan<double> matrix,
        ReadOnlySpan<long> scale,
        ReadOnlySpan<Magnitude> vector
    ) => Rescaling.Up(Apply(matrix, Rescaling.Down(vector, scale)), scale);

    public static Magnitude Largest(ReadOnlySpan<Magnitude> vector)
    {
        Magnitude largest = Magnitude.Zero;
        foreach (Magnitude entry in vector)
        {
            largest = Magnitude.Max(largest, entry);
        }

        return largest;
    }

    public static bool AreFinite(ReadOnlySpan<Magnitude> vector)
    {
        foreach (Magnitude entry in vector)
        {
            if (!entry.IsFinite)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether each entry is finite and at most its limit.</summary>
    public static bool AreWithin(ReadOnlySpan<Magnitude> vector, ReadOnlySpan<Magnitude> limit)
    {
        for (int index = 0; index < vector.Length; index++)
        {
            if (!(vector[index].IsFinite && vector[index] <= limit[index]))
            {
                return false;
            }
        }

        return true;
    }
}
