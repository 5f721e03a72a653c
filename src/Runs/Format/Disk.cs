using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Certode.Runs.Format;

/// <summary>The writes and locks of saved runs.</summary>
internal static class Disk
{
    /// <summary>Ends the name of a file that is not yet whole.</summary>
    public const string Unfinished = ".tmp";

    public static void Write(SafeFileHandle file, string path, ReadOnlySpan<byte> bytes, long offset, bool toDisk)
    {
        try
        {
            RandomAccess.Write(file, bytes, offset);
            if (toDisk)
            {
                RandomAccess.FlushToDisk(file);
            }
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            // .NET reports the limit on a file's size as a bad argument.
            string cause =
                failure is IOException ? failure.Message.Split(" : '")[0] : "the file has reached the size limit";
            throw new IOException($"cannot write {path}: {cause}");
        }
    }

    /// <summary>Writes a file that appears whole or not at all. The caller holds the folder's lock.</summary>
    public static void Replace(string path, string text)
    {
        using (SafeFileHandle file = File.OpenHandle(path + Unfinished, FileMode.Create, FileAccess.Write))
        {
            Write(file, path, Encoding.UTF8.GetBytes(text), 0, toDisk: true);
        }

        File.Move(path + Unfinished, path, overwrite: true);
    }

    public static void Sync(string path)
    {
        using SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        Write(file, path, [], 0, toDisk: true);
    }

    /// <summary>A file's text, whatever line ends a transfer gave it; null if there is no such file.</summary>
    public static string? ReadText(string path) =>
        File.Exists(path) ? File.ReadAllText(path).Replace("\r\n", "\n", StringComparison.Ordinal) : null;

    /// <summary>Takes a lock that the system frees when the process ends, however it ends.</summary>
    /// <exception cref="BusyException">Another holds it.</exception>
    public static IDisposable Lock(string path, string subject)
    {
        const int LinuxWouldBlock = 11,
            MacWouldBlock = 35,
            WindowsSharingViolation = unchecked((int)0x80070020);
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException failure)
            when (failure.HResult is LinuxWouldBlock or MacWouldBlock or WindowsSharingViolation)
        {
            throw new BusyException($"another process is writing {subject}; wait for it to end, or stop it");
        }
    }

    /// <summary>Creates a folder that a user has named.</summary>
    public static void CreateFolder(string folder)
    {
        if (folder is "" or "-" || folder.StartsWith("--", StringComparison.Ordinal) || File.Exists(folder))
        {
            throw new ArgumentException(
                File.Exists(folder) ? $"{folder} is a file, not a folder" : $"'{folder}' is not the name of a folder"
            );
        }

        Directory.CreateDirectory(folder);
    }
}
