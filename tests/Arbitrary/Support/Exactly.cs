namespace Certode.Arbitrary.Tests;

/// <summary>What a ball means in exact fractions, without any of the ball's own comparisons.</summary>
internal static class Exactly
{
    public static Rational TwoTo(long exponent) => Rational.One.ScaleByPowerOfTwo((int)exponent);

    public static Rational Lower(this Ball ball) => ball.Midpoint.ToRational() - ball.Radius.ToRational();

    public static Rational Upper(this Ball ball) => ball.Midpoint.ToRational() + ball.Radius.ToRational();

    public static bool Holds(this Ball ball, Rational value) => ball.Lower() <= value && value <= ball.Upper();

    /// <summary>The ends, the midpoint, and zero if it is inside.</summary>
    public static Rational[] Points(this Ball ball) =>
        [
            .. new[] { ball.Lower(), ball.Upper(), ball.Midpoint.ToRational(), 0 }
                .Where(point => ball.Holds(point))
                .Distinct(),
        ];

    /// <summary>
    /// The ball holds every value, and its radius is at most <paramref name="excess"/> times their half range plus a
    /// few last bits.
    /// </summary>
    public static void AssertEncloses(
        Ball ball,
        IEnumerable<Rational> values,
        decimal excess = 1.001m,
        Rational doubt = default
    )
    {
        Assert.True(ball.IsFinite, "The ball is indeterminate.");
        Rational[] all = [.. values];
        Rational least = all.Min(),
            greatest = all.Max(),
            size = Rational.Max(-least, greatest);
        if (ball.Lower() > least + doubt || greatest - doubt > ball.Upper())
        {
            Assert.Fail($"{ball} misses part of [{least.ToDouble():R}, {greatest.ToDouble():R}].");
        }

        if (ball.Radius.ToRational() > (excess * (greatest - least) / 2) + (size * TwoTo(2 - ball.Precision)) + doubt)
        {
            Assert.Fail($"{ball} is too wide for [{least.ToDouble():R}, {greatest.ToDouble():R}].");
        }
    }
}
