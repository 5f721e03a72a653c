using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Certode.Arbitrary;

namespace Certode.Runs.Format;

/// <summary>
/// What the JSON documents of a saved run share: the number of the format, checksums, and exact numbers as text.
/// </summary>
internal static class Documents
{
    /// <summary>The newest format. A document that needs nothing of it is written in the first.</summary>
    public const int Format = 2;

    public const int FirstFormat = 1;

    private const string SealStart = "{ \"sha256\": \"";

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>One object, which opens with the number of the format.</summary>
    public static string Write(Action<Utf8JsonWriter> writeMembers, bool indented = true, int format = FirstFormat)
    {
        using var bytes = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                bytes,
                new()
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteStartObject();
            json.WriteNumber("format", format);
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length) + "\n";
    }

    /// <summary>Puts the checksum of all later lines on the first line of a document.</summary>
    public static string Seal(string document) => $"{SealStart}{Hash(document[2..])}\",\n{document[2..]}";

    /// <summary>Whether a document has the checksum that <see cref="Seal"/> gives it.</summary>
    public static bool IsSealed(string text) =>
        text.StartsWith($"{SealStart}{Hash(text[(text.IndexOf('\n') + 1)..])}\",\n", StringComparison.Ordinal);

    /// <exception cref="FaultyRunException">
    /// The text is not the document that <paramref name="read"/> expects.
    /// </exception>
    /// <exception cref="ArgumentException">Its format is newer than this release.</exception>
    public static T Read<T>(string text, string path, Func<JsonElement, T> read)
    {
        try
        {
            var root = JsonElement.Parse(text);
            int format = root.GetProperty("format").GetInt32();
            return format is >= FirstFormat and <= Format ? read(root)
                : format > Format
                    ? throw new ArgumentException(
                        $"{path} has format {format}, from a newer release of Certode; this one reads up to format {Format}. Upgrade Certode to open it."
                    )
                : throw new InvalidDataException($"there is no format {format}");
        }
        catch (Exception failure)
            when (failure
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or OverflowException
                        or InvalidDataException
            )
        {
            throw new FaultyRunException(
                $"{path} is damaged: "
                    + failure switch
                    {
                        JsonException { LineNumber: { } line } => $"line {line + 1} is not valid JSON",
                        InvalidDataException => failure.Message,
                        _ => "a member is missing, or is of the wrong kind",
                    }
            );
        }
    }

    public static JsonElement? Optional(this JsonElement parent, string key) =>
        parent.TryGetProperty(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static string Text(this JsonElement value) => value.GetString() ?? throw new FormatException();

    public static string Text(this JsonElement parent, string key) => parent.GetProperty(key).Text();

    public static Rational Exact(this JsonElement value) => Rational.Parse(value.Text());

    public static T[] List<T>(this JsonElement parent, string key, Func<JsonElement, T> read) =>
        [.. parent.GetProperty(key).EnumerateArray().Select(read)];

    public static void WriteList<T>(this Utf8JsonWriter json, string key, IEnumerable<T> values, Action<T> write)
    {
        json.WriteStartArray(key);
        foreach (T value in values)
        {
            write(value);
        }

        json.WriteEndArray();
    }

    /// <summary>A binary number as a decimal integer, <c>p</c>, and a power of two.</summary>
    public static string BinaryText(BigFloat value) =>
        string.Create(CultureInfo.InvariantCulture, $"{value.Mantissa}p{value.Exponent}");

    public static BigFloat Binary(this JsonElement value) =>
        value.Text().Split('p') is [string mantissa, string exponent]
            ? new(
                BigInteger.Parse(mantissa, CultureInfo.InvariantCulture),
                long.Parse(exponent, CultureInfo.InvariantCulture)
            )
            : throw new FormatException();
}
