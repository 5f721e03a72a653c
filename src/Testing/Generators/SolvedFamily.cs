using Certode.Arbitrary;

namespace Certode.Testing;

/// <summary>
/// Equations with a formula for their solution, for any rate a ≠ 0 with |a| ≤ 2, start s in (0, 1] and time t ≥ 0 since
/// the start.
/// </summary>
/// <param name="Slopes">The right-hand sides, with {0} for the rate and {1}, {2} for the variables.</param>
/// <param name="Solution">The state from (a, s, t). The first variable starts at s, and a second one at 0.</param>
/// <param name="NeedsPositiveRate">Whether a negative rate could make the solution blow up.</param>
internal sealed record SolvedFamily(
    string[] Slopes,
    Func<Ball, Ball, Ball, Ball[]> Solution,
    bool NeedsPositiveRate = false
)
{
    /// <summary>All families, the simplest first.</summary>
    public static readonly SolvedFamily[] All =
    [
        new(["{0}*{1}"], (a, s, t) => [s * Ball.Exp(a * t)]),
        new(["{0}*{1}+t"], (a, s, t) => [((s + (1 / (a * a))) * Ball.Exp(a * t)) - (((a * t) + 1) / (a * a))]),
        new(["-{0}*{1}^2"], (a, s, t) => [s / (1 + (a * s * t))], NeedsPositiveRate: true),
        new(["-{0}*t*{1}"], (a, s, t) => [s * Ball.Exp(-a * t * t / 2)], NeedsPositiveRate: true),
        new(["{0}*{1}*(2-{1})"], (a, s, t) => [2 * s / (s + ((2 - s) * Ball.Exp(-2 * a * t)))]),
        new(["{0}*cos(t)*{1}"], (a, s, t) => [s * Ball.Exp(a * Ball.Sin(t))]),
        new(["{0}*exp(-{1})"], (a, s, t) => [Ball.Log(Ball.Exp(s) + (a * t))], NeedsPositiveRate: true),
        new(["{0}*sin({1})"], (a, s, t) => [2 * Ball.Atan(Ball.Tan(s / 2) * Ball.Exp(a * t))]),
        new(["{0}*({1}-sin(t))+cos(t)"], (a, s, t) => [Ball.Sin(t) + (s * Ball.Exp(a * t))]),
        new(["-{0}*{2}", "{0}*{1}"], (a, s, t) => Polar(s, a * t)),
        new(["-{0}*{2}*({1}^2+{2}^2)", "{0}*{1}*({1}^2+{2}^2)"], (a, s, t) => Polar(s, a * s * s * t)),
        new(["{1}*(1-{1}^2-{2}^2)-{0}*{2}", "{2}*(1-{1}^2-{2}^2)+{0}*{1}"], (a, s, t) =>
            Polar(s / Ball.Sqrt((s * s) + ((1 - (s * s)) * Ball.Exp(-2 * t))), a * t)
        ),
    ];

    private static Ball[] Polar(Ball radius, Ball angle) => [radius * Ball.Cos(angle), radius * Ball.Sin(angle)];
}
