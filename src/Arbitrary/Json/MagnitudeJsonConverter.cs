namespace Certode.Arbitrary.Json;

/// <summary>
/// A bound in JSON: its exact value, or <c>"inf"</c>. Other decimals are rounded up as they are read.
/// </summary>
public sealed class MagnitudeJsonConverter : NumberJsonConverter<Magnitude>
{
    private protected override string Format(Magnitude value) => ExactText.Of(value);

    private protected override Magnitude Parse(string text) => ExactText.ReadBound(text);
}
