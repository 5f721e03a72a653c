using System.Numerics;
using Certode.Arbitrary;

namespace Certode.Intervals;

/// <summary>
/// One enclosure in each lane of a SIMD register, for numbers of ordinary size. A lane that cannot be enclosed is
/// <em>lost</em>: its radius is NaN, which every operation passes on. No lane depends on another, so no result depends
/// on the register's width. The labels (L1), (L2), … are those of docs/internals/lanes.md.
/// </summary>
internal interface ILaneBalls<TSelf>
    where TSelf : struct, ILaneBalls<TSelf>
{
    /// <summary>The terms after which the series of the sine and the cosine are below this type's rounding.</summary>
    static abstract int CircularTerms { get; }

    /// <summary>The midpoint, rounded to nearest.</summary>
    Vector<double> Leading { get; }

    Vector<double> Radius { get; }

    /// <summary>The midpoint, taken as exact.</summary>
    TSelf Midpoint { get; }

    static abstract TSelf Exact(Vector<double> value);

    /// <summary>The same ball in every lane.</summary>
    static abstract TSelf FromBall(Ball ball);

    static abstract TSelf operator -(in TSelf x);

    static abstract TSelf operator +(in TSelf x, in TSelf y);

    static abstract TSelf operator -(in TSelf x, in TSelf y);

    static abstract TSelf operator *(in TSelf x, in TSelf y);

    static abstract TSelf Reciprocal(in TSelf x);

    static abstract TSelf Sqrt(in TSelf x);

    /// <summary>e^m = Power (1 + Excess) at the midpoint m. Near zero, Power is exactly one.</summary>
    static abstract (TSelf Power, TSelf Excess) SplitExp(in TSelf x);

    /// <summary>The derivative of this order of (e^x − 1) / x.</summary>
    static abstract TSelf Exprel(in TSelf x, int order);

    static abstract TSelf Select(Vector<long> mask, in TSelf whereSet, in TSelf elsewhere);

    /// <summary>Adds to the radius a bound that may have lost ten roundings.</summary>
    TSelf Widen(Vector<double> extra);

    /// <summary>Loses the lanes outside the mask.</summary>
    TSelf Where(Vector<long> mask);
}
