using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Switching;

/// <summary>
/// Encloses one component of a step's polynomial on parts of [−1, 1] (docs/internals/switches.md, K6).
/// </summary>
internal sealed class PolynomialRange
{
    private readonly Disc[] coefficients,
        rising,
        falling;
    private readonly Magnitude steepest;

    /// <param name="all">The Legendre coefficients, component after component.</param>
    /// <param name="component">The component.</param>
    /// <param name="components">How many there are.</param>
    public PolynomialRange(Disc[] all, int component, int components)
    {
        int length = all.Length / components;
        coefficients = length > 0 ? all[(component * length)..((component + 1) * length)] : [Disc.Indeterminate];
        rising = new Disc[coefficients.Length];
        falling = new Disc[coefficients.Length];
        for (int k = 0; k < coefficients.Length; k++)
        {
            rising[k] = Disc.FromDouble(2 * k + 1) / Disc.FromDouble(k + 1);
            falling[k] = Disc.FromDouble(k + 1) / Disc.FromDouble(k + 2);
            steepest += coefficients[k].UpperMagnitude * Magnitude.FromDouble(k * (k + 1) / 2);
        }
    }

    /// <summary>The values within a distance of a position, as far as they lie in [−1, 1].</summary>
    public Disc Around(double position, Magnitude distance)
    {
        Disc at = Disc.FromDouble(position),
            previous = Disc.Zero,
            beforePrevious = Disc.Zero;
        Magnitude error = Magnitude.Zero;
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            Disc sum = coefficients[k] + rising[k] * at * previous - falling[k] * beforePrevious;
            if (!sum.IsFinite)
            {
                return Disc.Indeterminate;
            }

            // Taking the sum's centre as exact changes one coefficient by at most its radius, and |P_k| ≤ 1.
            error += sum.Radius;
            beforePrevious = previous;
            previous = Disc.Create(sum.Parts.Centre, sum.Parts.Exponent, Magnitude.Zero);
            error += previous.Radius;
        }

        return previous.Widen(error + steepest * distance);
    }
}
