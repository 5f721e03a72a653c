namespace Certode.Equations.Proof.Reader;

/// <summary>Parses lists such as <c>a=1, b=8/3</c>, and notes where XPPAUT takes less of a value than we do.</summary>
internal sealed class ListParser(Scanner scanner, Declarations declarations)
{
    public const string Form = "name=value pairs with commas between them";

    /// <summary>The names and values up to the end of the statement. A name without a value is 0.</summary>
    public List<Declaration> Pairs(Role role)
    {
        List<Declaration> pairs = [];
        for (scanner.SkipSeparators(); !scanner.AtEnd; scanner.SkipSeparators())
        {
            Place place = scanner.Place;
            if (SkipsStrayWord(role))
            {
                continue;
            }

            string name = scanner.Name();
            ValueSyntax value = scanner.Take("=")
                ? Value()
                : new(place, [new(TermKind.Number, place) { Number = 0 }], null);
            pairs.Add(new(role, name, place) { Value = value });
            if (
                !scanner.AtEnd
                && scanner.Next is not (',' or ';')
                && (!scanner.FollowsSpace || scanner.AtNumber && !scanner.AtNameWithNumber)
            )
            {
                throw scanner.Expected(Form);
            }
        }

        return pairs;
    }

    /// <summary>Declares the names of a <c>wiener</c> statement. XPPAUT keeps them among the parameters.</summary>
    public void Noises(ProblemException refusal)
    {
        foreach (Declaration noise in Pairs(Role.Parameter))
        {
            declarations.Add(
                new(Role.Derived, noise.Name, noise.Place)
                {
                    Formula = [new(TermKind.Refused, noise.Place) { Refusal = refusal }],
                }
            );
        }
    }

    /// <summary>
    /// What follows <c>x(0)=</c>. XPPAUT evaluates a formula there only for an array, and stops at a plus sign.
    /// </summary>
    public ValueSyntax InitialCondition(bool isArray)
    {
        bool hasPlus = scanner.Next == '+';
        ValueSyntax value = Value();
        scanner.SkipSeparators();
        if (isArray)
        {
            return value with { XppautValue = null };
        }

        return hasPlus ? value with { XppautValue = "0" } : value;
    }

    /// <summary>
    /// Passes over what clings to a number, as in <c>1uF</c> or <c>1e-0.6</c>, if the value is that number alone.
    /// </summary>
    public void SkipSuffix(int start, Place place)
    {
        string number = scanner.LeadingNumber(start);
        if (
            scanner.AtEnd
            || scanner.FollowsSpace
            || Scanner.IsSeparator(scanner.Next)
            || scanner.Since(start) != number
        )
        {
            return;
        }

        scanner.TakeWhile(character => !Scanner.IsSeparator(character) && character != '=');
        if (scanner.Next == '=')
        {
            throw scanner.Expected(Form);
        }

        place.Warn(declarations.Warnings, $"'{scanner.Since(start)}' is read as {number}, as in XPPAUT");
    }

    private ValueSyntax Value()
    {
        int start = scanner.Position;
        ValueSyntax value = new FormulaParser(scanner, declarations.Warnings).Value();
        string number = scanner.LeadingNumber(start);
        bool isPlain = scanner.Since(start)[number.Length..].TrimStart() is "" or ['±', ..] or ['+', '/', '-', ..];
        SkipSuffix(start, value.Place);
        return isPlain ? value : value with { XppautValue = number == "" ? "0" : number };
    }

    // XPPAUT makes a parameter of any word, such as (mV) or v(0)=-70, and no formula ever uses it.
    private bool SkipsStrayWord(Role role)
    {
        (int start, Place place) = (scanner.Position, scanner.Place);
        bool startsWithNumber = scanner.AtNumber || scanner.LeadingNumber(start) != "";
        string word = scanner.TakeWhile(character => !Scanner.IsSeparator(character) && character != '=');
        bool isInitialValue = word.EndsWith("(0)", StringComparison.Ordinal) && scanner.Next == '=';
        bool isStray = word != "" && !startsWithNumber && scanner.Next != '=' && !Scanner.IsName(word);
        if (role != Role.Parameter || !(isInitialValue || isStray))
        {
            scanner.MoveTo(start);
            return false;
        }

        if (scanner.Take("="))
        {
            Value();
        }

        string remedy = isInitialValue ? "; an initial value needs a line of its own, or 'init'" : "";
        place.Warn(declarations.Warnings, $"'{scanner.Since(start)}' has no effect, as in XPPAUT{remedy}");
        return true;
    }
}
