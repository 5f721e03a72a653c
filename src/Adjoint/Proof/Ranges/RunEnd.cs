using Certode.Adjoint.Proof.Theorems;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>Where a run really ends, when its last time stands in for a formula and lies just past it (U4).</summary>
internal static class RunEnd
{
    private const int GuardBits = 192;

    /// <summary>
    /// A time up to which values belong to the run: the last time itself, or one just before its formula.
    /// </summary>
    public static Rational Latest(Rational from, Rational last, string? formula)
    {
        if (formula is null)
        {
            return last;
        }

        int bits = (int)(last.Numerator.GetBitLength() + last.Denominator.GetBitLength()) + GuardBits;
        Magnitude gap = (Ball.FromRational(last, bits) - new ExactTime(formula).Enclose(bits)).UpperMagnitude;
        return gap.IsFinite && gap.ToRational() < Rational.Abs(last - from)
            ? last - (last - from).Sign * gap.ToRational()
            : from;
    }
}
