namespace Certode.Testing;

/// <summary>The lists that differ from a given one in one place.</summary>
internal static class Edits
{
    public static IEnumerable<T[]> WithOneRemoved<T>(this T[] items) =>
        Enumerable.Range(0, items.Length).Select(T[] (index) => [.. items[..index], .. items[(index + 1)..]]);

    public static IEnumerable<T[]> WithOneShrunk<T>(this T[] items, Func<T, IEnumerable<T>> shrink) =>
        items.SelectMany(
            (item, index) => shrink(item).Select(T[] (simpler) => [.. items[..index], simpler, .. items[(index + 1)..]])
        );
}
