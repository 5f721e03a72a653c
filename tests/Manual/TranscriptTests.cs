using System.Diagnostics;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;

namespace Certode.Manual.Tests;

/// <summary>
/// Each "console" block is a command and all that it prints. One last line of "…" stands for the rest.
/// </summary>
public class TranscriptTests
{
    private const string Prompt = "$ certode ";
    private const string Rest = "…";

    public static TheoryData<string> Pages => Page.NamesOfThoseWith("console");

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task EachCommandPrintsWhatThePageShows(string name)
    {
        var page = new Page(name);
        DirectoryInfo folder = page.CreateFolder();
        try
        {
            foreach (string shown in page.Blocks("console"))
            {
                string actual = await Repeat(shown.TrimEnd().Split('\n'), folder);
                if (Page.IsUpdating)
                {
                    page.Text = page.Text.Replace(shown, actual, StringComparison.Ordinal);
                    continue;
                }

                Assert.True(
                    Comparable(shown) == Comparable(actual),
                    $"{name} shows\n{shown}\nbut today it is\n{actual}\n{Page.UpdateAdvice}"
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // The pages show a processor with AVX-512. On others the search may choose other steps, which moves the numbers.
    private static string Comparable(string text) =>
        Avx512F.IsSupported ? text : Regex.Replace(text, @"[-+?.\d ]*\d[-+?.\de ]*| +", " ");

    private static async Task<string> Repeat(string[] shown, DirectoryInfo folder)
    {
        Assert.StartsWith(Prompt, shown[0], StringComparison.Ordinal);
        string printed = await Run(shown[0][Prompt.Length..], folder);
        string[] lines = [shown[0], .. printed.ReplaceLineEndings("\n").TrimEnd().Split('\n')];
        string[] kept = shown[^1] == Rest ? [.. lines.Take(shown.Length - 1), Rest] : lines;
        return string.Join('\n', kept) + '\n';
    }

    private static async Task<string> Run(string command, DirectoryInfo folder)
    {
        IEnumerable<string> words = Regex
            .Matches(command, "'[^']*'|\"[^\"]*\"|\\S+")
            .Select(word => Unquoted(word.Value));
        var start = new ProcessStartInfo("dotnet", words.Prepend(Path.Join(AppContext.BaseDirectory, "certode.dll")))
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        string[] streams = await Task.WhenAll(
            process.StandardError.ReadToEndAsync(),
            process.StandardOutput.ReadToEndAsync()
        );
        await process.WaitForExitAsync();
        return string.Concat(streams);
    }

    private static string Unquoted(string word) => word[0] is '\'' or '"' ? word[1..^1] : word;
}
