namespace Certode.Cli;

/// <summary>Checks and writes an output file. It appears whole or not at all.</summary>
internal static class OutputFile
{
    private const int MaxLinks = 40;

    /// <summary>Refuses, before a long run, a path that could not be written after it.</summary>
    public static void Check(string option, string path)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new UsageException($"{option} {path}: that is a folder; name a file in it");
        }

        if (IsWrittenInPlace(path))
        {
            return;
        }

        string target = Resolve(path);
        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new UsageException($"{option} {path}: the folder {Path.GetDirectoryName(path)} does not exist");
        }

        try
        {
            // Renaming would replace a read-only file, and the probe alone would miss a name that is too long.
            using (File.Exists(target) ? File.OpenWrite(target) : File.Create(target, 1, FileOptions.DeleteOnClose))
            using (File.Create(TemporaryBeside(target), 1, FileOptions.DeleteOnClose)) { }
        }
        catch (Exception failure)
            when (failure is UnauthorizedAccessException or PathTooLongException or FileNotFoundException)
        {
            throw new UsageException(
                $"{option} {path}: {(failure is PathTooLongException ? "the name is too long" : "no permission to write there")}"
            );
        }
    }

    public static void Write(string path, Action<TextWriter> write)
    {
        if (IsWrittenInPlace(path))
        {
            WriteInPlace(path, write);
            return;
        }

        string target = Resolve(path);
        string temporary = TemporaryBeside(target);
        try
        {
            WriteInPlace(temporary, write);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>Whether two paths name one file, through links too.</summary>
    public static bool AreSame(string left, string right) =>
        string.Equals(
            Resolve(left),
            Resolve(right),
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
        );

    // Devices, pipes and open descriptors must not be replaced by a file. The first two have no length; nor has an
    // empty file, with nothing to lose.
    private static bool IsWrittenInPlace(string path) =>
        File.Exists(path)
        && (
            path == "/dev/stderr"
            || path.Contains("/fd/", StringComparison.Ordinal) && path.Split('/') is ["", "dev" or "proc", ..]
            || new FileInfo(Resolve(path)) is { Exists: false } or { Length: 0 }
        );

    private static void WriteInPlace(string path, Action<TextWriter> write)
    {
        using var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        long start = stream.CanSeek ? stream.Length : 0;
        try
        {
            var writer = new StreamWriter(stream, Shell.Utf8, bufferSize: 1 << 14);
            write(writer);
            writer.Flush();
        }
        catch when (stream.CanSeek && stream.Length > start)
        {
            stream.SetLength(start);
            throw;
        }
    }

    private static string TemporaryBeside(string target) =>
        Path.Join(Path.GetDirectoryName(target), ".certode-" + Path.GetRandomFileName());

    private static string Resolve(string path, int links = 0)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } parent || links > MaxLinks)
        {
            return full;
        }

        string folder = Resolve(parent, links);
        string entry = Path.Join(folder, Path.GetFileName(full));
        return new FileInfo(entry).LinkTarget is { } link ? Resolve(Path.Combine(folder, link), links + 1) : entry;
    }
}
