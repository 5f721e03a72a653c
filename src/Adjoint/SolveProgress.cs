using Certode.Arbitrary;

namespace Certode.Adjoint;

/// <summary>How far a solve has come.</summary>
/// <param name="Stage">What is being done, in a few words for people.</param>
/// <param name="Time">The time reached in this stage.</param>
/// <param name="Fraction">The share of this stage that is done, from 0 to 1.</param>
public sealed record SolveProgress(string Stage, Rational Time, double Fraction);
