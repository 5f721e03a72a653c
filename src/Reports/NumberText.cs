using System.Globalization;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>Numbers as the reports print them.</summary>
internal static class NumberText
{
    /// <summary>A figure that is no bound, rounded to the nearest three digits.</summary>
    public static string Estimate(Magnitude value) =>
        value.IsFinite && Ball.Exact(value.ToBigFloat(), 64).TryRound(3, out string? text) ? text : "inf";

    /// <summary>The same for a double, without trailing zeros.</summary>
    public static string Estimate(double value) =>
        value.ToString(Math.Abs(value) is 0 or (>= 1e-3 and < 1e3) ? "G3" : "0.##e0", CultureInfo.InvariantCulture);

    /// <summary>
    /// The proved digits, and a radius about those digits as printed that holds the ball. With no digit it is the
    /// ball's own.
    /// </summary>
    public static (string Digits, string Radius) Proved(Ball ball, int maxDigits = int.MaxValue)
    {
        string digits = ball.ToProvedDigits(maxDigits);
        return (digits, RadiusAbout(digits, ball).ToString());
    }

    /// <summary>The radius of <see cref="Proved"/>, given its digits.</summary>
    public static Magnitude RadiusAbout(string digits, Ball ball) =>
        digits.EndsWith('?')
            ? ball.Radius
            : (ball - Ball.Parse(digits, ball.Precision + (4 * digits.Length) + 64)).UpperMagnitude;

    /// <summary>Whether so few digits are proved that the ends of the ball say more.</summary>
    public static bool IsWide(Ball ball) =>
        ball.IsFinite
        && !ball.IsExact
        && (ball.Radius > ball.LowerMagnitude * Magnitude.PowerOfTwo(-14) || ball.ProvedDigits < 4);

    /// <summary>The ends of a finite ball, rounded outward to where its radius has about three digits.</summary>
    public static (string Lower, string Upper) Ends(Ball ball)
    {
        int digits =
            3 + (ball.ContainsZero ? 0 : (int)Math.Clamp(ball.UpperMagnitude.Log10() - ball.Radius.Log10(), 0, 12));
        return (End(ball.LowerBound(128), digits, Rounding.Floor), End(ball.UpperBound(128), digits, Rounding.Ceiling));
    }

    /// <summary>
    /// A signed error: its first proved digits, or else its ends, or a bound on its size if its sign is unknown.
    /// </summary>
    public static string Signed(Ball error) =>
        error.IsZero ? "0"
        : !error.IsFinite ? "?"
        : error.ContainsZero ? "+/-" + error.UpperMagnitude
        : error.ProvedDigits >= 2 ? error.ToProvedDigits(4)
        : $"[{Ends(error).Lower}, {Ends(error).Upper}]";

    /// <summary>"1 step", "1,200 steps".</summary>
    public static string Count(long count, string noun) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + noun + (count == 1 ? "" : "s");

    /// <summary>"x", "x, y and z", or the first of many names and how many more there are.</summary>
    public static string List(IReadOnlyList<string> names)
    {
        const int MaxListed = 8;
        return names.Count == 1 ? names[0]
            : names.Count <= MaxListed ? $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}"
            : $"{string.Join(", ", names.Take(MaxListed - 1))} and {names.Count - MaxListed + 1} more";
    }

    /// <summary>A number rounded to one side.</summary>
    public static string End(BigFloat value, int digits, Rounding side) =>
        DecimalNumber.Bound(value, digits, side).Round(digits, side).ToString();
}
