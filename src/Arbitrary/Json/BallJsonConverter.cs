using System.Globalization;
using System.Text.Json;

namespace Certode.Arbitrary.Json;

/// <summary>
/// A ball in JSON: <c>{ "mid": "0.5", "rad": "0.125", "bits": 64 }</c>, with exact values. It also reads the balls of
/// the command's reports, which have no bits, and whatever <see cref="Ball.Parse(string)"/> reads.
/// </summary>
public sealed class BallJsonConverter : NumberJsonConverter<Ball>
{
    /// <inheritdoc/>
    public override Ball Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            return base.Read(ref reader, typeToConvert, options);
        }

        Dictionary<string, string> parts = [];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            string key = reader.GetString()!;
            reader.Read();
            if (key is not ("mid" or "rad" or "bits"))
            {
                // The serializer has read the whole object ahead, so this cannot run out of text.
                reader.TrySkip();
            }
            else if (!parts.TryAdd(key, ReadText(ref reader)))
            {
                throw new JsonException($"A ball has \"{key}\" twice.");
            }
        }

        try
        {
            return FromParts(parts);
        }
        catch (Exception fault) when (fault is FormatException or OverflowException or ArgumentOutOfRangeException)
        {
            throw new JsonException(fault.Message, fault);
        }
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, Ball value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString("mid", ExactText.Of(value.Midpoint));
        writer.WriteString("rad", ExactText.Of(value.Radius));
        writer.WriteNumber("bits", value.Precision);
        writer.WriteEndObject();
    }

    private protected override string Format(Ball value) => value.ToString();

    private protected override Ball Parse(string text) => ExactText.ReadBall(text);

    private static Ball FromParts(Dictionary<string, string> parts)
    {
        if (!parts.TryGetValue("mid", out string? mid) || !parts.TryGetValue("rad", out string? rad))
        {
            throw new JsonException("A ball needs both \"mid\" and \"rad\".");
        }

        Ball ball = ExactText.ReadBall(mid).Widen(ExactText.ReadBound(rad));
        return parts.TryGetValue("bits", out string? bits)
            ? new Ball(ball.Midpoint, ball.Radius, int.Parse(bits, CultureInfo.InvariantCulture))
            : ball;
    }
}
