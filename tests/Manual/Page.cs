using System.Text.RegularExpressions;

// Snippets use the console and the current folder, and an update rewrites pages that other tests read.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Certode.Manual.Tests;

/// <summary>A Markdown page of the manual, named by its path from the root.</summary>
internal sealed class Page(string name)
{
    public const string UpdateAdvice = "If the change is meant, run: CERTODE_UPDATE_DOCS=1 dotnet test tests/Manual";

    /// <summary>Whether the tests are to rewrite the figures and the sample output that they check.</summary>
    public static bool IsUpdating => Environment.GetEnvironmentVariable("CERTODE_UPDATE_DOCS") == "1";

    public static IEnumerable<Page> All =>
        Directory
            .EnumerateFiles(Path.Join(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(Repository.Relative)
            .Concat(["README.md", "src/README.md"])
            .Select(path => new Page(path));

    public string Name => name;

    public string Text
    {
        get => File.ReadAllText(Path.Join(Repository.Root, name)).ReplaceLineEndings("\n");
        set => File.WriteAllText(Path.Join(Repository.Root, name), value);
    }

    public static TheoryData<string> NamesOfThoseWith(string language) =>
        [.. All.Where(page => page.Blocks(language).Length > 0).Select(page => page.Name)];

    /// <summary>The text of each fenced block in a language.</summary>
    public string[] Blocks(string language) =>
        [
            .. Regex
                .Matches(Text, $"^```{language}\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)
                .Select(block => block.Groups[1].Value),
        ];

    /// <summary>
    /// A new folder with the model files that the page lists: the blocks that start with "# name.ode".
    /// </summary>
    public DirectoryInfo CreateFolder()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("certode-");
        foreach (string block in Blocks("text"))
        {
            if (Regex.Match(block, @"^# ([\w-]+\.ode)\b") is { Success: true } heading)
            {
                File.WriteAllText(Path.Join(folder.FullName, heading.Groups[1].Value), block);
            }
        }

        return folder;
    }
}
