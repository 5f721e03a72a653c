namespace Certode.Equations.Proof.Reader;

/// <summary>Parses formulas with XPPAUT's precedence: powers group from the left, and bind more tightly than a sign.</summary>
internal sealed class FormulaParser(Scanner scanner)
{
    private const string PlusMinus = "+/-";

    private List<Term> terms = [];
    private int depth;
    private bool isValue;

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
        try
        {
            List<Term> formula = Formula();
            return scanner.AtEnd
                ? formula
                : throw (
                    AtPlusMinus()
                        ? scanner.Place.Error("only a parameter or an initial value can be uncertain")
                        : scanner.Expected("an operator or the end of the line")
                );
        }
        catch (ProblemException refusal) when (refusal.IsRefusal)
        {
            return [new(TermKind.Refused, scanner.Place) { Refusal = refusal }];
        }
    }

    /// <summary>Reads a formula and the radius that may follow it.</summary>
    public ValueSyntax Value()
    {
        isValue = true;
        return new(scanner.Place, Formula(), scanner.Take(PlusMinus) || scanner.Take("±") ? Formula() : null);
    }

    private bool AtPlusMinus() => scanner.At(PlusMinus) || scanner.Next == '±';

    private void Sum()
    {
        if (++depth > Limits.Nesting)
        {
            throw scanner.Place.Error($"brackets are nested more than {Limits.Nesting} deep");
        }

        Product();
        while (scanner.Next is '+' or '-' && !AtPlusMinus())
        {
            // Read as a sum, 1+-0.1 would be certified for 0.9 alone.
            if (isValue && depth == 1 && scanner.At("+-"))
            {
                throw scanner.Place.Error("write '+/-' for an uncertainty, or '-' for a difference");
            }

            Term operation = Operator(scanner.Next == '+' ? TermKind.Add : TermKind.Subtract, 1);
            Product();
            terms.Add(operation);
        }

        if (scanner.Next is '<' or '>' or '&' or '|' || scanner.At("==") || scanner.At("!="))
        {
            throw scanner.Place.Refusal(
                scanner.TakeWhile(character => character is '<' or '>' or '&' or '|' or '=' or '!'),
                Vocabulary.NotSmooth
            );
        }

        depth--;
    }

    private void Product()
    {
        SignedPower();
        while (scanner.Next is '*' or '/')
        {
            Term operation = Operator(scanner.Next == '*' ? TermKind.Multiply : TermKind.Divide, 1);
            SignedPower();
            terms.Add(operation);
        }
    }

    private void SignedPower()
    {
        Term? sign = Sign();
        Operand();
        while (scanner.Next == '^' || scanner.At("**"))
        {
            Term power = Operator(TermKind.Power, scanner.Next == '^' ? 1 : 2);
            Term? exponentSign = Sign();
            Operand();
            AddSign(exponentSign);
            terms.Add(power);
        }

        AddSign(sign);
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

    private void AddSign(Term? sign)
    {
        if (sign is not null)
        {
            terms.Add(sign);
        }
    }

    private Term Operator(TermKind kind, int length)
    {
        Term term = new(kind, scanner.Place);
        scanner.MoveTo(scanner.Position + length);
        return term;
    }

    private void Operand()
    {
        Place place = scanner.Place;
        if (scanner.AtNumber)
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
            string name = scanner.AtName ? scanner.Name() : throw scanner.Expected("a number, a name or '('");
            terms.Add(scanner.Take("(") ? Call(name, place) : new(TermKind.Name, place, name));
        }
    }

    private Term Call(string name, Place place)
    {
        if (Vocabulary.WhyRefused(name) is { } reason)
        {
            throw place.Refusal(name, reason);
        }

        if (name.Equals("shift", StringComparison.OrdinalIgnoreCase))
        {
            Term shift = new(TermKind.Shift, scanner.Place, scanner.Name());
            scanner.Expect(",");
            Sum();
            scanner.Expect(")");
            return shift;
        }

        int count = 0;
        do
        {
            Sum();
            count++;
        } while (scanner.Take(","));

        scanner.Expect(")");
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
}
