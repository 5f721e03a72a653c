using Certode.Adjoint.Proof.Steps;
using Certode.Intervals;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Guesses at the leading eigenvalue and eigenvector of a sparse matrix with no negative entry.</summary>
internal static class Spectrum
{
    private const int Powers = 6;

    // The weights' series converges if the rate is overrated by this factor, and stays near 1 if it is at least the second.
    private const double RateMargin = 1.1;
    private const double LeastRate = 0.25;

    public static double Rate(Couplings couplings, ReadOnlySpan<double> entries)
    {
        int size = couplings.Size;
        Span<double> scratch = 2 * size <= UpperBound.StackLimit ? stackalloc double[2 * size] : new double[2 * size];
        Span<double> vector = scratch[..size],
            image = scratch[size..];
        vector.Fill(1);
        ReadOnlySpan<int> rows = couplings.Rows,
            columns = couplings.Columns;
        double product = 1;
        for (int power = 0; power < Powers; power++)
        {
            for (int entry = 0; entry < entries.Length; entry++)
            {
                image[rows[entry]] += entries[entry] * vector[columns[entry]];
            }

            double largest = 0;
            foreach (double value in image)
            {
                largest = double.MaxNative(largest, value);
            }

            if (!double.IsNormal(largest))
            {
                return largest < 1 ? 0 : double.PositiveInfinity;
            }

            // The first two powers mostly measure the scaling of the variables.
            product *= power < Powers - 4 ? 1 : largest;
            double inverse = 1 / largest;
            for (int c = 0; c < size; c++)
            {
                (vector[c], image[c]) = (image[c] * inverse, 0);
            }
        }

        return Math.Sqrt(Math.Sqrt(product));
    }

    /// <summary>Weights in whose norm the matrix is not much larger than its rate: the sum of (matrix / rate)^k × 1.</summary>
    public static double[] Weights(Couplings couplings, ReadOnlySpan<double> entries)
    {
        int size = couplings.Size;
        double rate = Math.Max(RateMargin * Rate(couplings, entries), LeastRate);
        double[] weights = new double[size],
            image = new double[size];
        Array.Fill(weights, 1);
        for (int power = 0; power < 2 * Powers + size / 2; power++)
        {
            couplings.Apply(entries, weights, image);
            for (int c = 0; c < size; c++)
            {
                weights[c] = 1 + image[c] / rate;
            }
        }

        return weights;
    }
}
