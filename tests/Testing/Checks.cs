using FsCheck;
using FsCheck.Fluent;

namespace Certode.Testing.Tests;

internal static class Checks
{
    public static T[] Draw<T>(this Arbitrary<T> arbitrary, int count) =>
        arbitrary.Generator.Sample(count, new Rnd(7), 50);

    public static void Passes(this Property property, int count = 30) =>
        property.Check(
            Config
                .QuickThrowOnFailure.WithReplay(5, 7)
                .WithMaxTest(count)
                .WithMaxRejected(10 * count)
                .WithQuietOnSuccess(true)
        );

    public static string Failure(this Property property) =>
        Assert.ThrowsAny<Exception>(() => property.Passes()).Message;

    /// <summary>Shrinks as FsCheck does, for as long as the condition holds.</summary>
    public static T Smallest<T>(this Arbitrary<T> arbitrary, T value, Func<T, bool> condition)
    {
        for (int round = 0; round < 2000; round++)
        {
            if (arbitrary.Shrinker(value).Where(condition).Take(1).ToArray() is not [T simpler])
            {
                return value;
            }

            value = simpler;
        }

        throw new InvalidOperationException($"Shrinking does not end: {value}");
    }
}
