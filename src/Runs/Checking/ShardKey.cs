using System.Security.Cryptography;

namespace Certode.Runs.Checking;

/// <summary>The secret by which a user's merge knows the proofs of that user's own shards.</summary>
internal static class ShardKey
{
    public const string Variable = "CERTODE_SHARD_KEY";

    private const int Bytes = 32;

    // The tasks of an array start together, and all but one find the key being written.
    private const int MaxTries = 100;
    private const int PauseMilliseconds = 100;

    /// <summary>Where the key is kept; null if the user has no home.</summary>
    public static string? DefaultPath
    {
        get
        {
            if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named)
            {
                return named;
            }

            // A relative path would look for the key beside the run, where its sender could put one.
            string data = Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            );
            return Path.IsPathFullyQualified(data) ? Path.Join(data, "certode", "shard.key") : null;
        }
    }

    /// <summary>Null if there is no whole key to read.</summary>
    public static byte[]? Find(string? path)
    {
        try
        {
            return File.Exists(path) && File.ReadAllBytes(path) is { Length: Bytes } key ? key : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <exception cref="IOException">There is no key, and none can be made.</exception>
    public static byte[] FindOrMake(string? path)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                return Find(path) ?? Make(path ?? throw new UnauthorizedAccessException("there is no home folder"));
            }
            catch (IOException) when (tries < MaxTries && File.Exists(path))
            {
                Thread.Sleep(PauseMilliseconds);
            }
            catch (Exception failure)
                when (failure is IOException or UnauthorizedAccessException or InvalidDataException)
            {
                throw new IOException(
                    $"cannot make the key that signs shards: {failure.Message.TrimEnd('.')}. Set {Variable} to a new file that all tasks, and only you, can read.",
                    failure
                );
            }
        }
    }

    // The file is locked while it is open, so only the first to find it empty fills it.
    private static byte[] Make(string path)
    {
        var access = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows())
        {
            access.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var file = new FileStream(path, access);
        if (file.Length == 0)
        {
            file.Write(RandomNumberGenerator.GetBytes(Bytes));
            file.Flush(flushToDisk: true);
            file.Position = 0;
        }

        byte[] key =
            file.Length == Bytes ? new byte[Bytes] : throw new InvalidDataException($"{path} holds something else");
        file.ReadExactly(key);
        return key;
    }
}
