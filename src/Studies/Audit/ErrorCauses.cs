using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>Where one error came from, by the dual problem. The shares are floating-point estimates, not bounds.</summary>
/// <param name="Time">The row whose error is explained.</param>
/// <param name="Variable">The variable whose error is explained.</param>
/// <param name="Error">That error, which is proved.</param>
/// <param name="Stretches">Consecutive stretches from the start to <paramref name="Time"/>.</param>
public sealed record ErrorCauses(Rational Time, string Variable, Ball Error, IReadOnlyList<Stretch> Stretches);

/// <summary>What the errors made between two times add to a later error.</summary>
/// <param name="From">Where the stretch begins. It equals <paramref name="To"/> for the error of the initial values.</param>
/// <param name="To">Where it ends.</param>
/// <param name="Share">Its contribution over the later error. Shares add up to 1, and one that cancels others is negative.</param>
public sealed record Stretch(Rational From, Rational To, double Share);
