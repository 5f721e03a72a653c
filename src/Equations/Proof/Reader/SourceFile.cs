using System.Text;
using System.Text.Unicode;

namespace Certode.Equations.Proof.Reader;

/// <summary>Gets the text out of a file, whichever way an editor has encoded it.</summary>
internal static class SourceFile
{
    public static string Read(string path)
    {
        try
        {
            // A pipe has no length, so the limit is checked while reading.
            using FileStream file = File.OpenRead(path);
            using MemoryStream bytes = new();
            byte[] buffer = new byte[1 << 14];
            for (int count; (count = file.Read(buffer)) > 0; )
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > Limits.FileBytes)
                {
                    throw new ProblemException($"the file is larger than {Limits.Text(Limits.FileBytes)} bytes", path);
                }
            }

            return Decode(bytes.ToArray());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ProblemException(
                Directory.Exists(path) ? "this is a folder, not a problem file"
                    : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                        ? "there is no such file"
                    : error is UnauthorizedAccessException ? "there is no permission to read the file"
                    : $"the file cannot be read ({error.Message})",
                path
            );
        }
    }

    /// <summary>
    /// Without a byte-order mark, UTF-16 shows in the zero byte of its first character, and Windows-1252 in not being
    /// UTF-8.
    /// </summary>
    public static string Decode(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => bytes is [0xEF, 0xBB, 0xBF, ..] || Utf8.IsValid(bytes)
                ? Encoding.UTF8.GetString(bytes)
                : DecodeWindows1252(bytes),
        };

    // A method of its own, so that the code pages are loaded only when needed.
    private static string DecodeWindows1252(byte[] bytes) =>
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
}
