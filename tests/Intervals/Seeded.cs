using FsCheck;
using FsCheck.Fluent;

namespace Certode.Intervals.Tests;

/// <summary>Runs FsCheck from a fixed seed. CERTODE_TEST_SCALE multiplies the number of cases.</summary>
internal static class Seeded
{
    private static readonly int Scale = int.TryParse(
        Environment.GetEnvironmentVariable("CERTODE_TEST_SCALE"),
        out int scale
    )
        ? scale
        : 1;

    public static void ForAll<T>(Gen<T> cases, int count, Action<T> assertion) =>
        Prop.ForAll(cases.ToArbitrary(), assertion)
            .Check(
                Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(count * Scale).WithReplay(1788, 2015)
            );

    /// <summary>Numbers in [1, 2): mostly with all 53 bits, sometimes short or at an end.</summary>
    public static Gen<double> Mantissas =>
        Gen.Frequency(
            (
                6,
                from high in Gen.Choose(0, (1 << 26) - 1)
                from low in Gen.Choose(0, (1 << 26) - 1)
                select 1 + Math.ScaleB(((long)high << 26) + low, -52)
            ),
            (2, Gen.Elements(1, 1.25, 1.5, Math.BitIncrement(1.0), Math.BitDecrement(2.0)))
        );

    public static Gen<double> Scaled(int leastExponent, int greatestExponent) =>
        from mantissa in Mantissas
        from exponent in Gen.Choose(leastExponent, greatestExponent)
        select Math.ScaleB(mantissa, exponent);

    public static Gen<double> Signed(Gen<double> sizes) =>
        from size in sizes
        from sign in Gen.Elements(1, -1)
        select sign * size;

    /// <summary>Doubles from a few steps to a fraction away from one of the landmarks, on either side.</summary>
    public static Gen<double> Near(Gen<double> landmarks) =>
        from landmark in landmarks
        from offset in Signed(Scaled(-56, -3))
        select landmark * (1 + offset);
}
