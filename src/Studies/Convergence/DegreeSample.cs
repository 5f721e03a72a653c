using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>One mesh point of one degree's run.</summary>
/// <param name="Time">The mesh point.</param>
/// <param name="Value">The first variable there.</param>
/// <param name="Difference">The maximum-norm distance from the next degree; null if that one is not running.</param>
/// <param name="Bound">The proved bound on the maximum-norm error there; infinite once the proof has ended.</param>
public sealed record DegreeSample(Rational Time, double Value, Magnitude? Difference, Magnitude Bound);
