namespace Certode.Studies;

/// <summary>The Euclidean norm of a square matrix, by power iteration. Unproved.</summary>
internal static class SpectralNorm
{
    private const int MaxIterations = 200;

    /// <summary>The larger of the norm and a value found before, which mostly spares the iteration.</summary>
    public static double Max(double known, int size, double[] matrix)
    {
        double frobenius = Length(matrix),
            norm = 0;
        if (!(frobenius > known))
        {
            return known;
        }

        // An uneven start, so that no symmetry of the matrix hides its largest direction.
        double[] vector = [.. Enumerable.Range(1, size).Select(k => 1 + Math.Sin(k * k))],
            image = new double[size];
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            double length = Length(vector),
                before = norm;
            Array.Clear(image);
            for (int k = 0; k < matrix.Length; k++)
            {
                image[k / size] += matrix[k] * vector[k % size] / length;
            }

            norm = Length(image);
            if (!(norm - before > 1e-7 * norm))
            {
                break;
            }

            Array.Clear(vector);
            for (int k = 0; k < matrix.Length; k++)
            {
                vector[k % size] += matrix[k] * image[k / size] / norm;
            }
        }

        return norm > known ? norm : known;
    }

    private static double Length(double[] entries) => Math.Sqrt(entries.Sum(entry => entry * entry));
}
