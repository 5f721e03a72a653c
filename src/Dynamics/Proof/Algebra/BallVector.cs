using System.Collections;
using System.Runtime.CompilerServices;
using Certode.Arbitrary;

namespace Certode.Dynamics;

/// <summary>An immutable list of balls, which stands for every vector with its entries in them. Write one as <c>[x, y, 27]</c>.</summary>
[CollectionBuilder(typeof(BallVector), nameof(Create))]
public sealed class BallVector : IReadOnlyList<Ball>
{
    private readonly Ball[] entries;

    private BallVector(Ball[] entries) => this.entries = entries;

    /// <inheritdoc/>
    public int Count => entries.Length;

    /// <summary>The largest precision of an entry, in bits.</summary>
    public int Precision => entries.Length == 0 ? Ball.Zero.Precision : entries.Max(entry => entry.Precision);

    /// <summary>Whether each entry is finite.</summary>
    public bool IsFinite => Array.TrueForAll(entries, entry => entry.IsFinite);

    /// <summary>The exact vector of the midpoints.</summary>
    public BallVector Midpoint => Map(entry => Ball.Exact(entry.Midpoint, entry.Precision));

    /// <inheritdoc/>
    public Ball this[int index] => entries[index];

    /// <summary>The vector of these entries.</summary>
    public static BallVector Create(ReadOnlySpan<Ball> entries) => new(entries.ToArray());

    /// <summary>The vector of the exact binary values of some doubles.</summary>
    public static BallVector FromDoubles(params IEnumerable<double> values) =>
        [.. values.Select(value => Ball.FromDouble(value))];

    /// <summary>Encloses the sum.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static BallVector operator +(BallVector left, BallVector right) => Combine(left, right, (x, y) => x + y);

    /// <summary>Encloses the difference.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static BallVector operator -(BallVector left, BallVector right) => Combine(left, right, (x, y) => x - y);

    /// <summary>Encloses the multiple.</summary>
    public static BallVector operator *(Ball factor, BallVector vector) => vector.Map(entry => factor * entry);

    /// <summary>Encloses the sum of the products of the entries.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static Ball Dot(BallVector left, BallVector right) =>
        Combine(left, right, (x, y) => x * y).Aggregate(Ball.Zero, (sum, term) => sum + term);

    /// <summary>A box that holds both boxes.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static BallVector Hull(BallVector left, BallVector right) => Combine(left, right, Ball.Hull);

    /// <summary>Some of the entries, as <c>vector[1..]</c> asks for them.</summary>
    public BallVector Slice(int start, int length) => Create(entries.AsSpan(start, length));

    /// <summary>Whether the other box has this length, and lies within this one.</summary>
    public bool Contains(BallVector other) =>
        Count == other.Count && entries.Zip(other).All(pair => pair.First.Contains(pair.Second));

    /// <summary>A box that holds this one, with each entry rounded to so many bits.</summary>
    public BallVector WithPrecision(int precision) => Map(entry => entry.WithPrecision(precision));

    /// <inheritdoc/>
    public IEnumerator<Ball> GetEnumerator() => ((IEnumerable<Ball>)entries).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => entries.GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => $"({string.Join(", ", entries)})";

    internal static BallVector Indeterminate(int count) => [.. Enumerable.Repeat(Ball.Indeterminate, count)];

    internal static BallVector Combine(BallVector left, BallVector right, Func<Ball, Ball, Ball> operation) =>
        left.Count == right.Count
            ? [.. left.Zip(right, operation)]
            : throw new ArgumentException($"The vectors have {left.Count} and {right.Count} entries.");

    /// <summary>Of two enclosures of one number, the one with the smaller radius.</summary>
    internal static Ball Narrower(Ball left, Ball right) => right.Radius < left.Radius ? right : left;

    internal BallVector Map(Func<Ball, Ball> function) => [.. entries.Select(function)];
}
