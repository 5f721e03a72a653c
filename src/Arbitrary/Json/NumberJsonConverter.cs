using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Certode.Arbitrary.Json;

/// <summary>
/// Writes a number as one exact string, and reads a string or a JSON number. Each number type names its converter
/// itself; the converters are public because generated serializers must be able to make them.
/// </summary>
/// <typeparam name="T">The type of the number.</typeparam>
public abstract class NumberJsonConverter<T> : JsonConverter<T>
    where T : struct
{
    private protected NumberJsonConverter() { }

    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return Parse(ReadText(ref reader));
        }
        catch (FormatException fault)
        {
            throw new JsonException(fault.Message, fault);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Format(value));

    /// <inheritdoc/>
    public override T ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) => Read(ref reader, typeToConvert, options);

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(Format(value));

    /// <summary>A JSON number counts as the decimal that is written, never as the nearest double.</summary>
    internal static string ReadText(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.String or JsonTokenType.PropertyName => reader.GetString()!,
            JsonTokenType.Number => Encoding.UTF8.GetString(
                reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan
            ),
            _ => throw new JsonException(
                $"Expected a string or a number for {typeof(T).Name}, not {reader.TokenType}."
            ),
        };

    private protected abstract string Format(T value);

    /// <exception cref="FormatException">The text is no such number.</exception>
    private protected abstract T Parse(string text);
}
