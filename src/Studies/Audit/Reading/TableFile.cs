using System.Text;
using Certode.Equations;
using Certode.Equations.Proof.Reader;

namespace Certode.Studies;

/// <summary>Gets the text out of a file of results.</summary>
internal static class TableFile
{
    // The longest string that .NET can hold is about as long.
    private const long MaxBytes = 1_000_000_000;

    public static string Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        string? kind = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => "a spreadsheet or an archive",
            [0x1F, 0x8B, ..] => "a compressed file",
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "a NumPy array",
            _ => null,
        };
        string text =
            kind is not null ? ""
            : bytes is [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..]
                ? new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes)
            : bytes is [not 0, 0, 0, 0, ..] ? Encoding.UTF32.GetString(bytes)
            : SourceFile.Decode(bytes);
        kind ??= text.AsSpan().TrimEnd('\0').Contains('\0') ? "a binary file" : null;
        return kind is null
            ? text
            : throw new ProblemException($"this is {kind}, not a table of text; save the numbers as CSV", path);
    }

    private static byte[] ReadBytes(string path)
    {
        try
        {
            // A pipe has no length, so the limit is checked while reading.
            using FileStream file = File.OpenRead(path);
            using MemoryStream bytes = new();
            byte[] buffer = new byte[1 << 16];
            for (int count; (count = file.Read(buffer)) > 0; )
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > MaxBytes)
                {
                    throw new ProblemException("the file is larger than 1 GB; keep fewer rows", path);
                }
            }

            return bytes.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ProblemException(
                Directory.Exists(path) ? "this is a folder, not a table"
                    : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                        ? "there is no such file"
                    : error is UnauthorizedAccessException ? "there is no permission to read the file"
                    : $"the file cannot be read ({error.Message})",
                path
            );
        }
    }
}
