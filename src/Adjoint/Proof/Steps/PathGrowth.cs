using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Bounds how the flow magnifies a vector on its way from an ellipse to the real axis (docs/internals/proof.md, P8).</summary>
internal static class PathGrowth
{
    private const double Tolerance = 1.0 / 256;

    // A longer piece of the path could overflow the series.
    private const double LongestPiece = 64;
    private const int MaxPieces = 256;
    private const int MaxTerms = 2000;

    /// <summary>Multiplies a scaled vector by exp(|A| × length) for each ring between the nested ellipses, the outermost first.</summary>
    public static bool TryApply(StepField field, IReadOnlyList<Ring> nested, Magnitude[] vector)
    {
        for (int ring = nested.Count - 1; ring >= 0; ring--)
        {
            double outer = nested[ring].Ellipse.Minor,
                inner = ring == 0 ? 0 : nested[ring - 1].Ellipse.Minor;
            if (!(outer >= inner) || field.Bound(nested[ring].Ellipse, withJacobian: true) is not { } bounds)
            {
                return false;
            }

            double length = (outer - inner) * UpperBound.Allowance(1);
            if (!TryCrossRing(field.Couplings, bounds.Jacobian, length, nested[ring].Rate, vector))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Multiplies a vector by exp(|A| × length). The rate, about ‖A‖, only chooses the pieces.</summary>
    public static bool TryCrossRing(
        Couplings couplings,
        ReadOnlySpan<double> entries,
        double length,
        double rate,
        Magnitude[] vector
    )
    {
        int pieces = 1;
        for (; rate * length > LongestPiece && pieces < MaxPieces; pieces *= 2)
        {
            length /= 2;
        }

        for (; pieces > 0; pieces--)
        {
            if (!TryApplyExponential(couplings, entries, length, vector))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryApplyExponential(
        Couplings couplings,
        ReadOnlySpan<double> entries,
        double length,
        Magnitude[] vector
    )
    {
        int size = vector.Length;
        Span<double> scratch = 3 * size <= UpperBound.StackLimit ? stackalloc double[3 * size] : new double[3 * size];
        Span<double> term = scratch[..size],
            sum = scratch.Slice(size, size),
            image = scratch[(2 * size)..];
        Magnitude largest = Magnitude.Zero;
        foreach (Magnitude entry in vector)
        {
            largest = Magnitude.Max(largest, entry);
        }

        long exponent = largest.IsZero ? 0 : largest.Exponent;
        for (int c = 0; c < size; c++)
        {
            // Well above the floor of the upper bounds, which the terms could otherwise never fall below.
            sum[c] = term[c] = vector[c].IsZero ? 0 : Math.Max(vector[c].ToDouble(exponent), 1e-100);
        }

        for (int k = 1; k <= MaxTerms && FloatMatrix.IsFinite(sum); k++)
        {
            couplings.Apply(entries, term, image);
            bool isSmall = true;
            for (int c = 0; c < size; c++)
            {
                term[c] = UpperBound.Lift(UpperBound.Lift(image[c]) * length / k) * UpperBound.Allowance(2);
                sum[c] = UpperBound.Sum(sum[c], term[c]);
                isSmall &= term[c] <= Tolerance * sum[c];
            }

            if (isSmall && Contracts(couplings, entries, length, k, sum, image))
            {
                for (int c = 0; c < size; c++)
                {
                    vector[c] = Magnitude.FromDouble(UpperBound.Sum(sum[c], Tolerance * sum[c]), exponent);
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>Whether X × sum ≤ sum × (k + 1)/2, so that each later term is at most half the bound on the one before.</summary>
    private static bool Contracts(
        Couplings couplings,
        ReadOnlySpan<double> entries,
        double length,
        int k,
        Span<double> sum,
        Span<double> image
    )
    {
        couplings.Apply(entries, sum, image);
        bool contracts = true;
        for (int c = 0; c < sum.Length; c++)
        {
            contracts &= UpperBound.Lift(image[c]) * length * 2 / (k + 1) * UpperBound.Allowance(2) <= sum[c];
        }

        return contracts;
    }
}
