using Certode.Arbitrary;

namespace Certode.Equations.Proof.Reader;

/// <summary>Parses what follows the keyword in <c>global 1 v-30 {v=-65; u=u+8}</c>.</summary>
internal static class ResetParser
{
    public static ResetSyntax Parse(Scanner scanner, Place place, List<string> warnings)
    {
        int sign = Sign(scanner);
        bool isBraced = scanner.Take("{");
        List<Term> guard = new FormulaParser(scanner, warnings).Formula();
        if (isBraced)
        {
            scanner.Expect("}");
        }

        scanner.Expect("{");
        List<AssignmentSyntax> assignments = [];
        do
        {
            Place at = scanner.Place;
            string name = scanner.Name();
            scanner.Expect("=");
            assignments.Add(new(at, name, new FormulaParser(scanner, warnings).Formula()));
        } while (scanner.Take(";") && scanner.Next != '}');

        if (!scanner.Take("}"))
        {
            throw scanner.Expected("';' or '}'");
        }

        scanner.Take(";");
        return scanner.AtEnd ? new(place, sign, guard, assignments) : throw scanner.Expected("the end of the line");
    }

    private static int Sign(Scanner scanner)
    {
        Place place = scanner.Place;
        bool isNegative = !scanner.Take("+") && scanner.Take("-");
        Rational? size = scanner.AtNumber ? scanner.Number() : (Rational?)null;
        if (size != Rational.Zero && size != Rational.One)
        {
            throw place.Error("a reset starts with its sign, 1, -1 or 0, as in global 1 v-30 {v=-65}");
        }

        return isNegative ? -size.Value.Sign : size.Value.Sign;
    }
}
