using System.Globalization;

namespace Certode.Equations.Proof.Reader;

/// <summary>
/// Reads XPPAUT's old format, which starts with the number of variables and aux quantities. A statement is known by its
/// first letter. The formulas have no names: they are those of the variables, the fixed and the aux quantities, in
/// turn.
/// </summary>
internal sealed class CountedFormat(Declarations declarations)
{
    private readonly List<Declaration> variables = [];
    private readonly List<Declaration> fixedNames = [];
    private readonly List<string> auxiliaryNames = [];
    private readonly List<(Place Place, List<Term> Terms)> formulas = [];

    /// <summary>The count that the first statement gives, or 0 if the file is in the usual format.</summary>
    public static int Count(Line first)
    {
        string text = first.At(0).Source.Text;
        bool isCount = int.TryParse(
            first.Text.Split(' ')[0],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int count
        );
        if (!isCount || first.At(0).Line != 1 || first.Text.Contains('='))
        {
            return 0;
        }

        // A title can start with a number too.
        string packed = text.Replace(" ", "", StringComparison.Ordinal);
        bool hasEquation =
            packed.Contains("'=", StringComparison.Ordinal)
            || packed.Contains("/dt=", StringComparison.OrdinalIgnoreCase);
        return hasEquation && first.Text.Contains(' ') ? 0 : count;
    }

    public void Read(LineSplitter lines, int count, Place start)
    {
        while (lines.Read() is { } line && line.Text[0] is not ('d' or 'D'))
        {
            Statement(line);
        }

        int expected = count + fixedNames.Count;
        if (count < variables.Count || formulas.Count != expected)
        {
            throw start.Error(
                "a file that starts with a number is in XPPAUT's old format, and that number counts the variables and aux "
                    + $"quantities; with the fixed quantities it calls for {expected} formulas, but there are {formulas.Count}, and {variables.Count} variables"
            );
        }

        List<Declaration> named = [.. variables, .. fixedNames];
        for (int index = 0; index < formulas.Count; index++)
        {
            (Place place, List<Term> terms) = formulas[index];
            (Role role, string name) =
                index < named.Count
                    ? (named[index].Role, named[index].Name)
                    : (Role.Auxiliary, AuxiliaryName(index - named.Count));
            declarations.Add(new(role, name, place) { Formula = terms });
        }

        declarations.InitialValues.AddRange(variables);
    }

    private string AuxiliaryName(int index) => index < auxiliaryNames.Count ? auxiliaryNames[index] : $"aux{index + 1}";

    private void Statement(Line line)
    {
        Scanner scanner = new(line);
        Place place = scanner.Place;
        if (scanner.Take("@"))
        {
            new OptionParser(scanner, declarations).Parse();
            return;
        }

        string keyword = scanner.TakeWhile(character => character is not (' ' or ','));
        ListParser list = new(scanner, declarations);
        switch (char.ToLowerInvariant(line.Text[0]))
        {
            case 'v':
                variables.AddRange(list.Pairs(Role.Variable));
                break;
            case 'f':
                fixedNames.AddRange(list.Pairs(Role.Fixed));
                break;
            case 'p' or 'n':
                list.Pairs(Role.Parameter).ForEach(declarations.Add);
                break;
            case 'w':
                list.Noises(place.Refusal(keyword, Vocabulary.Noise));
                break;
            case 'a':
                auxiliaryNames.AddRange(
                    line.Text[scanner.Position..].Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                );
                break;
            case 'u':
                Function(scanner);
                break;
            case 'o':
                formulas.Add((place, new FormulaParser(scanner, declarations.Warnings).ToEnd()));
                break;
            case 'g':
                declarations.Resets.Add(ResetParser.Parse(scanner, place, declarations.Warnings));
                break;
            case 'm' or 'r':
                throw place.Refusal(keyword, Vocabulary.WhyStatementRefused("markov")!);
            case 'k' or 'i':
                throw place.Refusal(keyword, Vocabulary.WhyStatementRefused("volterra")!);
            case 't':
                throw place.Refusal(keyword, Vocabulary.WhyStatementRefused("table")!);
            case 'b' or 'c' or 'h' or 's' or 'x':
                break;
            default:
                place.Warn(
                    declarations.Warnings,
                    "this line is no statement of XPPAUT's old format and is passed over"
                );
                break;
        }
    }

    // As in "user f 2 arg1-arg2".
    private void Function(Scanner scanner)
    {
        Place place = scanner.Place;
        string name = scanner.Name();
        if (
            !int.TryParse(scanner.TakeWhile(char.IsAsciiDigit), CultureInfo.InvariantCulture, out int count)
            || count is < 1 or > Limits.Arguments
        )
        {
            throw place.Error(
                $"'{name}' must be followed by the number of its arguments, from 1 to {Limits.Arguments}"
            );
        }

        List<string> arguments = [];
        while (arguments.Count < count)
        {
            arguments.Add($"arg{arguments.Count + 1}");
        }

        declarations.Add(
            new(Role.Function, name, place)
            {
                Arguments = arguments,
                Formula = new FormulaParser(scanner, declarations.Warnings).ToEnd(),
            }
        );
    }
}
