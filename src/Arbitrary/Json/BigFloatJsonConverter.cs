namespace Certode.Arbitrary.Json;

/// <summary>A binary number in JSON: its exact decimal, or <c>"3*2^-50000"</c> where that would be long.</summary>
public sealed class BigFloatJsonConverter : NumberJsonConverter<BigFloat>
{
    private protected override string Format(BigFloat value) => ExactText.Of(value);

    private protected override BigFloat Parse(string text) =>
        ExactText.ReadBinary(text) ?? throw DecimalNumber.Refusal(text, "it has no exact binary value");
}
