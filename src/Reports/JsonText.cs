using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Certode.Arbitrary;

namespace Certode.Reports;

/// <summary>What all JSON results share.</summary>
internal static class JsonText
{
    /// <summary>Writes one object, which opens with the number of the format.</summary>
    public static void Write(TextWriter output, Action<Utf8JsonWriter> writeMembers)
    {
        // The default encoder would write the + of a number and the ' of a reason as escapes.
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using var json = new Utf8JsonWriter(new Forwarder(output), options);
        json.WriteStartObject();
        json.WriteNumber("format", 1);
        writeMembers(json);
        json.WriteEndObject();
        json.Flush();
        output.Write('\n');
    }

    public static void WriteBall(this Utf8JsonWriter json, string name, Ball ball)
    {
        (string mid, string rad) = ball.ToDecimal();
        json.WriteStartObject(name);
        json.WriteString("mid", mid);
        json.WriteString("rad", rad);
        json.WriteEndObject();
    }

    // Passes text on as it is made, so a million points never stand in memory at once. The writer commits only whole
    // tokens.
    private sealed class Forwarder(TextWriter output) : IBufferWriter<byte>
    {
        private byte[] buffer = new byte[1 << 14];

        public void Advance(int count) => output.Write(Encoding.UTF8.GetString(buffer, 0, count));

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            buffer = sizeHint > buffer.Length ? new byte[sizeHint] : buffer;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
