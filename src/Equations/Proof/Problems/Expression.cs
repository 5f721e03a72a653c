using System.Globalization;
using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations;

/// <summary>An exact formula in the time, the state and parameters. Numbers convert to it without rounding.</summary>
public sealed partial class Expression
    : IAdditionOperators<Expression, Expression, Expression>,
        ISubtractionOperators<Expression, Expression, Expression>,
        IMultiplyOperators<Expression, Expression, Expression>,
        IDivisionOperators<Expression, Expression, Expression>,
        IUnaryNegationOperators<Expression, Expression>
{
    private Expression(Form form, bool isConstant)
    {
        Form = form;
        IsConstant = isConstant;
    }

    private Expression(Form form, Operation operation, Expression left, Expression right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        (Form, Operation, Left, Right) = (form, operation, left, right);
        IsConstant = left.IsConstant && right.IsConstant;
        HasSwitch = form == Form.Switch || left.HasSwitch || right.HasSwitch;
    }

    /// <summary>The exact number π.</summary>
    public static Expression Pi { get; } = new(Form.Pi, true);

    internal static Expression Time { get; } = new(Form.Time, false);

    internal Form Form { get; }

    internal Operation Operation { get; }

    internal SwitchKind Kind { get; private init; }

    /// <summary>Where a switch, or an operation that can fail, stands in its file.</summary>
    internal Place? Place { get; private init; }

    internal Expression? Left { get; }

    /// <summary>The same as <see cref="Left"/> for an operation of one operand.</summary>
    internal Expression? Right { get; }

    internal Rational Number { get; private init; }

    /// <summary>The name of a variable or parameter.</summary>
    internal string Name { get; private init; } = "";

    /// <summary>The value that a parameter was given in code.</summary>
    internal Expression? Default { get; private init; }

    /// <summary>Whether the formula holds neither a variable nor the time.</summary>
    internal bool IsConstant { get; }

    /// <summary>Whether the formula holds a switch, not counting the values of its parameters.</summary>
    internal bool HasSwitch { get; }

    /// <summary>The exact value of a fraction.</summary>
    public static implicit operator Expression(Rational value) => new(Form.Number, true) { Number = value };

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Expression(int value) => (Rational)value;

    /// <summary>The exact value of an integer.</summary>
    public static implicit operator Expression(long value) => (Rational)value;

    /// <summary>The exact value of a decimal.</summary>
    public static implicit operator Expression(decimal value) => (Rational)value;

    /// <summary>The decimal that was typed: 0.1 is one tenth.</summary>
    /// <exception cref="ArgumentException">
    /// No decimal of 15 digits gives this double, so it is the rounded result of a computation such as <c>8.0 / 3</c>
    /// or <c>Math.PI</c>.
    /// </exception>
    public static implicit operator Expression(double value)
    {
        string typed = value.ToString("G15", CultureInfo.InvariantCulture);
        return double.IsFinite(value) && double.Parse(typed, CultureInfo.InvariantCulture) == value
            ? Rational.Parse(double.IsSubnormal(value) ? value.ToString(CultureInfo.InvariantCulture) : typed)
            : throw new ArgumentException(
                $"The double {value.ToString(CultureInfo.InvariantCulture)} is not a short decimal, so it may not be the number you mean. "
                    + "Write it exactly, as in 8 * z / 3, new Rational(8, 3) or Expression.Pi, or take its binary value with Rational.FromDouble."
            );
    }

    /// <inheritdoc/>
    public static Expression operator +(Expression left, Expression right) => Apply(Operation.Add, left, right);

    /// <inheritdoc/>
    public static Expression operator -(Expression left, Expression right) => Apply(Operation.Subtract, left, right);

    /// <inheritdoc/>
    public static Expression operator *(Expression left, Expression right) => Apply(Operation.Multiply, left, right);

    /// <inheritdoc/>
    public static Expression operator /(Expression left, Expression right) => new(Form.Quotient, default, left, right);

    /// <inheritdoc/>
    public static Expression operator -(Expression value) => Apply(Operation.Negate, value, value);

    /// <summary>
    /// A named constant, which <see cref="Problem.With(string, string)"/> can change or make uncertain.
    /// </summary>
    /// <exception cref="ArgumentException">The value depends on the time or the state.</exception>
    public static Expression Parameter(string name, Expression value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return value.IsConstant
            ? new(Form.Symbol, true) { Name = name, Default = value }
            : throw new ArgumentException(
                $"The value of the parameter '{name}' must not depend on the time or the state.",
                nameof(value)
            );
    }

    /// <summary>The formula as a problem file would hold it.</summary>
    public override string ToString() => FormulaWriter.Describe(this);

    internal static Expression Symbol(string name, bool isParameter) => new(Form.Symbol, isParameter) { Name = name };

    internal static Expression Apply(Operation operation, Expression left, Expression right) =>
        new(Form.Operation, operation, left, right);

    /// <summary>The formula, to be read before any assignment of a reset.</summary>
    internal static Expression Before(Expression value) =>
        value.IsConstant ? value : new(Form.Before, default, value, value);

    /// <summary>
    /// The roots and all their parts, each once, operands first. A long sum is deep, so no recursion.
    /// </summary>
    /// <param name="roots">The formulas.</param>
    /// <param name="closed">A form whose operands are left out.</param>
    internal static List<Expression> Parts(List<Expression> roots, Form closed = Form.Number)
    {
        List<Expression> parts = [];
        HashSet<Expression> done = [];
        Stack<Expression> pending = new();
        foreach (Expression root in roots)
        {
            pending.Push(root);
            while (pending.TryPeek(out Expression? top))
            {
                bool opens = top.Form != closed;
                if (opens && (top.Left ?? top.Default) is { } left && !done.Contains(left))
                {
                    pending.Push(left);
                }
                else if (opens && top.Right is { } right && !done.Contains(right))
                {
                    pending.Push(right);
                }
                else if (done.Add(pending.Pop()))
                {
                    parts.Add(top);
                }
            }
        }

        return parts;
    }

    /// <summary>The same operation, with its place in a file.</summary>
    internal Expression At(Place place) => new(Form, Operation, Left!, Right!) { Kind = Kind, Place = place };

    /// <summary>The same operation on other operands.</summary>
    internal Expression WithOperands(Expression left, Expression right) =>
        left == Left && right == Right ? this : new(Form, Operation, left, right) { Kind = Kind, Place = Place };
}
