using Certode.Arbitrary;

namespace Certode.Equations.Proof.Reader;

/// <summary>A position in a statement, and the reading of its names, numbers and symbols. Spaces between them are skipped.</summary>
internal sealed class Scanner
{
    private const int MaxQuoted = 40;

    private readonly Line line;
    private readonly string text;

    public Scanner(Line line)
    {
        (this.line, text) = (line, line.Text);
        MoveTo(0);
    }

    public int Position { get; private set; }

    public Place Place => line.At(Position);

    public bool AtEnd => Position == text.Length;

    /// <summary>The next character; a line feed at the end.</summary>
    public char Next => CharacterAt(Position);

    public bool FollowsSpace => Position > 0 && text[Position - 1] == ' ';

    public bool AtName => IsNameStart(Next);

    public bool AtNumber => char.IsAsciiDigit(Next) || (Next == '.' && char.IsAsciiDigit(CharacterAt(Position + 1)));

    public static bool IsNamePart(char character) =>
        IsNameStart(character) || char.IsAsciiDigit(character) || character == '.';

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

    public string Name() => Word(AtName ? IsNamePart : _ => false);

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
        int end = AfterDigits(Position);
        end = CharacterAt(end) == '.' ? AfterDigits(end + 1) : end;
        int exponent = CharacterAt(end + 1) is '+' or '-' ? end + 2 : end + 1;
        end = CharacterAt(end) is 'e' or 'E' && char.IsAsciiDigit(CharacterAt(exponent)) ? AfterDigits(exponent) : end;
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

    private int AfterDigits(int position)
    {
        while (char.IsAsciiDigit(CharacterAt(position)))
        {
            position++;
        }

        return position;
    }
}
