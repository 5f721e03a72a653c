using System.Globalization;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Problems;

/// <summary>Writes expressions in the notation of problem files. Shared or deep parts get names, so the text grows only linearly.</summary>
internal sealed class FormulaWriter
{
    private const int MaxHeight = Limits.Nesting / 4;

    private readonly Dictionary<Expression, Piece> pieces = [];

    /// <param name="roots">Every expression that will be asked for.</param>
    /// <param name="prefix">Starts the names of parts, and no other name.</param>
    public FormulaWriter(List<Expression> roots, string prefix)
    {
        List<Expression> parts = Expression.Parts(roots);
        HashSet<Expression> used = [],
            shared = [];
        foreach (Expression part in parts)
        {
            if (part.Left is { } left && !used.Add(left))
            {
                shared.Add(left);
            }

            if (part.Right is { } right && !IsUnary(part) && !used.Add(right))
            {
                shared.Add(right);
            }
        }

        foreach (Expression part in parts)
        {
            Piece piece = Write(part);
            if (piece.Height >= MaxHeight || (part.Left is not null && shared.Contains(part)))
            {
                string name = prefix + (Definitions.Count + 1).ToString(CultureInfo.InvariantCulture);
                Definitions.Add($"{name}={piece.Text}");
                piece = new(name, Binding.Atom, 0);
            }

            pieces[part] = piece;
        }
    }

    private enum Binding
    {
        Signed,
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <summary>The named parts as <c>name=formula</c>, each before its first use.</summary>
    public List<string> Definitions { get; } = [];

    public string this[Expression expression] => pieces[expression].Text;

    public static string Describe(Expression expression)
    {
        FormulaWriter writer = new([expression], "_");
        return writer.Definitions.Count == 0
            ? writer[expression]
            : $"{writer[expression]} where {string.Join(", ", writer.Definitions)}";
    }

    private static bool IsUnary(Expression part) =>
        part.Form == Form.Operation
        && part.Operation is not (Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Atan2);

    private static string Within(Piece piece, Binding least) => piece.Binding >= least ? piece.Text : $"({piece.Text})";

    private Piece Write(Expression part)
    {
        if (part.Left is null)
        {
            string text = part.Form switch
            {
                Form.Number => part.Number.ToString(),
                Form.Pi => "pi",
                Form.Time => "t",
                _ => part.Name,
            };
            return new(
                text,
                text[0] == '-' ? Binding.Signed
                    : text.Contains('/') ? Binding.Product
                    : Binding.Atom,
                0
            );
        }

        Piece left = pieces[part.Left],
            right = pieces[part.Right!];
        int height = Math.Max(left.Height, right.Height) + 1;

        // A sign may lead a sum or a product, as -a*b is the same number however it is grouped.
        Piece Infix(char symbol, Binding binding) =>
            left.Binding == Binding.Signed && (binding == Binding.Sum || !left.IsSum)
                ? new(left.Text + symbol + Within(right, binding + 1), Binding.Signed, height, binding == Binding.Sum)
                : new(Within(left, binding) + symbol + Within(right, binding + 1), binding, height);
        return part.Form == Form.Quotient ? Infix('/', Binding.Product)
            : part.Form == Form.Power
                ? new($"{Within(left, Binding.Atom)}^{Within(right, Binding.Atom)}", Binding.Power, height)
            : part.Operation switch
            {
                Operation.Add => Infix('+', Binding.Sum),
                Operation.Subtract => Infix('-', Binding.Sum),
                Operation.Multiply => Infix('*', Binding.Product),
                Operation.Negate => new("-" + Within(left, Binding.Product), Binding.Signed, height),
                Operation.Atan2 => new($"atan2({left.Text},{right.Text})", Binding.Atom, height),
                _ => new($"{Vocabulary.NameOf(part.Operation)}({left.Text})", Binding.Atom, height),
            };
    }

    private sealed record Piece(string Text, Binding Binding, int Height, bool IsSum = false);
}
