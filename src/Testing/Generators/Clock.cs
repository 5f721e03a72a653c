using System.Numerics;
using System.Text.RegularExpressions;
using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>
/// The start time of a generated problem. Recipes are written in the time since the start, so moving it changes
/// nothing but what a solver must do with it.
/// </summary>
internal static partial class Clock
{
    private const int EighthsEachWay = 16;

    /// <summary>
    /// A multiple of 1/8 from −2 to 2. It follows from the numbers drawn, so a seed draws the same equations as without
    /// it.
    /// </summary>
    public static Rational StartFor(IEnumerable<Rational> eighths)
    {
        const int Choices = (2 * EighthsEachWay) + 1;
        BigInteger mixed = eighths.Aggregate(BigInteger.Zero, (sum, value) => (5 * sum) + (8 * value).Numerator);
        return new Rational((BigInteger.Abs(mixed) % Choices) - EighthsEachWay, 8);
    }

    /// <summary>A formula in the time since the start, as one in t.</summary>
    public static string Shift(string formula, Rational start) =>
        start.IsZero ? formula : Time().Replace(formula, $"(t{(start.Sign < 0 ? '+' : '-')}{Rational.Abs(start)})");

    [GeneratedRegex(@"\bt\b")]
    private static partial Regex Time();
}
