using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>What the errors made between two times add to a later error.</summary>
public sealed class Stretch
{
    internal Stretch(Rational from, Rational to, double share) => (From, To, Share) = (from, to, share);

    /// <summary>Where the stretch begins. It equals <see cref="To"/> for the error of the initial values.</summary>
    public Rational From { get; }

    /// <summary>Where it ends.</summary>
    public Rational To { get; }

    /// <summary>
    /// Its contribution over the later error. Shares add up to 1, and one that cancels others is negative.
    /// </summary>
    public double Share { get; }
}
