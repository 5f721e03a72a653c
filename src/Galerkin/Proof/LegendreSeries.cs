using Certode.Intervals;

namespace Certode.Galerkin.Proof;

/// <summary>Encloses the Legendre coefficients of each component of U, and bounds those of K = U′.</summary>
internal sealed class LegendreSeries
{
    /// <param name="start">U(−1).</param>
    /// <param name="slopes">The coefficients of K, component after component.</param>
    public LegendreSeries(ReadOnlySpan<Disc> start, ReadOnlySpan<Disc> slopes)
    {
        int terms = slopes.Length / start.Length;
        Length = terms + 1;
        Values = new Disc[start.Length * Length];
        (Deviations, SlopeSizes) = (new(start.Length, Length), new(start.Length, Length));

        // (P2) The integral of P_j from −1 is (P_{j+1} − P_{j−1}) / (2j + 1), and that of P_0 is P_1 + P_0.
        for (int j = 0; j < terms; j++)
        {
            Disc share = Disc.Reciprocal(Disc.FromDouble(2 * j + 1));
            for (int c = 0; c < start.Length; c++)
            {
                Disc slope = slopes[c * terms + j];
                int index = c * Length + j;
                SlopeSizes[c, j] = slope.UpperMagnitude;
                Values[index + 1] = slope * share;
                if (j == 0)
                {
                    Values[index] = start[c] + slope;
                }
                else
                {
                    Values[index - 1] -= Values[index + 1];
                }
            }
        }

        for (int c = 0; c < start.Length; c++)
        {
            for (int k = 1; k < Length; k++)
            {
                Deviations[c, k] = Values[c * Length + k].UpperMagnitude;
            }
        }
    }

    /// <summary>The coefficients of one component: its degree and one.</summary>
    public int Length { get; }

    /// <summary>c_k of component c at the index c × Length + k.</summary>
    public Disc[] Values { get; }

    /// <summary>For each component, at least |c_k| for k ≥ 1, and zero for k = 0.</summary>
    public MagnitudeRows Deviations { get; }

    /// <summary>For each component, at least the size of each coefficient of K.</summary>
    public MagnitudeRows SlopeSizes { get; }
}
