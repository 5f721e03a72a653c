using Certode.Arbitrary;
using Certode.Dynamics.Proof.Algebra;

namespace Certode.Dynamics.Search;

/// <summary>Looks for a basis in which Gershgorin's discs are small.</summary>
internal static class BasisSearch
{
    // Above this size a basis in doubles saves more time than loading MathNet takes.
    private const int LargestSmallMatrix = 8;
    private const int GuardBits = 32;

    // A Jordan block of size k is enclosed best with a gap of about the k-th root of the matrix's error.
    private static readonly int[] BlockSizes = [2, 3, 4, 6, 10, 16];

    /// <summary>The best discs that a basis in doubles gives if they pass a test, and else the best of all.</summary>
    public static Gershgorin? Enclose(BallMatrix matrix, Predicate<Gershgorin> suffices) =>
        matrix.IsFinite && matrix.Rows > LargestSmallMatrix && InDoubles(matrix) is { } quick && suffices(quick)
            ? quick
            : Enclose(matrix);

    public static Gershgorin? Enclose(BallMatrix matrix)
    {
        if (!matrix.IsFinite)
        {
            return null;
        }

        int bits = matrix.Precision + GuardBits;
        var schur = new SchurForm(matrix.WithPrecision(bits));
        Magnitude unit = schur.Size.IsZero ? Magnitude.One : schur.Size;
        Gershgorin? With(Magnitude gap)
        {
            (BallMatrix re, BallMatrix im) = schur.Eigenvectors(gap * unit);
            return Gershgorin.Of(matrix, re, im);
        }

        Magnitude error = Magnitude.PowerOfTwo(GuardBits / 2 - bits);
        Gershgorin? best = With(error);
        if (best is { AreApart: true })
        {
            return best;
        }

        for (int row = 0; row < matrix.Rows; row++)
        {
            error = Magnitude.Max(error, matrix.Row(row).Max(entry => entry.Radius) / unit);
        }

        foreach (int block in BlockSizes.Where(block => block < 2 * matrix.Rows))
        {
            Gershgorin? other = With(Magnitude.PowerOfTwo(error.Exponent / block));
            if (best is not null && Width(other) >= Width(best))
            {
                break;
            }

            best = other;
        }

        return best;
    }

    private static Magnitude Width(Gershgorin? discs) =>
        discs?.Eigenvalues.Max(eigenvalue => eigenvalue.Re.Radius) ?? Magnitude.Infinity;

    private static Gershgorin? InDoubles(BallMatrix matrix)
    {
        int size = matrix.Rows;
        var rounded = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.Create(size, size, (i, j) =>
            matrix[i, j].ToDouble()
        );
        if (!rounded.ForAll(double.IsFinite))
        {
            return null;
        }

        try
        {
            // A pair of conjugate eigenvalues has its real part in the first of two columns, and its imaginary part in the second.
            var found = rounded.Evd();
            int SideOf(int column) => Math.Sign(found.EigenValues[column].Imaginary);
            Ball Entry(int row, int column) => Ball.FromDouble(found.EigenVectors[row, column], matrix.Precision);
            var re = new BallMatrix(size, size, (i, j) => Entry(i, SideOf(j) < 0 ? j - 1 : j));
            var im = new BallMatrix(size, size, (i, j) => SideOf(j) * Entry(i, SideOf(j) > 0 ? j + 1 : j));
            return Gershgorin.Of(matrix, re, im);
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
    }
}
