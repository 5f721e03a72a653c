namespace Certode.Arbitrary.Json;

/// <summary>A fraction in JSON: <c>"0.25"</c> or <c>"8/3"</c>.</summary>
public sealed class RationalJsonConverter : NumberJsonConverter<Rational>
{
    private protected override string Format(Rational value) => value.ToString();

    private protected override Rational Parse(string text) => Rational.Parse(text);
}
