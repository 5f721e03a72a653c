using System.Globalization;

namespace Certode.Runs;

/// <summary>
/// A share of some numbered jobs. The shares take turns, which evens out a cost that drifts along the list.
/// </summary>
/// <param name="Number">From 1 to <paramref name="Count"/>.</param>
/// <param name="Count">The number of shares.</param>
internal sealed record Shard(int Number, int Count)
{
    public const int MaxCount = 1000;

    /// <summary>Whether the job with this index, from 0, is in this share.</summary>
    public bool Holds(long index) => index % Count == Number - 1;

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Number}/{Count}");
}
