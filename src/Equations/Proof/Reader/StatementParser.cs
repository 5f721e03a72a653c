namespace Certode.Equations.Proof.Reader;

/// <summary>Parses one statement, whose arrays are written out, into the declarations.</summary>
/// <param name="line">The statement.</param>
/// <param name="declarations">Receives what it declares.</param>
/// <param name="isArrayStart">Whether it was written as in <c>x[1..9](0)=formula</c>.</param>
internal sealed class StatementParser(Line line, Declarations declarations, bool isArrayStart = false)
{
    private readonly Scanner scanner = new(line);

    /// <summary>
    /// The first word in lower case, if it is set off as a keyword; otherwise null. The scanner stops after it.
    /// </summary>
    public static string? Keyword(Scanner scanner)
    {
        int start = scanner.Position;
        string word = scanner.TakeWhile(char.IsAsciiLetter);
        if (
            word.Length is > 0 and <= Limits.NameCharacters
            && (
                scanner.AtEnd
                || (scanner.FollowsSpace && scanner.Next is not ('=' or '\'' or '/') && !OpensDefinition(scanner))
            )
        )
        {
            return word.ToLowerInvariant();
        }

        scanner.MoveTo(start);
        return null;
    }

    public void Parse()
    {
        Place place = scanner.Place;
        if (scanner.Take("@"))
        {
            new OptionParser(scanner, declarations).Parse();
        }
        else if (scanner.Take("!"))
        {
            Define(Role.Derived, scanner.Place, scanner.Name());
        }
        else if (Keyword(scanner) is not { } keyword)
        {
            Definition(place);
        }
        else if (Vocabulary.Abbreviates(keyword, "global", 1))
        {
            declarations.Resets.Add(ResetParser.Parse(scanner, place, declarations.Warnings));
        }
        else if (Vocabulary.Abbreviates(keyword, "aux", 1))
        {
            // XPPAUT takes any label here, such as P.E. or Glucose(mM).
            Define(Role.Auxiliary, place, scanner.Word(character => character is not ('=' or ' ')));
        }
        else if (Vocabulary.IsWiener(keyword))
        {
            new ListParser(scanner, declarations).Noises(place.Refusal(keyword, Vocabulary.Noise));
        }
        else if (keyword[0] == 'i')
        {
            // XPPAUT tells init, par and number by their first letters.
            declarations.InitialValues.AddRange(new ListParser(scanner, declarations).Pairs(Role.Variable));
        }
        else if (keyword[0] is 'p' or 'n')
        {
            new ListParser(scanner, declarations).Pairs(Role.Parameter).ForEach(declarations.Add);
        }
        else
        {
            throw place.Error(
                $"'{keyword}' starts no known statement; expected an equation such as x'=-x, or par, init, aux, @ or done"
            );
        }
    }

    // Tells "f (x) = ..." from "bdry (x-1)*y".
    private static bool OpensDefinition(Scanner scanner)
    {
        int start = scanner.Position;
        bool opens =
            scanner.Take("(")
            && scanner.TakeWhile(character => character != ')').Length > 0
            && scanner.Take(")")
            && scanner.Next == '=';
        scanner.MoveTo(start);
        return opens;
    }

    private void Definition(Place place)
    {
        if (scanner.Take("0") && scanner.Next == '=')
        {
            throw place.Refusal("0=", "differential-algebraic equations are not supported");
        }

        scanner.MoveTo(0);
        string name =
            scanner.AtName || scanner.AtNameWithNumber
                ? scanner.Name()
                : throw scanner.Expected("an equation such as x'=-x, or par, init, aux, @ or done");
        if (scanner.Take("'"))
        {
            Define(
                Role.Variable,
                place,
                scanner.Next != '\''
                    ? name
                    : throw place.Error($"write a second derivative as two equations, such as {name}'=v and v'=...")
            );
        }
        else if (name is ['d' or 'D', _, ..] && scanner.Take("/"))
        {
            Denominator();
            Define(
                Role.Variable,
                place,
                Scanner.IsName(name[1..]) || new Scanner(line, 1).AtNameWithNumber
                    ? name[1..]
                    : throw place.Error($"'{name[1..]}' is not a name")
            );
        }
        else if (!scanner.Take("("))
        {
            Define(Role.Fixed, place, name);
        }
        else if (scanner.Take("0"))
        {
            scanner.Expect(")");
            scanner.Expect("=");
            ValueSyntax value = new ListParser(scanner, declarations).InitialCondition(isArrayStart);
            (isArrayStart ? declarations.ArrayInitialValues : declarations.InitialValues).Add(
                new(Role.Variable, name, place) { Value = value }
            );
            if (!scanner.AtEnd)
            {
                throw scanner.Expected("an operator or the end of the line");
            }
        }
        else
        {
            Define(Role.Function, place, name, Arguments(name, place));
        }
    }

    private void Denominator()
    {
        Place place = scanner.Place;
        string written = scanner.At("d") ? scanner.Name() : throw scanner.Expected("'dt'");
        if (!written.Equals("dt", StringComparison.OrdinalIgnoreCase))
        {
            place.Warn(declarations.Warnings, $"'{written}' is read as 'dt', as in XPPAUT");
        }
    }

    private List<string> Arguments(string function, Place place)
    {
        List<string> arguments = [];
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        do
        {
            Place at = scanner.Place;
            string name = scanner.Name();
            arguments.Add(
                !seen.Add(name) ? throw at.Error($"'{function}' has two arguments named '{name}'")
                : seen.Count > Limits.Arguments
                    ? throw at.Error($"'{function}' has more than {Limits.Arguments} arguments")
                : name
            );
        } while (scanner.Take(","));

        if (arguments is ["t" or "T"] && scanner.Next == '+')
        {
            throw place.Refusal($"{function}(t+1)", Vocabulary.Maps);
        }

        scanner.Expect(")");
        return arguments;
    }

    private void Define(Role role, Place place, string name, List<string>? arguments = null)
    {
        scanner.Expect("=");
        declarations.Add(new(role, name, place) { Formula = Parser().ToEnd(), Arguments = arguments ?? [] });
    }

    private FormulaParser Parser() => new(scanner, declarations.Warnings);
}
