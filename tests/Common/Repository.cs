using System.Runtime.CompilerServices;

namespace Certode.Tests;

/// <summary>The source tree. Paths are relative to its root, with forward slashes.</summary>
internal static class Repository
{
    public static string Root { get; } = Path.GetFullPath(Path.Join(ThisFile(), "..", "..", ".."));

    public static string Relative(string path) => Path.GetRelativePath(Root, path).Replace('\\', '/');

    public static bool IsHandWritten(string file) => !file.Split('/').Intersect(["artifacts", "obj"]).Any();

    /// <summary>The outermost trusted folder that holds a file, or null if the file is not trusted.</summary>
    public static string TrustedFolderOf(string file)
    {
        string[] parts = file.Split('/');
        if (parts is ["src", "Arbitrary" or "Intervals", ..])
        {
            return $"src/{parts[1]}";
        }

        int proof = Array.IndexOf(parts, "Proof");
        return proof < 0 ? null : string.Join('/', parts[..(proof + 1)]);
    }

    public static bool IsTrusted(string file) => TrustedFolderOf(file) is not null;

    public static IEnumerable<string> ProductFiles() =>
        Directory
            .EnumerateFiles(Path.Join(Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Select(Relative)
            .Where(IsHandWritten);

    /// <summary>The built assembly of each project under src.</summary>
    public static IEnumerable<string> ProductAssemblies() =>
        from folder in Directory.EnumerateDirectories(Path.Join(Root, "src"))
        from project in Directory.EnumerateFiles(folder, "*.csproj")
        let name = Path.GetFileNameWithoutExtension(project)
        select Path.Join(AppContext.BaseDirectory, name == "Certode.Cli" ? "certode.dll" : $"{name}.dll");

    private static string ThisFile([CallerFilePath] string path = "") => path;
}
