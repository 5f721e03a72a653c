using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Certode.Runs.Format;

/// <summary>
/// Appends records for <see cref="RecordReader"/>. They reach the system within moments, and the disk within seconds.
/// </summary>
internal sealed class RecordWriter : IDisposable
{
    private const int WriteMilliseconds = 200;
    private const int SyncMilliseconds = 2000;
    private const int BufferBytes = 1 << 16;

    private readonly string path;
    private readonly SafeFileHandle file;
    private readonly MemoryStream pending = new();
    private readonly BinaryWriter fields;
    private long length,
        lastWrite = Environment.TickCount64,
        lastSync = Environment.TickCount64;

    /// <summary>Opens or creates a file, and drops what follows its first <paramref name="keep"/> bytes.</summary>
    public RecordWriter(string path, long keep)
    {
        (this.path, length, fields) = (path, keep, new(pending));
        file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.SetLength(file, keep);
    }

    /// <exception cref="IOException">The file cannot be written. Its whole records are still good.</exception>
    public void Add(Action<BinaryWriter> write)
    {
        int start = (int)pending.Length;
        fields.Write(0);
        write(fields);
        Span<byte> record = pending.GetBuffer().AsSpan(start..(int)pending.Length);
        BinaryPrimitives.WriteInt32LittleEndian(record, record.Length - sizeof(int));
        fields.Write(RecordReader.Checksum(record));
        long now = Environment.TickCount64;
        if (pending.Length >= BufferBytes || now - lastWrite >= WriteMilliseconds)
        {
            Flush(toDisk: now - lastSync >= SyncMilliseconds);
        }
    }

    public void Flush(bool toDisk)
    {
        // Bytes that could not be written are dropped, so that closing the file does not fail a second time.
        var bytes = new ReadOnlySpan<byte>(pending.GetBuffer(), 0, (int)pending.Length);
        pending.SetLength(0);
        Disk.Write(file, path, bytes, length, toDisk);
        length += bytes.Length;
        lastWrite = Environment.TickCount64;
        lastSync = toDisk ? lastWrite : lastSync;
    }

    public void Dispose()
    {
        using (file)
        using (fields)
        {
            Flush(toDisk: false);
        }
    }
}
