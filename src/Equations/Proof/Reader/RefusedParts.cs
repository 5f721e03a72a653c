using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Reader;

/// <summary>
/// Follows what cannot be certified, such as noise or a delay, through the formulas. It is refused only if it reaches
/// a result: files often turn it off with a factor that is zero.
/// </summary>
/// <param name="exactValue">The formula of a parameter that has no uncertainty and may be held at it, or null.</param>
/// <param name="hold">Keeps a parameter from changing.</param>
internal sealed class RefusedParts(Func<string, Expression?> exactValue, Action<string> hold)
{
    private const int MaxDepth = 12;

    private readonly Dictionary<Expression, ProblemException> refusals = [];

    public bool IsRefused(Expression value) => refusals.ContainsKey(value);

    public Expression Checked(Expression value) =>
        refusals.TryGetValue(value, out ProblemException? refusal) ? throw refusal : value;

    /// <summary>
    /// The result of a term that is refused or has a refused operand, with its operands popped. Otherwise null.
    /// </summary>
    public Expression? Apply(Term term, Stack<Expression> values)
    {
        if (refusals.Count == 0 && term.Kind != TermKind.Refused)
        {
            return null;
        }

        var operands = new Expression[term.Operands];
        for (int index = operands.Length - 1; index >= 0; index--)
        {
            operands[index] = values.Pop();
        }

        Expression? refused = Array.Find(operands, IsRefused);
        if (term.Kind == TermKind.Refused)
        {
            return refused ?? WithoutSpread(term.Name, operands) ?? Mark(term.Refusal!);
        }

        if (refused is null)
        {
            Array.ForEach(operands, values.Push);
            return null;
        }

        return term.Kind == TermKind.Multiply ? Array.Find(operands, IsHeldAtZero) ?? refused : refused;
    }

    private Expression? WithoutSpread(string function, Expression[] arguments) =>
        (function.ToLowerInvariant(), arguments) switch
        {
            ("ran", [var width]) when IsHeldAtZero(width) => width,
            ("normal", [var mean, var deviation]) when IsHeldAtZero(deviation) => mean + deviation,
            _ => null,
        };

    /// <summary>A value that is refused if it reaches a result. No definition has its name, so it cannot be compiled.</summary>
    public Expression Mark(ProblemException refusal)
    {
        var mark = Expression.Symbol("", isParameter: true);
        refusals[mark] = refusal;
        return mark;
    }

    private bool IsHeldAtZero(Expression value)
    {
        List<string>? parameters = WhyZero(value, 0);
        parameters?.ForEach(hold);
        return parameters is not null;
    }

    // The parameters that make the value zero wherever it is defined, or null if it is not plainly zero.
    private List<string>? WhyZero(Expression value, int depth)
    {
        if (depth == MaxDepth || IsRefused(value))
        {
            return null;
        }

        List<string>? Of(Expression? part) => part is null ? null : WhyZero(part, depth + 1);
        switch (value)
        {
            case { Form: Form.Number, Number.IsZero: true }:
                return [];
            case { Form: Form.Symbol, IsConstant: true }:
                return Of(exactValue(value.Name)) is { } others ? [value.Name, .. others] : null;
            case { Form: Form.Quotient } or { Form: Form.Power, Right.Number.Sign: > 0 }:
            case { Form: Form.Operation, Operation: Operation.Negate or Operation.Sqrt }:
                return Of(value.Left);
            case { Form: Form.Operation, Operation: Operation.Multiply }:
                return Of(value.Left) ?? Of(value.Right);
            default:
                return null;
        }
    }
}
