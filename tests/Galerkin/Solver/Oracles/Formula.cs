using Certode.Arbitrary;

namespace Certode.Galerkin.Tests.Oracles;

/// <summary>A right-hand side that shares no code with the reader, the tapes or their derivatives.</summary>
/// <param name="Kind">"number", "variable", "t", "+", "*", "1/" or the name of a function.</param>
/// <param name="Left">The first operand.</param>
/// <param name="Right">The second operand.</param>
/// <param name="Value">The number, or the index of the variable.</param>
internal sealed record Formula(string Kind, Formula Left = null, Formula Right = null, Rational Value = default)
{
    public static Formula Time { get; } = new("t");

    /// <summary>Another way to write the same function, such as a real power.</summary>
    public string Spelling { get; init; }

    public int Index => (int)Value.Numerator;

    /// <summary>For a function g(u), the formula g′(u).</summary>
    public Formula OuterDerivative =>
        Kind switch
        {
            "1/" => -(this * this),
            "sqrt" => 1 / (2 * this),
            "exp" => this,
            "ln" => 1 / Left,
            "sin" => Left.Apply("cos"),
            "cos" => -Left.Apply("sin"),
            "tan" => 1 + this * this,
            "asin" => 1 / (1 - Left * Left).Apply("sqrt"),
            "acos" => -1 / (1 - Left * Left).Apply("sqrt"),
            "atan" => 1 / (1 + Left * Left),
            "sinh" => Left.Apply("cosh"),
            "cosh" => Left.Apply("sinh"),
            "tanh" => 1 - this * this,
            _ => throw new InvalidOperationException(Kind),
        };

    private bool IsZero => Kind == "number" && Value.IsZero;

    public static implicit operator Formula(Rational value) => new("number", Value: value);

    public static implicit operator Formula(int value) => (Rational)value;

    public static Formula operator +(Formula left, Formula right) =>
        left.IsZero ? right
        : right.IsZero ? left
        : new("+", left, right);

    public static Formula operator *(Formula left, Formula right) =>
        left.IsZero || right.IsZero ? 0 : new Formula("*", left, right);

    public static Formula operator -(Formula value) => -1 * value;

    public static Formula operator -(Formula left, Formula right) => left + -right;

    public static Formula operator /(Formula left, Formula right) => left * right.Apply("1/");

    public static Formula Variable(int index) => new("variable", Value: index);

    public static Formula Sum(IEnumerable<Formula> terms) => terms.Aggregate((Formula)0, (sum, term) => sum + term);

    public static Ball Function(string name, Ball x) =>
        name switch
        {
            "1/" => 1 / x,
            "sqrt" => Ball.Sqrt(x),
            "exp" => Ball.Exp(x),
            "ln" => Ball.Log(x),
            "sin" => Ball.Sin(x),
            "cos" => Ball.Cos(x),
            "tan" => Ball.Tan(x),
            "asin" => Ball.Asin(x),
            "acos" => Ball.Acos(x),
            "atan" => Ball.Atan(x),
            "sinh" => Ball.Sinh(x),
            "cosh" => Ball.Cosh(x),
            "tanh" => Ball.Tanh(x),
            _ => throw new InvalidOperationException(name),
        };

    public Formula Apply(string function) => new(function, this);

    public Formula Derivative(int variable) =>
        Kind switch
        {
            "number" or "t" => 0,
            "variable" => Index == variable ? 1 : 0,
            "+" => Left.Derivative(variable) + Right.Derivative(variable),
            "*" => Left.Derivative(variable) * Right + Left * Right.Derivative(variable),
            _ => OuterDerivative * Left.Derivative(variable),
        };

    public Formula Substitute(Formula[] state, Formula time) =>
        Kind switch
        {
            "number" => this,
            "t" => time,
            "variable" => state[Index],
            _ => new(Kind, Left.Substitute(state, time), Right?.Substitute(state, time)),
        };

    /// <summary>The value, at the precision of the time.</summary>
    public Ball Evaluate(Ball[] state, Ball time) =>
        Kind switch
        {
            "number" => Ball.FromRational(Value, time.Precision),
            "t" => time,
            "variable" => state[Index].WithPrecision(time.Precision),
            "+" => Left.Evaluate(state, time) + Right.Evaluate(state, time),
            "*" => Left.Evaluate(state, time) * Right.Evaluate(state, time),
            _ => Function(Kind, Left.Evaluate(state, time)),
        };

    public override string ToString() =>
        Spelling
        ?? Kind switch
        {
            "number" => Value.IsInteger && Value.Sign >= 0 ? $"{Value}" : $"({Value})",
            "t" => "t",
            "variable" => $"x{Index}",
            "+" => $"({Left}+{Right})",
            "*" => $"{Left}*{Right}",
            "1/" => $"(1/({Left}))",
            _ => $"{Kind}({Left})",
        };
}
