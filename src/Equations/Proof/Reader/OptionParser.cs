using Certode.Arbitrary;

namespace Certode.Equations.Proof.Reader;

/// <summary>Parses what follows <c>@</c>. Only the options that say which problem is meant have an effect.</summary>
internal sealed class OptionParser(Scanner scanner, Declarations declarations)
{
    public void Parse()
    {
        // XPPAUT drops the word that holds the '@'.
        for (bool isDropped = !scanner.FollowsSpace && scanner.Next != ','; !AtEnd(); isDropped = false)
        {
            (int start, Place place) = (scanner.Position, scanner.Place);
            string key = scanner
                .TakeWhile(character => character != '=' && !Scanner.IsSeparator(character))
                .ToLowerInvariant();
            bool hasSpace = scanner.FollowsSpace;
            if (key is not ("total" or "t0") && scanner.Next != '=')
            {
                continue;
            }

            scanner.Expect("=");
            bool isSeenByXppaut = !isDropped && !hasSpace && !scanner.FollowsSpace;
            if (Option(key, place) && !isSeenByXppaut)
            {
                place.Warn(
                    declarations.Differences,
                    $"XPPAUT reads an option only after '@ ' and without spaces, so it passes over '{scanner.Since(start).TrimEnd(',')}'"
                );
            }
        }
    }

    private bool AtEnd()
    {
        scanner.SkipSeparators();
        return scanner.AtEnd;
    }

    // Whether the option has an effect.
    private bool Option(string key, Place place)
    {
        if (key == "total")
        {
            declarations.Duration = Time(key);
            return true;
        }

        if (key == "t0")
        {
            declarations.StartTime = Time(key);
            return true;
        }

        string value = scanner.TakeWhile(character => !Scanner.IsSeparator(character));
        if (key.StartsWith("meth", StringComparison.Ordinal) && value is ['d' or 'D', ..])
        {
            throw place.Refusal($"{key}={value}", Vocabulary.Maps);
        }

        if (key == "dt")
        {
            declarations.IsBackward = value.StartsWith('-');
        }

        return key == "dt" && declarations.IsBackward;
    }

    private Rational Time(string key)
    {
        int start = scanner.Position;
        ValueSyntax value = new FormulaParser(scanner, declarations.Warnings).Value();
        string cause = $"'{key}' must be a decimal or a fraction";
        Rational time = value.Radius is null ? Binder.ExactValue(value.Centre, cause) : throw value.Place.Error(cause);
        string number = scanner.LeadingNumber(start);
        if (scanner.Since(start) != number)
        {
            value.Place.Warn(
                declarations.Differences,
                $"XPPAUT reads this time as {(number == "" ? "0" : number)}, but Certode evaluates the whole formula"
            );
        }

        new ListParser(scanner, declarations).SkipSuffix(start, value.Place);
        bool isSetOff =
            scanner.Take(",") || scanner.AtEnd || scanner.Next == ';' || (scanner.FollowsSpace && scanner.AtName);

        // A number here would be the rest of one with a decimal comma.
        return isSetOff && !scanner.AtNumber ? time : throw scanner.Expected(ListParser.Form);
    }
}
