using Certode.Arbitrary;
using Certode.Arbitrary.Packed;

namespace Certode.Adjoint.Proof.Dense;

/// <summary>
/// Encloses a Legendre series at many points of [−1, 1] at once, by Clenshaw's recurrence
/// (docs/internals/dense-and-signed.md, E3).
/// </summary>
internal sealed class LegendreSum(int lanes)
{
    private readonly PackedVector positions = new(lanes),
        sum = new(lanes);
    private PackedVector previous = new(lanes),
        beforePrevious = new(lanes);

    public int Lanes => lanes;

    /// <summary>Sets the points. Each ball holds its point, which lies in [−1, 1].</summary>
    public void MoveTo(ReadOnlySpan<Ball> points, int limbs) => positions.Set(points, limbs);

    /// <summary>Σ c_k P_k at each point, in a register that the next call overwrites.</summary>
    public PackedVector Evaluate(PackedVector[] coefficients, int limbs)
    {
        previous.SetZero();
        beforePrevious.SetZero();
        Magnitude error = Magnitude.Zero;
        for (int k = coefficients.Length - 1; ; k--)
        {
            // k g_k = c_k + (2k + 1) τ g_{k+1} − (k + 1) g_{k+2}
            sum.SetMultiple(previous, 2 * k + 1, limbs + 1);
            sum.SetMultiplyAdd(1, sum, positions, coefficients[k], limbs);
            beforePrevious.SetMultiple(beforePrevious, k + 1, limbs + 1);
            sum.SetDifference(sum, beforePrevious, limbs);
            if (k == 0)
            {
                sum.Widen(error);
                return sum;
            }

            // (E3) Taking g_k as exact changes c_k by at most k times its radius, and |P_k| ≤ 1.
            (previous, beforePrevious) = (beforePrevious, previous);
            previous.SetQuotient(sum, k, limbs);
            error += previous.Radius * Magnitude.FromDouble(k);
            previous.DropRadius();
        }
    }
}
