using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Guesses how much of a carried frame's leftover is due to wrapping, which a new frame would stop. No bound rests on it
/// (docs/internals/certificate.md, T5).
/// </summary>
internal sealed class FrameWear
{
    // The leftover may be so many bits larger than it would be without wrapping.
    private const int MostWrappedBits = 2;

    // A component does not count while its leftover is so many bits below the frame's own extent in it.
    private const int HiddenBits = 4;

    // What the steps have added, as if none had magnified it. Both vectors are shares of the leftover.
    private readonly double[] gathered;

    // One true member, which has grown with the steps' matrices.
    private readonly double[] member;

    private FrameWear(double[] gathered, double[] member)
    {
        this.gathered = gathered;
        this.member = member;
    }

    /// <summary>The wear after one more step, or null if it is time for a new frame.</summary>
    /// <param name="before">The wear so far; null for a new frame.</param>
    /// <param name="matrix">About the step's matrix.</param>
    /// <param name="carried">The leftover before the step.</param>
    /// <param name="fresh">What the step adds.</param>
    /// <param name="loose">The leftover after it.</param>
    /// <param name="hull">The hull of the frame after it.</param>
    public static FrameWear? After(
        FrameWear? before,
        ReadOnlySpan<double> matrix,
        Magnitude[] carried,
        Magnitude[] fresh,
        Magnitude[] loose,
        Magnitude[] hull
    )
    {
        int size = loose.Length;
        Magnitude largest = Radii.Largest(loose);
        long exponent = largest.IsZero ? 0 : largest.Exponent;
        double[] start = new double[size];
        for (int index = 0; index < size; index++)
        {
            start[index] = carried[index].ToDouble(exponent) * (before?.member[index] ?? 1);
        }

        var wear = new FrameWear(new double[size], new double[size]);
        double unwrapped = 0;
        for (int row = 0; row < size; row++)
        {
            double whole = loose[row].ToDouble(exponent);
            if (!double.IsNormal(whole))
            {
                continue;
            }

            double added = fresh[row].ToDouble(exponent);
            double kept = carried[row].ToDouble(exponent) * (before?.gathered[row] ?? 1);
            wear.gathered[row] = Math.Min(1, (kept + added) / whole);
            wear.member[row] = (Dot(matrix.Slice(row * size, size), start) + added) / whole;
            double share = Math.Max(wear.gathered[row], Math.Abs(wear.member[row]));
            if (!(Math.ScaleB(share, MostWrappedBits) >= 1) && loose[row].ScaleByPowerOfTwo(HiddenBits) > hull[row])
            {
                return null;
            }

            unwrapped = Math.Max(unwrapped, share * whole);
        }

        return Math.ScaleB(unwrapped, MostWrappedBits) >= largest.ToDouble(exponent) ? wear : null;
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int index = 0; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }
}
