namespace Certode.Intervals.Tests;

internal static class Ulps
{
    /// <summary>
    /// Whether <paramref name="actual"/> holds <paramref name="tightest"/> and passes each of its ends by at most so
    /// many doubles.
    /// </summary>
    public static bool Encloses(Interval actual, Interval tightest, int ulps)
    {
        (double lower, double upper) = (tightest.Lower, tightest.Upper);
        for (int step = 0; step < ulps; step++)
        {
            (lower, upper) = (Math.BitDecrement(lower), Math.BitIncrement(upper));
        }

        return tightest.IsEmpty
            ? actual.IsEmpty
            : lower <= actual.Lower
                && actual.Lower <= tightest.Lower
                && tightest.Upper <= actual.Upper
                && actual.Upper <= upper;
    }

    public static void AssertEncloses(Interval actual, Interval tightest, int ulps) =>
        Assert.True(
            Encloses(actual, tightest, ulps),
            $"[{actual.Lower:R}, {actual.Upper:R}] against the tightest [{tightest.Lower:R}, {tightest.Upper:R}]"
        );
}
