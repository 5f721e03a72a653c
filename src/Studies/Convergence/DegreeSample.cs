using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>One mesh point of one degree's run.</summary>
public sealed record DegreeSample
{
    internal DegreeSample(Rational time, double value, Magnitude? difference, Magnitude bound) =>
        (Time, Value, Difference, Bound) = (time, value, difference, bound);

    /// <summary>The mesh point.</summary>
    public Rational Time { get; }

    /// <summary>The first variable there.</summary>
    public double Value { get; }

    /// <summary>The maximum-norm distance from the next degree; null if that one is not running.</summary>
    public Magnitude? Difference { get; }

    /// <summary>The proved bound on the maximum-norm error there; infinite once the proof has ended.</summary>
    public Magnitude Bound { get; }
}
