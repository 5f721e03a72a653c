using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>
/// The text of one value in a snapshot, which is true as printed (docs/guide/testing-your-solver.md, "Snapshots").
/// </summary>
internal static class SnapshotValue
{
    private const string Undefined = "?";

    /// <summary>
    /// The value correctly rounded; or else what can be said of a value at a rounding boundary, at zero, or in a wide
    /// ball.
    /// </summary>
    public static string Write(Ball ball, int digits)
    {
        if (!ball.IsFinite)
        {
            return Undefined;
        }

        if (Rounded(ball, digits) is { } rounded)
        {
            return rounded;
        }

        // A boundary between roundings is in the middle of a rounding to one digit more.
        if (!ball.ContainsZero && ball.TryRound(digits + 1, out string? longer))
        {
            return longer;
        }

        string nearZero = $"1e-{2 * digits}";
        return ball.ContainsZero && ball.UpperMagnitude < Ball.Parse(nearZero).LowerMagnitude
            ? "0 +/- " + nearZero
            : ball.ToString($"G{digits + 2}", null);
    }

    /// <summary>The rounding of every point, or null if the ball holds a boundary between roundings, or zero.</summary>
    public static string? Rounded(Ball ball, int digits)
    {
        // Widened, so that a tie reads the same whether or not the solve happened to be exact.
        Magnitude hair = ball.UpperMagnitude * Magnitude.PowerOfTwo(-8L * (digits + 20));
        return !ball.ContainsZero && ball.Widen(hair).TryRound(digits, out string? text) ? text : null;
    }

    /// <summary>Whether both texts can stand for the same number.</summary>
    public static bool Agree(string first, string second, int digits) =>
        first == second
        || (
            Read(first, digits) is { } one
            && Read(second, digits) is { } other
            && !(one.IsRounded && other.IsRounded)
            && one.Ball.Overlaps(other.Ball)
        );

    private static (Ball Ball, bool IsRounded)? Read(string text, int digits)
    {
        int bits = (4 * text.Length) + 64;
        if (!Ball.TryParse(text, bits, out Ball ball) || !ball.IsFinite)
        {
            return null;
        }

        return DecimalNumber.Read(text, long.MaxValue, out DecimalNumber number) is null
            ? (ball.Widen(DecimalNumber.Scale(5, number.Exponent - 1, bits).UpperMagnitude), number.Length <= digits)
            : (ball, false);
    }
}
