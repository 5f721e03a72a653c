using Certode.Arbitrary;
using Certode.Galerkin.Proof;

namespace Certode.Adjoint.Search.Steps;

/// <summary>Between exact lengths and their logarithms. Chosen lengths are short binary fractions, so times stay cheap.</summary>
internal static class StepLength
{
    private const int Bits = 10;

    public static double Log2(Rational length) =>
        System.Numerics.BigInteger.Log(length.Numerator, 2) - System.Numerics.BigInteger.Log(length.Denominator, 2);

    /// <summary>The step of a positive length from a start, forward or backward.</summary>
    public static StepSpan Span(Rational start, int direction, Rational length) =>
        new(start, direction > 0 ? start + length : start - length);

    public static Rational Near(double log2)
    {
        int exponent = (int)Math.Floor(log2) - Bits;
        return ((Rational)(long)Math.Round(double.Exp2(log2 - exponent))).ScaleByPowerOfTwo(exponent);
    }

    /// <summary>A length of about 2^log2 that keeps the goal's limits and leaves no sliver before the stop.</summary>
    public static Rational Fit(double log2, Rational remaining, StepGoal goal)
    {
        double left = Log2(remaining);
        Rational length = log2 >= left ? remaining : Near(log2 >= left - 1 ? left - 1 : log2);
        if (goal.MaxLength is { } longest && length > longest)
        {
            length = remaining < longest + longest ? Rational.Min(longest, Near(left - 1)) : longest;
        }

        return Rational.Min(Rational.Max(length, goal.MinLength), remaining);
    }
}
