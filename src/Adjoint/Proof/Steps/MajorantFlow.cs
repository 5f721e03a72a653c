using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Steps;

/// <summary>
/// Bounds exp(tB) up to a time δ as a mean of the powers of I + B/c with Poisson's weights (docs/internals/proof.md,
/// P7).
/// </summary>
[KernelOnly]
internal static class MajorantFlow
{
    /// <summary>The largest δ‖B‖. It keeps exp(cδ) below 2^740.</summary>
    public const double MostReach = 512;

    private const int MostTerms = 2048;

    // The remainder grows with the flow. Beyond this factor the goal is taken relative to it.
    private const double MostCountedGrowth = 1 << 10;

    // 2^-60 keeps the weights of the first terms far from underflow.
    private const double LeastMean = 1.0 / (1L << 60);

    /// <summary>Sets G and J over [0, δ] and E ≥ exp(δB), or returns false.</summary>
    /// <param name="majorant">B, which has no negative entry off its diagonal.</param>
    /// <param name="norm">A norm for the pattern of B.</param>
    /// <param name="length">δ, a power of two.</param>
    /// <param name="reach">At least δ‖B‖, and at most <see cref="MostReach"/>.</param>
    /// <param name="goal">About the largest remainder.</param>
    /// <param name="bounds">Receives G and J.</param>
    /// <param name="flow">Receives E.</param>
    public static bool TryBound(
        ReadOnlySpan<double> majorant,
        WeightedNorm norm,
        double length,
        double reach,
        double goal,
        GrowthBounds bounds,
        Span<double> flow
    )
    {
        int size = norm.Weights.Length;
        double shift = Math.Max(reach / 2, LeastMean) / length;
        for (int index = 0; index < majorant.Length; index += size + 1)
        {
            shift = Math.Max(shift, -majorant[index]);
        }

        var powers = new MajorantPowers(size, majorant, shift);
        using var room = new Scratch(2 * MostTerms + size);
        Span<double> tails = room.Span[..size];
        norm.Weights.CopyTo(tails);
        int terms = Weigh(powers, shift * length, goal, room.Span.Slice(size, MostTerms), tails);
        if (terms == 0)
        {
            return false;
        }

        ReadOnlySpan<double> chances = room.Span.Slice(size, terms);
        Span<double> times = room.Span.Slice(size + MostTerms, terms);
        double later = 0;
        for (int k = terms - 1; k >= 0; k--)
        {
            times[k] = Math.Max(later / shift * UpperBound.Allowance(2 * terms + 1), UpperBound.Smallest);
            later += chances[k];
        }

        powers.Sum(chances, times, bounds.Growth, bounds.Integral, flow);
        norm.AddRemainder(bounds.Growth, tails, 1);
        norm.AddRemainder(bounds.Integral, tails, length);
        norm.AddRemainder(flow, tails, 1);
        return true;
    }

    /// <summary>Returns how many terms are needed, or 0 if too many.</summary>
    /// <param name="powers">P.</param>
    /// <param name="mean">x = cδ.</param>
    /// <param name="goal">About the largest remainder.</param>
    /// <param name="chances">Receives at least exp(−x) x^k/k!, with room for the roundings of a sum over k.</param>
    /// <param name="tails">The norm's weights, which are replaced by the remainder of each row.</param>
    private static int Weigh(MajorantPowers powers, double mean, double goal, Span<double> chances, Span<double> tails)
    {
        using var room = new Scratch(tails.Length, stackalloc double[UpperBound.StackLimit]);
        Span<double> next = room.Span;
        double term = 1;
        double total = 0;
        double grown = 1;
        for (int k = 0; k < chances.Length && term >= UpperBound.Smallest; k++)
        {
            chances[k] = term;
            total += term;
            double ratio = powers.Raise(tails, next);
            double decay = ratio * mean / (k + 1) * UpperBound.Allowance(2);
            double remainder = ratio / (1 - decay) * UpperBound.Allowance(3);
            double following = term * (mean / (k + 1));
            if (decay < 1 && (term * remainder * grown <= goal * total || following < UpperBound.Smallest))
            {
                // A term has 2k roundings, the total 3k and a sum over the powers k + 1. Each unit allows for two.
                for (int index = 0; index <= k; index++)
                {
                    chances[index] = Math.Max(
                        chances[index] / total * UpperBound.Allowance(3 * k + 2),
                        UpperBound.Smallest
                    );
                }

                Entrywise.Lift(tails, chances[k] * remainder * UpperBound.Allowance(2), tails);
                return k + 1;
            }

            grown = Math.Min(grown * ratio, MostCountedGrowth);
            next.CopyTo(tails);
            term = following;
        }

        return 0;
    }
}
