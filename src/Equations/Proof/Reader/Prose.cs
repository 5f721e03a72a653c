namespace Certode.Equations.Proof.Reader;

/// <summary>Tells lines of prose, which XPPAUT passes over, from statements and from mistyped equations.</summary>
internal static class Prose
{
    private const string Operators = "+-*/^";

    // With fewer words before '=', a line is more likely a statement with a mistyped keyword.
    private const int MinWordsBeforeEquals = 3;

    /// <summary>Whether a line has the form of no statement. The keyword is in lower case, or empty.</summary>
    public static bool MayBe(string text, string keyword)
    {
        int firstBreak = text.AsSpan().IndexOfAny(" =/'(");
        bool startsWithWord =
            firstBreak < 0
            || (text[firstBreak] == ' ' && text.AsSpan(firstBreak).TrimStart() is not ['\'' or '/' or '=', ..]);
        if (
            !startsWithWord
            || text[0] is '@' or '%'
            || Vocabulary.DeclaresNames(keyword)
            || Vocabulary.Abbreviates(keyword, "global", 1)
        )
        {
            return false;
        }

        int equals = text.IndexOf('=');
        if (equals < 0)
        {
            return true;
        }

        string before = text[..equals];
        return keyword is not ("" or ['i' or 'p' or 'n', ..])
            && !Vocabulary.Abbreviates(keyword, "aux", 2)
            && before.AsSpan().IndexOfAny("([") < 0
            && before.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length >= MinWordsBeforeEquals;
    }

    /// <summary>Warns of a line that <see cref="MayBe"/> prose, once all names are declared.</summary>
    /// <exception cref="ProblemException">
    /// It looks like an equation without its '=', or the rest of the line above.
    /// </exception>
    public static void PassOver(Line line, Declarations declarations)
    {
        if (LooksLikeFormula(line, declarations))
        {
            throw line.At(0)
                .Error(
                    "this formula belongs to no statement; an equation needs '=', and a line goes on only after '\\'"
                );
        }

        line.At(0)
            .Warn(declarations.Warnings, "this line is no statement and is passed over; a comment starts with '#'");
    }

    public static bool LooksLikeFormula(Line line, Declarations declarations) =>
        !line.Text.Contains('=') && (HasProduct(line.Text) || IsArithmetic(line, declarations));

    private static bool HasProduct(string text)
    {
        for (int at = 1; at < text.Length - 1; at++)
        {
            bool followsOperand = char.IsLetterOrDigit(text[at - 1]) || text[at - 1] is ')' or ']';
            if (
                text[at] is '*' or '^'
                && followsOperand
                && (char.IsLetterOrDigit(text[at + 1]) || text[at + 1] is '(' or '[')
            )
            {
                return true;
            }
        }

        return false;
    }

    // Whether there is an operator, and all words but perhaps the first have a meaning in formulas.
    private static bool IsArithmetic(Line line, Declarations declarations)
    {
        bool hasOperand = false;
        for (Scanner scanner = new(line); !scanner.AtEnd; )
        {
            bool isFirst = scanner.Position == 0;
            if (!scanner.AtName)
            {
                hasOperand |= scanner.AtNumber && Operators.Contains(line.Text[0]);
                scanner.MoveTo(scanner.Position + 1);
                continue;
            }

            string word = scanner.TakeWhile(Scanner.IsNamePart);
            bool isKnown =
                declarations.Find(word) is not null || Vocabulary.IsReserved(word) || Vocabulary.IsFunction(word);
            if (!isKnown && !isFirst)
            {
                return false;
            }

            hasOperand |= isKnown;
        }

        return hasOperand && line.Text.AsSpan().ContainsAny(Operators);
    }
}
