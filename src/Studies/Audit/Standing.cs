using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>How one error of a row stands to its tolerance.</summary>
/// <param name="Column">The variable's place in the row.</param>
/// <param name="IsWithin">Whether it is proved to be within the tolerance, or beyond it; null if neither.</param>
/// <param name="Share">At least the error divided by the tolerance.</param>
internal readonly record struct Standing(int Column, bool? IsWithin, Magnitude Share)
{
    /// <summary>The standing of the highest rank is that of the whole row.</summary>
    public (bool, bool, Magnitude) Rank => (IsWithin == false, IsWithin is null, Share);

    public static Standing Of(int column, Ball error, Ball exact, Tolerance tolerance)
    {
        Magnitude share = error.IsZero ? Magnitude.Zero : error.UpperMagnitude / tolerance.Around(exact).LowerMagnitude;
        return new(column, tolerance.Admits(error, exact), share);
    }
}
