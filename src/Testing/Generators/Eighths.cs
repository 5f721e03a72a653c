using Certode.Arbitrary;
using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing;

/// <summary>
/// The numbers in generated problems. Multiples of 1/8 are exact as doubles, so a solver gets the very problem that is
/// proved.
/// </summary>
internal static class Eighths
{
    public static Gen<Rational> Between(Rational least, Rational most) =>
        Gen.Choose((int)(least * 8).Numerator, (int)(most * 8).Numerator).Select(count => new Rational(count, 8));

    public static Gen<Rational> NonZeroUpTo(Rational most) => Between(-most, most).Where(value => !value.IsZero);

    /// <summary>
    /// The values among 0, ±1 and ±1/2, in that order of simplicity, that are simpler than this one and allowed.
    /// </summary>
    public static IEnumerable<Rational> Shrink(Rational value, Func<Rational, bool> isAllowed) =>
        new Rational[] { 0, 1, -1, 0.5m, -0.5m }
            .TakeWhile(simpler => simpler != value)
            .Where(isAllowed);
}
