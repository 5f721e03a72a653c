using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Reader;

/// <summary>Reads values, formulas and conditions that are given apart from any file.</summary>
internal static class FormulaReader
{
    public static Quantity Value(string name, string text) =>
        Read(text, $"the value for '{name}' must be a constant such as 28, 8/3 or 1+/-1e-6", scanner =>
        {
            ValueSyntax value = new FormulaParser(scanner).Value();
            ExpectEnd(scanner);
            return new Binder(new()).Bind(value);
        });

    public static Expression Formula(Problem problem, string text) =>
        Read(text, $"the formula '{text}' cannot be read", scanner =>
        {
            List<Term> formula = new FormulaParser(scanner).Formula();
            ExpectEnd(scanner);
            return BinderOf(problem).Bind(formula);
        });

    public static Condition Condition(Problem problem, string text) =>
        Read(text, $"the condition '{text}' cannot be read", scanner =>
        {
            FormulaParser parser = new(scanner);
            List<Term> left = parser.SideOfCondition();
            string symbol = parser.NextComparison() ?? "=";
            if (symbol == "!=" || !scanner.Take(symbol))
            {
                throw scanner.Expected("<, <=, >, >= or =");
            }

            List<Term> right = parser.SideOfCondition();
            if (scanner.Next is '&' or '|' || parser.NextComparison() is not null)
            {
                throw new ProblemException("a condition is a single comparison, such as x > 1");
            }

            ExpectEnd(scanner);
            Binder binder = BinderOf(problem);
            SwitchKind comparison = Vocabulary.SwitchOf(symbol) ?? SwitchKind.Equal;
            return new Condition(text, binder.Bind(left), comparison, binder.Bind(right));
        });

    private static Binder BinderOf(Problem problem)
    {
        Binder binder = new(problem.Declarations ?? new(), problem);
        binder.PrepareAll();
        return binder;
    }

    private static void ExpectEnd(Scanner scanner)
    {
        if (!scanner.AtEnd)
        {
            throw scanner.Expected("an operator or nothing more");
        }
    }

    private static T Read<T>(string text, string failure, Func<Scanner, T> read)
    {
        try
        {
            LineSplitter lines = new(new(text, null), []);
            Line line = lines.Read() ?? throw new ProblemException("it is empty");
            return lines.Read() is null ? read(new(line)) : throw new ProblemException("it has more than one line");
        }
        catch (ProblemException error)
        {
            throw new ProblemException($"{failure}: {error.Cause}");
        }
    }
}
