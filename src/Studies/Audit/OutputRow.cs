using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>One row of another solver's output.</summary>
/// <param name="Number">Its line in the file, or its place in the list, from 1.</param>
/// <param name="Time">Its time.</param>
/// <param name="Values">Its values.</param>
internal sealed record OutputRow(int Number, Rational Time, Rational[] Values);
