using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Certode.Manual.Tests;

/// <summary>
/// Each "console" block is a command and all that it prints. One last line of "…" stands for the rest.
/// </summary>
public class TranscriptTests
{
    private const string Prompt = "$ certode ";
    private const string Rest = "…";
    private const string LongNumber = @"(-?\d+\.\d{11,})(?![\de])";
    private const string Interval = @"\[([-\d.e]+), ([-\d.e]+)\]";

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
                    Agree(shown, actual),
                    $"{name} shows\n{shown}\nbut today it is\n{actual}\n{Page.UpdateAdvice}"
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // Another processor may choose other steps. That moves the radii, the last digits, and where a run gives up.
    private static bool Agree(string shown, string actual) =>
        Words(shown) == Words(actual)
        && (
            shown.Contains("only in part", StringComparison.Ordinal)
            || (
                AllAgree(LongNumber, shown, actual, (left, right) =>
                    Math.Abs(left[0] - right[0]) <= 1e-8 * Math.Abs(left[0])
                )
                && AllAgree(Interval, shown, actual, (left, right) =>
                    Math.Abs(left[0] - right[0]) + Math.Abs(left[1] - right[1]) <= (left[1] - left[0]) / 20
                )
            )
        );

    private static string Words(string text) =>
        Regex.Replace(Regex.Replace(text, "It took .*", ""), @"[-+?.\d ]*\d[-+?.\de ]*| +", " ");

    private static bool AllAgree(string pattern, string shown, string actual, Func<double[], double[], bool> agree)
    {
        List<double[]> Read(string text) =>
            [
                .. Regex
                    .Matches(text, pattern)
                    .Select(match =>
                        match
                            .Groups.Values.Skip(1)
                            .Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture))
                            .ToArray()
                    ),
            ];
        return Read(shown).Count == Read(actual).Count && Read(shown).Zip(Read(actual), agree).All(holds => holds);
    }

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
