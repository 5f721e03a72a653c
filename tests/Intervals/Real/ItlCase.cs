using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Certode.Arbitrary;

namespace Certode.Intervals.Tests;

/// <summary>
/// One line of an ITL file, the format of the IEEE 1788 test vectors: <c>operation arguments = results;</c>.
/// </summary>
internal sealed partial record ItlCase(string Text, string Operation, string[] Arguments, string[] Results)
{
    public static string Folder =>
        Environment.GetEnvironmentVariable("CERTODE_IEEE1788") is { Length: > 0 } folder
            ? folder
            : Path.GetFullPath(Path.Combine(Repository(), "..", "shared", "reference", "ieee1788"));

    /// <summary>Every case on bare intervals.</summary>
    public static IEnumerable<ItlCase> ReadAll() =>
        from file in Directory.GetFiles(Folder, "*.itl")
        from Match block in Block().Matches(Comment().Replace(File.ReadAllText(file), ""))
        where !block.Groups["name"].Value.EndsWith("_dec_test", StringComparison.Ordinal)
        from line in block
            .Groups["body"]
            .Value.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        let sides = line.Split('=')
            .Select(side => Token().Matches(side).Select(match => match.Value).ToArray())
            .ToArray()
        select new ItlCase(line, sides[0][0], sides[0][1..], sides[1]);

    public static Interval ToInterval(string token) =>
        token[1..^1].Split(',', StringSplitOptions.TrimEntries) switch
        {
            ["empty"] => Interval.Empty,
            ["entire"] => Interval.Entire,
            [string lower, string upper] => new Interval(ToNumber(lower), ToNumber(upper)),
            _ => throw new FormatException(token),
        };

    /// <summary>A decimal stands for the nearest double, as in the C++ tests from which the vectors come.</summary>
    public static double ToNumber(string token)
    {
        Match hex = Hexadecimal().Match(token);
        if (!hex.Success)
        {
            return double.Parse(token, CultureInfo.InvariantCulture);
        }

        string fraction = hex.Groups["fraction"].Value;
        BigInteger digits = BigInteger.Parse(
            "0" + hex.Groups["whole"].Value + fraction,
            NumberStyles.HexNumber,
            CultureInfo.InvariantCulture
        );
        double size = new BigFloat(
            digits,
            int.Parse(hex.Groups["twos"].Value, CultureInfo.InvariantCulture) - 4 * fraction.Length
        ).ToDouble();
        return token[0] == '-' ? -size : size;
    }

    private static string Repository([CallerFilePath] string source = "")
    {
        DirectoryInfo folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "Research.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? Path.Combine(source, "..", "..", "..", "..");
    }

    [GeneratedRegex(@"//[^\n]*|/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"testcase\s+(?<name>\S+)\s*\{(?<body>[^}]*)\}")]
    private static partial Regex Block();

    [GeneratedRegex(@"\[[^\]]*\]\S*|\S+")]
    private static partial Regex Token();

    [GeneratedRegex(
        @"^[-+]?0x(?<whole>[0-9a-f]*)\.?(?<fraction>[0-9a-f]*)p(?<twos>[-+]?\d+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Hexadecimal();
}
