using System.Runtime.CompilerServices;

namespace Certode.Tests;

/// <summary>Keeps the tests out of the user's home folder.</summary>
internal static class ShardKeyFile
{
    [ModuleInitializer]
    internal static void Redirect() =>
        Environment.SetEnvironmentVariable("CERTODE_SHARD_KEY", Path.Join(AppContext.BaseDirectory, "shard.key"));
}
