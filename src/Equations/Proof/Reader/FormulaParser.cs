namespace Certode.Equations.Proof.Reader;

/// <summary>
/// Parses formulas with XPPAUT's precedence. From tightest to loosest: powers and comparisons, a sign and <c>not</c>,
/// products and <c>&amp;</c>, sums and <c>|</c>. Each level groups from the left.
/// </summary>
internal sealed class FormulaParser(Scanner scanner, List<string>? warnings = null)
{
    private const string PlusMinus = "+/-";

    private static readonly string[] Comparisons = ["<=", ">=", "==", "!=", "<", ">"];

    private List<Term> terms = [];
    private int depth;
    private bool isValue;
    private bool isSideOfCondition;

    // The last comparison, unless brackets have closed round it.
    private Term? bareComparison;

    /// <summary>Reads as far as a formula goes.</summary>
    public List<Term> Formula()
    {
        List<Term> outer = terms,
            own = terms = [];
        Sum();
        terms = outer;
        return own;
    }

    /// <summary>Reads a formula that takes the rest of the statement.</summary>
    public List<Term> ToEnd()
    {
        List<Term> formula = Formula();
        if (AtPlusMinus())
        {
            throw scanner.Place.Error("only a parameter or an initial value can be uncertain");
        }

        return scanner.AtEnd ? formula : throw scanner.Expected("an operator or the end of the line");
    }

    /// <summary>Reads a formula and the radius that may follow it.</summary>
    public ValueSyntax Value()
    {
        isValue = true;
        return new(scanner.Place, Formula(), scanner.Take(PlusMinus) || scanner.Take("±") ? Formula() : null);
    }

    /// <summary>Reads a formula up to a comparison or a logical operator outside brackets.</summary>
    public List<Term> SideOfCondition()
    {
        isSideOfCondition = true;
        return Formula();
    }

    /// <summary>The comparison that comes next, or null.</summary>
    public string? NextComparison() =>
        scanner.Next is '<' or '>' or '=' or '!' ? Array.Find(Comparisons, scanner.At) : null;

    private bool TakesLogic() => !isSideOfCondition || depth > 1;

    private bool AtPlusMinus() => scanner.At(PlusMinus) || scanner.Next == '±';

    private void Sum()
    {
        if (++depth > Limits.Nesting)
        {
            throw scanner.Place.Error($"brackets are nested more than {Limits.Nesting} deep");
        }

        Product();
        while ((scanner.Next is '+' or '-' && !AtPlusMinus()) || (scanner.Next == '|' && TakesLogic()))
        {
            // Read as a sum, 1+-0.1 would be certified for 0.9 alone.
            if (isValue && depth == 1 && scanner.At("+-"))
            {
                throw scanner.Place.Error("write '+/-' for an uncertainty, or '-' for a difference");
            }

            Term operation =
                scanner.Next == '|'
                    ? Logical("|")
                    : Operator(scanner.Next == '+' ? TermKind.Add : TermKind.Subtract, 1);
            Product();
            Add(operation);
        }

        bareComparison = null;
        depth--;
    }

    private void Product()
    {
        Negation();
        while (scanner.Next is '*' or '/' || (scanner.Next == '&' && TakesLogic()))
        {
            Term operation =
                scanner.Next == '&'
                    ? Logical("&")
                    : Operator(scanner.Next == '*' ? TermKind.Multiply : TermKind.Divide, 1);
            Negation();
            Add(operation);
        }
    }

    private void Negation()
    {
        Stack<Term> prefixes = new();
        while ((Sign() ?? Not()) is { } prefix)
        {
            prefixes.Push(prefix);
        }

        Power();
        while (prefixes.TryPop(out Term? prefix))
        {
            Add(prefix);
        }
    }

    private void Power()
    {
        Operand();
        while (PowerOrComparison() is { } operation)
        {
            Term? sign = Sign();
            Operand();
            if (sign is not null)
            {
                terms.Add(sign);
            }

            Add(operation);
            bareComparison = operation.Kind == TermKind.Call ? operation : null;
        }
    }

    private Term? PowerOrComparison()
    {
        if (scanner.Next == '^' || scanner.At("**"))
        {
            return Operator(TermKind.Power, scanner.Next == '^' ? 1 : 2);
        }

        return TakesLogic() && NextComparison() is { } comparison ? Logical(comparison) : null;
    }

