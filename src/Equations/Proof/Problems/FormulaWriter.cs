using System.Globalization;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Problems;

/// <summary>
/// Writes expressions in the notation of problem files. Shared or deep parts get names, so the text grows only
/// linearly.
/// </summary>
internal sealed class FormulaWriter
{
    private const int MaxHeight = Limits.Nesting / 4;

    private readonly Dictionary<Expression, Piece> pieces = [];

    /// <param name="roots">Every expression that will be asked for.</param>
    /// <param name="prefix">Starts the names of parts, and no other name.</param>
    /// <param name="beforeReset">
    /// For the assignments of resets, the writer that has named their <see cref="Form.Before"/> parts. As a fixed
    /// quantity is read before a reset, the other parts then become functions, whose argument is not used.
    /// </param>
    public FormulaWriter(List<Expression> roots, string prefix, FormulaWriter? beforeReset = null)
    {
        List<Expression> parts = Expression.Parts(roots, beforeReset is null ? Form.Number : Form.Before);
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
            if (beforeReset is not null && part.Form == Form.Before)
            {
                pieces[part] = beforeReset.pieces[part];
                continue;
            }

            Piece piece = Write(part);
            if (
                piece.Height >= MaxHeight
                || part.Form == Form.Before
                || (part.Left is not null && shared.Contains(part))
            )
            {
                string name = prefix + (Definitions.Count + 1).ToString(CultureInfo.InvariantCulture);
                Definitions.Add(beforeReset is null ? $"{name}={piece.Text}" : $"{name}({prefix})={piece.Text}");
                piece = new(beforeReset is null ? name : name + "(0)", Binding.Atom, 0);
            }

            pieces[part] = piece;
        }
    }

    private enum Binding
    {
        Logical,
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
        part.Form switch
        {
            Form.Operation => part.Operation
                is not (Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Atan2),
            Form.Switch => Vocabulary.Arity(part.Kind) == 1,
            _ => part.Form == Form.Before,
        };

    // Comparisons bind as tightly as powers, which few readers expect, so all their operands are bracketed.
    private static Piece WriteSwitch(SwitchKind kind, Piece left, Piece right, int height)
    {
        string name = Vocabulary.NameOf(kind);
        return kind switch
        {
            SwitchKind.If => new($"if({left.Text}){right.Text}", Binding.Atom, height),
            SwitchKind.Not => new($"not({left.Text})", Binding.Logical, height),
            _ when Vocabulary.Arity(kind) == 1 => new($"{name}({left.Text})", Binding.Atom, height),
            _ when char.IsLetter(name[0]) => new($"{name}({left.Text},{right.Text})", Binding.Atom, height),
            _ => new(Within(left, Binding.Atom) + name + Within(right, Binding.Atom), Binding.Logical, height),
        };
    }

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
                // In a value, 2B would be read as a number with a unit.
                _ => part.Name is [>= '0' and <= '9', ..] ? $"({part.Name})" : part.Name,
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

        switch (part.Form)
        {
            case Form.Before:
                return left;
            case Form.Branches:
                return new($"then({left.Text})else({right.Text})", Binding.Atom, height - 1);
            case Form.Switch:
                return WriteSwitch(part.Kind, left, right, height);
        }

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
