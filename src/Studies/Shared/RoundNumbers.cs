using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>Numbers that people would have chosen.</summary>
internal static class RoundNumbers
{
    /// <summary>The largest of 1, 2 or 5 times a power of ten that is at most a positive value.</summary>
    public static Rational Below(Rational value)
    {
        Rational power = Rational.Pow(10, (int)Math.Floor(Log10(value)) + 1);
        while (power > value)
        {
            power /= 10;
        }

        return power * 5 <= value ? power * 5
            : power * 2 <= value ? power * 2
            : power;
    }

    public static double Log10(Rational value) => Size(value).Log10();

    public static Magnitude FromLog10(double log10) => Magnitude.FromLog2(log10 * Math.Log2(10));

    /// <summary>A lower bound on the absolute value.</summary>
    public static Magnitude Size(Rational value) => Ball.FromRational(value, 64).LowerMagnitude;
}
