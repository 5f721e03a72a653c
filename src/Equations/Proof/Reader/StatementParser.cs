using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Reader;

/// <summary>Parses one statement, whose arrays are written out, into the declarations.</summary>
internal sealed class StatementParser(Line line, Declarations declarations)
{
    private const string Maps = "a map is not a differential equation";

    private readonly Scanner scanner = new(line);

    /// <summary>The first word in lower case, if it is set off as a keyword; otherwise null. The scanner stops after it.</summary>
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
            Options();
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
        else
        {
            // XPPAUT tells init, par and number by their first letters.
            Assignments(
                keyword[0] == 'i' ? Role.Variable
                : keyword[0] is 'p' or 'n' ? Role.Parameter
                : throw place.Error(
                    $"'{keyword}' starts no known statement; expected an equation such as x'=-x, or par, init, aux, @ or done"
                )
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
        string name = scanner.AtName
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
            scanner.Expect("dt");
            Define(
                Role.Variable,
                place,
                Scanner.IsName(name[1..]) ? name[1..] : throw place.Error($"'{name[1..]}' is not a name")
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
            declarations.InitialValues.Add(new(Role.Variable, name, place) { Value = Parser().Value() });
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
            throw place.Refusal($"{function}(t+1)", Maps);
        }

        scanner.Expect(")");
        return arguments;
    }

    private void Define(Role role, Place place, string name, List<string>? arguments = null)
    {
        scanner.Expect("=");
        declarations.Add(new(role, name, place) { Formula = Parser().ToEnd(), Arguments = arguments ?? [] });
    }

    private void Assignments(Role role)
    {
        for (SkipSeparators(); !scanner.AtEnd; SkipSeparators())
        {
            Place place = scanner.Place;
            Declaration declaration = new(role, scanner.Name(), place)
            {
                Value = scanner.Take("=")
                    ? Parser().Value()
                    : new(place, [new(TermKind.Number, place) { Number = 0 }], null),
            };
            if (!scanner.AtEnd && scanner.Next is not (',' or ';') && !(scanner.FollowsSpace && scanner.AtName))
            {
                throw scanner.Expected("name=value pairs with commas between them");
            }

            if (role == Role.Variable)
            {
                declarations.InitialValues.Add(declaration);
            }
            else
            {
                declarations.Add(declaration);
            }
        }
    }

    private void Options()
    {
        for (SkipSeparators(); !scanner.AtEnd; SkipSeparators())
        {
            Place place = scanner.Place;
            string key = scanner.TakeWhile(character => character is not ('=' or ',' or ';' or ' ')).ToLowerInvariant();
            if (key is "total" or "t0")
            {
                scanner.Expect("=");
                Rational time = Time(key);
                declarations.Duration = key == "total" ? time : declarations.Duration;
                declarations.StartTime = key == "t0" ? time : declarations.StartTime;
            }
            else if (scanner.Take("="))
            {
                string value = scanner.TakeWhile(character => character is not (',' or ';' or ' '));
                if (key.StartsWith("meth", StringComparison.Ordinal) && value is ['d' or 'D', ..])
                {
                    throw place.Refusal($"{key}={value}", Maps);
                }
            }
        }
    }

    private Rational Time(string key)
    {
        Rational time = Binder.ExactValue(Parser().Formula(), $"'{key}' must be a decimal or a fraction");
        bool decimalComma = scanner.Take(",") && scanner.AtNumber;
        return
            !decimalComma
            && (
                scanner.AtEnd
                || scanner.Next is ',' or ';'
                || (scanner.AtName && line.Text[scanner.Position - 1] is ' ' or ',')
            )
            ? time
            : throw scanner.Expected("name=value pairs with commas between them");
    }

    private FormulaParser Parser() => new(scanner, declarations.Warnings);

    private void SkipSeparators() => scanner.TakeWhile(character => character is ',' or ';' or ' ');
}
