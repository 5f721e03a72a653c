using System.Numerics;

namespace Certode.Intervals;

public readonly partial struct Interval : IEquatable<Interval>, IEqualityOperators<Interval, Interval, bool>
{
    /// <summary>Whether the two are the same set.</summary>
    public static bool operator ==(Interval left, Interval right) => left.Equals(right);

    /// <summary>Whether the two are different sets.</summary>
    public static bool operator !=(Interval left, Interval right) => !left.Equals(right);

    /// <summary>The smallest interval that holds both.</summary>
    public static Interval Hull(Interval left, Interval right) =>
        Between(Math.Min(left.lower, right.lower), Math.Max(left.upper, right.upper));

    /// <summary>The numbers that lie in both.</summary>
    public static Interval Intersect(Interval left, Interval right)
    {
        Interval common = Between(Math.Max(left.lower, right.lower), Math.Min(left.upper, right.upper));
        return common.IsEmpty ? Empty : common;
    }

    /// <summary>
    /// The parts below and above <see cref="Midpoint"/>, which both hold it. Those of the empty set are empty.
    /// </summary>
    public (Interval Lower, Interval Upper) Bisect() =>
        IsEmpty ? (Empty, Empty) : (Between(lower, Midpoint), Between(Midpoint, upper));

    /// <summary>Whether this holds a number. NaN and the infinities lie in no interval.</summary>
    public bool Contains(double value) => lower <= value && value <= upper && double.IsFinite(value);

    /// <summary>Whether every number of <paramref name="other"/> lies in this interval.</summary>
    public bool Contains(Interval other) => lower <= other.lower && other.upper <= upper;

    /// <summary>
    /// Whether every number of <paramref name="other"/> lies in this interval and is not one of its ends.
    /// </summary>
    public bool ContainsInInterior(Interval other) =>
        other.IsEmpty || (IsBelow(lower, other.lower) && IsBelow(other.upper, upper));

    /// <summary>Whether some number lies in both.</summary>
    public bool Overlaps(Interval other) => !Intersect(this, other).IsEmpty;

    /// <summary>Whether x ≤ y for every x here and every y in <paramref name="other"/>.</summary>
    public bool Precedes(Interval other) => upper <= other.lower;

    /// <summary>Whether x &lt; y for every x here and every y in <paramref name="other"/>.</summary>
    public bool StrictlyPrecedes(Interval other) => IsEmpty || other.IsEmpty || upper < other.lower;

    /// <summary>
    /// The standard's less: each end is at most the same end of <paramref name="other"/>. The two may overlap.
    /// </summary>
    public bool IsWeaklyLess(Interval other) => lower <= other.lower && upper <= other.upper;

    /// <summary>
    /// The standard's strictLess: each end is below the same end of <paramref name="other"/>, or both are the same
    /// infinity.
    /// </summary>
    public bool IsStrictlyLess(Interval other) => IsBelow(lower, other.lower) && IsBelow(upper, other.upper);

    /// <inheritdoc/>
    public bool Equals(Interval other) => lower == other.lower && upper == other.upper;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Interval other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Lower, Upper);

    private static bool IsBelow(double end, double other) => end < other || (end == other && double.IsInfinity(end));
}
