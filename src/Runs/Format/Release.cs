using System.Reflection;

namespace Certode.Runs.Format;

/// <summary>Names this build in the files that it writes.</summary>
internal static class Release
{
    /// <summary>The version, and the commit where the build knew it.</summary>
    public static string Current { get; } =
        typeof(Release).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
