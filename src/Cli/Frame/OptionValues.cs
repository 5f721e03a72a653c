using System.CommandLine;
using System.Globalization;
using Certode.Adjoint.Search.Marching;
using Certode.Arbitrary;

namespace Certode.Cli;

/// <summary>
/// Options are declared as text and read here, so that numbers stay exact and every refusal names its option.
/// </summary>
internal static class OptionValues
{
    public static Option<string> Declare(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    /// <summary>An option that may be repeated, and takes several items with commas between.</summary>
    public static Option<string[]> DeclareList(string name, string placeholder, string description) =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };

    public static IEnumerable<string> Items(this ParseResult parsed, Option<string[]> option) =>
        (parsed.GetResult(option)?.Tokens ?? []).SelectMany(token => SplitList(token.Value));

    /// <summary>The text, or null where the option was not given or the command does not have it.</summary>
    public static string? Text(this ParseResult parsed, Option<string> option) =>
        parsed.GetResult(option) is { Tokens: [.., var token] } ? token.Value : null;

    public static Rational? Number(this ParseResult parsed, Option<string> option) =>
        parsed.Text(option) is { } text ? Number(option, text) : null;

    public static Rational Number(Option option, string text) =>
        Rational.Read(text, out Rational value) is { } cause
            ? throw new UsageException($"{option.Name}: '{text}' is not a number: {cause}")
            : value;

    /// <summary>The text of a time, checked to be a number or a constant formula.</summary>
    public static string? Time(this ParseResult parsed, Option<string> option) =>
        parsed.Text(option) is { } text ? Time(option, text) : null;

    public static string? PositiveTime(this ParseResult parsed, Option<string> option)
    {
        string? text = parsed.Time(option);
        return text is not null && TimeFormulas.FractionOf(text) is { Sign: <= 0 }
            ? throw new UsageException($"{option.Name} must be positive, but it is {text}")
            : text;
    }

    public static string[] Times(this ParseResult parsed, Option<string[]> option) =>
        [.. parsed.Items(option).Select(text => Time(option, text))];

    public static Rational? PositiveNumber(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option) is not { } value ? null
        : value.Sign > 0 ? value
        : throw new UsageException($"{option.Name} must be positive, not {parsed.Text(option)}");

    public static int? WholeNumber(this ParseResult parsed, Option<string> option, int least, int most) =>
        parsed.Text(option) is not { } text ? null
        : int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
        && value >= least
        && value <= most
            ? value
        : throw new UsageException($"{option.Name} takes a whole number from {least} to {most}, not '{text}'");

    /// <summary>One of the words, in any letter case; returned as it stands in the list.</summary>
    public static string? Choice(this ParseResult parsed, Option<string> option, params string[] words) =>
        parsed.Text(option) is not { } text
            ? null
            : Array.Find(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
                ?? throw new UsageException($"{option.Name} takes {string.Join(" or ", words)}, not '{text}'");

    private static string Time(Option option, string text)
    {
        try
        {
            TimeFormulas.FractionOf(text);
            return text;
        }
        catch (ArgumentException)
        {
            throw new UsageException(
                $"{option.Name}: '{text}' is not a number: {Rational.Read(text, out _)}. Nor is it a constant formula such as 2*pi"
            );
        }
    }

    // A comma within brackets belongs to a formula, as in atan2(1,2).
    private static IEnumerable<string> SplitList(string text)
    {
        int depth = 0;
        int start = 0;
        for (int index = 0; index < text.Length; index++)
        {
            depth += text[index] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (text[index] == ',' && depth == 0)
            {
                yield return text[start..index];
                start = index + 1;
            }
        }

        yield return text[start..];
    }
}
