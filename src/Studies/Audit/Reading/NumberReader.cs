using System.Text.RegularExpressions;
using Certode.Arbitrary;

namespace Certode.Studies;

/// <summary>
/// Reads the numbers of one table exactly. Its cells together show whether 1,234 is above or below two.
/// </summary>
internal sealed partial class NumberReader(Separator separator)
{
    private bool hasDecimalPoint,
        hasDecimalComma,
        hasDoubtfulComma,
        hasGroups;

    private enum Marks
    {
        None,
        Point,
        Comma,

        /// <summary>One mark before exactly three digits, as in 1.234, which may also group thousands.</summary>
        DoubtfulPoint,
        DoubtfulComma,
    }

    /// <summary>Whether a cell is meant as a number, valid or not.</summary>
    public static bool LooksNumeric(string text) => Numeric().IsMatch(text) || NotFinite().IsMatch(text);

    /// <summary>Whether a cell is what some program prints in place of a number that it does not have.</summary>
    public static bool IsFailure(string text) => NotFinite().IsMatch(text) || Missing().IsMatch(text);

    /// <summary>Takes note of how a cell writes its decimal mark. Every cell is seen before any is read.</summary>
    public void See(string text)
    {
        Marks marks = Classify(text);
        hasDecimalPoint |= marks == Marks.Point;
        hasDecimalComma |= marks == Marks.Comma;
        hasDoubtfulComma |= marks == Marks.DoubtfulComma;
        hasGroups |= text.AsSpan().IndexOfAny('.', ',') != text.AsSpan().LastIndexOfAny('.', ',');
    }

    /// <summary>Returns null, or a clause on why the cell cannot be read.</summary>
    public string? Read(string text, out Rational value)
    {
        value = default;
        Marks marks = Classify(text);
        if (marks is Marks.DoubtfulComma or Marks.DoubtfulPoint && hasGroups && hasDecimalPoint != hasDecimalComma)
        {
            // Another cell, such as 1,234.5, has shown what each mark does.
            marks = hasDecimalPoint ? Marks.Point : Marks.Comma;
        }

        bool commasAreDecimal = !hasDecimalPoint && (hasDecimalComma || separator.Mark == ';');
        if (
            marks == Marks.DoubtfulComma
                ? !commasAreDecimal
                : marks == Marks.DoubtfulPoint && !hasDecimalPoint && (hasDecimalComma || hasDoubtfulComma)
        )
        {
            return $"in '{text}' the {(marks == Marks.DoubtfulComma ? "comma" : "point")} may be a decimal mark or may group thousands; write all numbers with a decimal point and no grouping";
        }

        if (
            marks is Marks.None or Marks.Point or Marks.DoubtfulPoint
            && !text.Contains(',')
            && Rational.Read(text, out value) is null
            && !text.Contains('/')
        )
        {
            return null;
        }

        string shown = text.Length > 40 ? text[..40] + "..." : text;
        return text.Length == 0 ? "the cell is empty"
            : IsFailure(text)
                ? $"'{shown}' is not a {(NotFinite().IsMatch(text) ? "finite " : "")}number; remove the rows from where the solver failed"
            : !Numeric().IsMatch(text) ? $"'{shown}' is not a number"
            : Rational.Read(Plain(text, marks is Marks.Comma or Marks.DoubtfulComma ? ',' : '.'), out value)
                is { } cause
                ? $"'{shown}' is not a number: {cause}"
            : null;
    }

    private static Marks Classify(string text)
    {
        int last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return Marks.None;
        }

        bool isComma = text[last] == ',';
        if (text.IndexOf(text[last]) < last)
        {
            // A mark that stands twice groups thousands, so the other is the decimal one.
            return isComma ? Marks.Point : Marks.Comma;
        }

        ReadOnlySpan<char> whole = text.AsSpan(0, last).TrimStart("+-\u2212"),
            fraction = text.AsSpan(last + 1);
        bool isDoubtful =
            whole is [>= '1' and <= '9', ..]
            && whole.Length <= 3
            && fraction.Length == 3
            && !fraction.ContainsAnyExceptInRange('0', '9');
        return isComma ? (isDoubtful ? Marks.DoubtfulComma : Marks.Comma)
            : isDoubtful ? Marks.DoubtfulPoint
            : Marks.Point;
    }

    private static string Plain(string text, char decimalMark)
    {
        string plain = string.Concat(
            text.Where(letter =>
                letter == decimalMark || !(letter is '.' or ',' or '\'' or '\u2019' || char.IsWhiteSpace(letter))
            )
        );
        return BareExponent()
            .Replace(
                plain
                    .Replace(',', '.')
                    .Replace('\u2212', '-')
                    .Replace('\u2013', '-')
                    .Replace("*^", "e", StringComparison.Ordinal)
                    .Replace('f', 'e'),
                "e$0"
            );
    }

    // Digits, perhaps in groups of three; an exponent as C, Fortran, Julia or Mathematica write it.
    [GeneratedRegex(
        @"^[-+\u2212\u2013]?(?:(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+|[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+(?:\.[0-9]*)?|(?:\.[0-9]{3})+(?:,[0-9]*)?|(?:['\u2019\u00A0\u202F\u2009][0-9]{3})+(?:[.,][0-9]*)?))(?:(?:[eEdDf]|\*\^)[-+\u2212]?[0-9]+)?|[0-9]*\.[0-9]+[-+][0-9]{3})$"
    )]
    private static partial Regex Numeric();

    // As C, old Visual C, AIX, Julia, Mathematica, spreadsheets and Fortran write them.
    [GeneratedRegex(
        @"^[-+\u2212]?(?:[qs]?nan(?:[qs]|16|32|\(.*\))?|inf(?:16|32|inity)?|\u221E|1[.,]#[a-z]*0*(?:e[-+][0-9]+)?"
            + @"|indeterminate|complexinfinity|overflow(?:\[\])?|#num!|#div/0!|\*{3,})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotFinite();

    // These may also be names, such as Na for sodium, so they do not make a line look like numbers.
    [GeneratedRegex(
        "^(?:<?na>?|#?n/a|null|none|nil|nothing|missing|undefined|err:[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Missing();

    // Fortran drops the letter from an exponent of three digits.
    [GeneratedRegex("(?<=[0-9])[-+][0-9]{3}$")]
    private static partial Regex BareExponent();
}
