using System.Buffers.Binary;
using System.Numerics;

namespace Certode.Runs.Format;

/// <summary>
/// Reads the whole records at the start of a file. Each is a length, so many bytes, and a checksum of both.
/// </summary>
internal sealed class RecordReader(string path) : IDisposable
{
    private readonly FileStream file = new(
        path,
        FileMode.Open,
        FileAccess.Read,
        FileShare.ReadWrite | FileShare.Delete,
        1 << 15
    );
    private long knownLength;

    /// <summary>Where the last whole record that was read ends.</summary>
    public long Position { get; private set; }

    /// <summary>CRC-32C.</summary>
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return ~sum;
    }

    /// <summary>
    /// The next record's bytes; null at the end of the file and at a torn or damaged record, after which nothing more
    /// may be read.
    /// </summary>
    public ArraySegment<byte>? Next()
    {
        Span<byte> prefix = stackalloc byte[sizeof(int)];
        if (file.ReadAtLeast(prefix, prefix.Length, throwOnEndOfStream: false) < prefix.Length)
        {
            return null;
        }

        long size = BinaryPrimitives.ReadUInt32LittleEndian(prefix) + 2L * sizeof(int);
        if (size > Array.MaxLength || (Position + size > knownLength && Position + size > (knownLength = file.Length)))
        {
            return null;
        }

        byte[] record = new byte[size];
        prefix.CopyTo(record);
        file.ReadAtLeast(record.AsSpan(sizeof(int)), record.Length - sizeof(int), throwOnEndOfStream: false);
        if (
            Checksum(record.AsSpan(..^sizeof(uint)))
            != BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(^sizeof(uint)))
        )
        {
            return null;
        }

        Position += size;
        return new(record, sizeof(int), record.Length - 2 * sizeof(int));
    }

    public void Dispose() => file.Dispose();
}
