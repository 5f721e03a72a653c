using Certode.Arbitrary;

namespace Certode.Equations.Proof.Reader;

/// <summary>
/// A position in a statement, and the reading of its names, numbers and symbols. Spaces between them are skipped.
/// </summary>
internal sealed class Scanner
{
    private const int MaxQuoted = 40;

    private readonly Line line;
    private readonly string text;

    public Scanner(Line line, int start = 0)
    {
        (this.line, text) = (line, line.Text);
        MoveTo(start);
    }

    public int Position { get; private set; }

    public Place Place => line.At(Position);

    public bool AtEnd => Position == text.Length;

    /// <summary>The next character; a line feed at the end.</summary>
    public char Next => CharacterAt(Position);

    public bool FollowsSpace => Position > 0 && text[Position - 1] == ' ';

    public bool AtName => IsNameStart(Next);

    public bool AtNumber => char.IsAsciiDigit(Next) || (Next == '.' && char.IsAsciiDigit(CharacterAt(Position + 1)));

    /// <summary>Whether a name such as 5HT comes next, which XPPAUT allows.</summary>
    public bool AtNameWithNumber => char.IsAsciiDigit(Next) && IsNameStart(CharacterAt(AfterNumber(Position)));

    public static bool IsNamePart(char character) =>
        IsNameStart(character) || char.IsAsciiDigit(character) || character == '.';

    public static bool IsSeparator(char character) => character is ',' or ';' or ' ';

    public static bool IsName(string name) =>
        name.Length is > 0 and <= Limits.NameCharacters
        && IsNameStart(name[0])
        && Array.TrueForAll(name.ToCharArray(), IsNamePart);

    public void MoveTo(int position)
    {
        for (Position = position; Next == ' '; )
        {
            Position++;
        }
    }

    public bool At(string symbol) =>
        string.Compare(text, Position, symbol, 0, symbol.Length, StringComparison.OrdinalIgnoreCase) == 0;

    public bool Take(string symbol)
    {
        bool found = At(symbol);
        MoveTo(found ? Position + symbol.Length : Position);
        return found;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw Expected($"'{symbol}'");
        }
    }

    public string Name() => Word(AtName || AtNameWithNumber ? IsNamePart : _ => false);

    /// <summary>A name made of the accepted characters.</summary>
    public string Word(Func<char, bool> accepts)
    {
        int start = Position;
        string word = TakeWhile(accepts);
        return word.Length == 0 ? throw Expected("a name")
            : word.Length <= Limits.NameCharacters ? word
            : throw line.At(start).Error($"the name has more than {Limits.NameCharacters} characters");
    }

    public string TakeWhile(Func<char, bool> accepts)
    {
        int start = Position,
            end = start;
        while (end < text.Length && accepts(text[end]))
        {
            end++;
        }

        MoveTo(end);
        return text[start..end];
    }

    public Rational Number()
    {
        Place place = Place;
        int end = AfterNumber(Position);
        if (end - Position > Limits.NumberCharacters)
        {
            throw place.Error($"the number has more than {Limits.Text(Limits.NumberCharacters)} characters");
        }

        if (
            DecimalNumber.Read(
                text.AsSpan(Position, end - Position),
                Limits.DecimalExponent,
                out DecimalNumber number
            ) is
            { } cause
        )
        {
            throw place.Error($"the number cannot be read: {cause}");
        }

        if ((place.Source.Digits += end - Position + Math.Abs(number.Exponent)) > Limits.NumberDigitsInAll)
        {
            throw place.Error(
                $"the numbers up to here have more than {Limits.Text(Limits.NumberDigitsInAll)} digits when written out"
            );
        }

        MoveTo(end);
        return number.ToRational();
    }

    /// <summary>
    /// The signed number that starts at a position, as C's atof would take it; empty if there is none.
    /// </summary>
    public string LeadingNumber(int start)
    {
        int digits = CharacterAt(start) is '+' or '-' ? start + 1 : start;
        bool isNumber = char.IsAsciiDigit(CharacterAt(CharacterAt(digits) == '.' ? digits + 1 : digits));
        return isNumber ? text[start..AfterNumber(digits)] : "";
    }

    public void SkipSeparators() => TakeWhile(IsSeparator);

    public string Since(int start) => text[start..Position].TrimEnd();

    public ProblemException Expected(string what)
    {
        int end = Position + 1;
        while (IsNamePart(Next) && IsNamePart(CharacterAt(end)) && end - Position < MaxQuoted)
        {
            end++;
        }

        string found =
            AtEnd ? "the end of the line"
            : Next > '~' && !char.IsLetter(Next) ? $"the character U+{(int)Next:X4}"
            : $"'{text[Position..end]}'";
        return Place.Error($"expected {what}, but found {found}");
    }

    private static bool IsNameStart(char character) => char.IsLetter(character) || character == '_';

    private char CharacterAt(int position) => position < text.Length ? text[position] : '\n';

    private int AfterNumber(int position)
    {
        int end = AfterDigits(position);
        end = CharacterAt(end) == '.' ? AfterDigits(end + 1) : end;
        int exponent = CharacterAt(end + 1) is '+' or '-' ? end + 2 : end + 1;
        return CharacterAt(end) is 'e' or 'E' && char.IsAsciiDigit(CharacterAt(exponent)) ? AfterDigits(exponent) : end;
    }

    private int AfterDigits(int position)
    {
        while (char.IsAsciiDigit(CharacterAt(position)))
        {
            position++;
        }

        return position;
    }
}
