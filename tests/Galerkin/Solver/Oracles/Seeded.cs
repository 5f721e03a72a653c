using FsCheck;
using FsCheck.Fluent;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>Runs FsCheck from a fixed seed. CERTODE_TEST_SCALE multiplies the number of cases.</summary>
internal static class Seeded
{
    private static readonly int Scale = int.TryParse(
        Environment.GetEnvironmentVariable("CERTODE_TEST_SCALE"),
        out int scale
    )
        ? scale
        : 1;

    /// <summary>
    /// Checks each case, and returns the outcomes, so that the caller can assert that the cases were not idle.
    /// </summary>
    public static List<TOutcome> ForAll<T, TOutcome>(Gen<T> cases, int count, Func<T, TOutcome> check)
    {
        List<TOutcome> outcomes = [];
        Prop.ForAll(cases.ToArbitrary(), drawn => outcomes.Add(check(drawn)))
            .Check(
                Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(count * Scale).WithReplay(1306, 2783)
            );
        return outcomes;
    }

    public static void AssertShare<T>(this List<T> outcomes, double least, Func<T, bool> counts, string what) =>
        Assert.True(
            outcomes.Count(counts) >= least * outcomes.Count,
            $"Too few cases: {outcomes.Count(counts)} of {outcomes.Count} {what}."
        );
}
