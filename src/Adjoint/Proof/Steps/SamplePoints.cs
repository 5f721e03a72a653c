using Certode.Arbitrary;
using Certode.Arbitrary.Packed;
using Certode.Galerkin.Proof;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>Fixed real points of [−1, 1], at which any step's polynomial is enclosed in doubles (docs/internals/proof.md, P13). Immutable.</summary>
internal sealed class SamplePoints
{
    // Past this degree the recurrence's enclosures say no more than |P_k| ≤ 1.
    private const int Terms = 40;

    private readonly LaneTable legendre;
    private readonly double[] errors = new double[Terms];

    public SamplePoints(Disc[] positions)
    {
        Positions = positions;
        double[] table = new double[positions.Length * Terms];
        for (int point = 0; point < positions.Length; point++)
        {
            Disc previous = Disc.Zero,
                current = Disc.One;
            for (int k = 0; k < Terms; k++)
            {
                (double centre, double radius) = current.ToDoubles(0);
                (centre, radius) = radius < 1 ? (Math.Clamp(centre, -1, 1), radius) : (0, 1);
                table[point * Terms + k] = centre;
                errors[k] = Math.Max(errors[k], radius);
                Disc next =
                    (Disc.FromDouble(2 * k + 1) * positions[point] * current - Disc.FromDouble(k) * previous)
                    / Disc.FromDouble(k + 1);
                (previous, current) = (current, next);
            }
        }

        legendre = new LaneTable(positions.Length, Terms, (point, k) => table[point * Terms + k]);
    }

    public Disc[] Positions { get; }

    /// <summary>Encloses U at each point: component c at the index point × dimension + c.</summary>
    public Disc[] Enclose(LegendreSeries polynomial)
    {
        int size = polynomial.Values.Length / polynomial.Length,
            terms = Math.Min(Terms, polynomial.Length);
        var states = new Disc[Positions.Length * size];
        Span<double> coefficients = stackalloc double[Terms];
        Span<double> values = stackalloc double[legendre.Stride];
        for (int c = 0; c < size; c++)
        {
            int first = c * polynomial.Length;
            Magnitude largest = polynomial.Values[first].UpperMagnitude,
                tail = Magnitude.Zero;
            for (int k = 1; k < polynomial.Length; k++)
            {
                Magnitude term = polynomial.Deviations[c, k];
                (largest, tail) = (Magnitude.Max(largest, term), k < terms ? tail : tail + term);
            }

            if (largest.IsZero)
            {
                continue;
            }

            double error = UpperBound.Smallest;
            for (int k = 0; k < terms; k++)
            {
                (coefficients[k], double radius) = polynomial.Values[first + k].ToDoubles(largest.Exponent);
                error += radius + Math.Abs(coefficients[k]) * (errors[k] + (Terms + 2) * UpperBound.Unit);
            }

            legendre.Apply(coefficients, Terms, values, 1);
            Disc spread = Disc.Zero.Widen(
                Magnitude.FromDouble(error * UpperBound.Allowance(Terms + 4), largest.Exponent) + tail
            );
            for (int point = 0; point < Positions.Length; point++)
            {
                states[point * size + c] = Disc.FromDouble(values[point]).ScaleByPowerOfTwo(largest.Exponent) + spread;
            }
        }

        return states;
    }
}