    // Without an operand after it, "not" is an ordinary name.
    private Term? Not()
    {
        if (!scanner.At("not"))
        {
            return null;
        }

        (int start, Place place) = (scanner.Position, scanner.Place);
        if (scanner.Name().Length == "not".Length && (scanner.Next == '(' || scanner.AtName || scanner.AtNumber))
        {
            return new(TermKind.Call, place, "not") { Count = 1 };
        }

        scanner.MoveTo(start);
        return null;
    }

    private Term? Sign()
    {
        Term? sign = null;
        while (scanner.Next is '+' or '-')
        {
            sign =
                scanner.Next == '+' ? sign
                : sign is null ? new(TermKind.Negate, scanner.Place)
                : null;
            scanner.MoveTo(scanner.Position + 1);
        }

        return sign;
    }

    private void Add(Term operation)
    {
        WarnOfBareComparison(operation);
        terms.Add(operation);
    }

    private void WarnOfBareComparison(Term operation)
    {
        if (operation.Name is not ("&" or "|" or "not") && bareComparison is { } comparison && terms[^1] == comparison)
        {
            string sign = comparison.Name;
            string cause =
                $"as in XPPAUT, '{sign}' binds as tightly as '^', so a{sign}b+c means (a{sign}b)+c; brackets say what is meant";
            comparison.Place.Warn(warnings, cause);
            bareComparison = null;
        }
    }

    private Term Logical(string symbol)
    {
        Term term = new(TermKind.Call, scanner.Place, symbol) { Count = 2 };
        WarnOfBareComparison(term);
        scanner.Expect(symbol);
        return term;
    }

    private Term Operator(TermKind kind, int length)
    {
        Term term = new(kind, scanner.Place);
        WarnOfBareComparison(term);
        scanner.MoveTo(scanner.Position + length);
        return term;
    }

    private void Operand()
    {
        Place place = scanner.Place;
        // A value such as 1uF is a number with a unit.
        bool isName = scanner.AtName || (scanner.AtNameWithNumber && !(isValue && depth == 1));
        if (scanner.AtNumber && !isName)
        {
            terms.Add(new(TermKind.Number, place) { Number = scanner.Number() });
        }
        else if (scanner.Take("("))
        {
            Sum();
            scanner.Expect(")");
        }
        else if (scanner.Take(Term.SumIndex))
        {
            terms.Add(new(TermKind.Name, place, Term.SumIndex));
        }
        else
        {
            string name = isName ? scanner.Name() : throw scanner.Expected("a number, a name or '('");
            terms.Add(scanner.Take("(") ? Call(name, place) : new(TermKind.Name, place, name));
        }
    }

    private Term Call(string name, Place place)
    {
        if (name.Equals("shift", StringComparison.OrdinalIgnoreCase))
        {
            Term shift = new(TermKind.Shift, scanner.Place, scanner.Name());
            scanner.Expect(",");
            Sum();
            scanner.Expect(")");
            return shift;
        }

        if (name.Equals("if", StringComparison.OrdinalIgnoreCase))
        {
            return Conditional(place);
        }

        int count = 0;
        do
        {
            Sum();
            count++;
        } while (scanner.Take(","));

        scanner.Expect(")");
        if (Vocabulary.WhyRefused(name) is { } reason)
        {
            return new(TermKind.Refused, place, name) { Count = count, Refusal = place.Refusal(name, reason) };
        }

        if (!name.Equals("sum", StringComparison.OrdinalIgnoreCase))
        {
            return new(TermKind.Call, place, name) { Count = count };
        }

        List<Term> body =
            count == 2 && scanner.Take("of") && scanner.Take("(")
                ? Formula()
                : throw place.Error("a sum is written sum(first,last)of(formula)");
        scanner.Expect(")");
        return new(TermKind.Sum, place) { Body = body };
    }

    private Term Conditional(Place place)
    {
        Sum();
        scanner.Expect(")");
        foreach (string branch in (string[])["then", "else"])
        {
            if (!scanner.Take(branch) || !scanner.Take("("))
            {
                throw scanner.Expected($"'{branch}(', as in if(x>0)then(1)else(2)");
            }

            Sum();
            scanner.Expect(")");
        }

        return new(TermKind.Call, place, "if") { Count = 3 };
    }
}
