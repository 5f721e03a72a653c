using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>Finds the parts on which a problem may not depend in a Lipschitz way (docs/internals/orbits.md, V3).</summary>
internal static class SteepParts
{
    /// <summary>The parts of resets, and those of slopes that lie below a jump, a root or the like.</summary>
    public static HashSet<Expression> Of(Problem problem)
    {
        List<Expression> slopes = [.. problem.VariableDefinitions.Select(variable => variable.Formula)];
        List<Expression> roots =
        [
            .. Expression.Parts(slopes).SelectMany(SteepOperands),
            .. problem.Resets.SelectMany(reset => reset.Assignments.Select(set => set.Value).Prepend(reset.Guard)),
        ];
        return [.. Expression.Parts(roots)];
    }

    private static Expression[] SteepOperands(Expression part) =>
        part switch
        {
            { Left: null } or { Form: Form.Branches } => [],
            { Form: Form.Switch, Kind: SwitchKind.Abs or SwitchKind.Min or SwitchKind.Max } => [],
            { Form: Form.Switch, Kind: SwitchKind.If } => [part.Left],
            { Form: Form.Quotient, Right.IsConstant: true } => [part.Right],
            { Form: Form.Power, Right: { Form: Form.Number, Number: { Sign: > 0, Denominator.IsOne: true } } } => [],
            { Form: Form.Operation } when IsSmoothEverywhere(part.Operation) => [],
            _ => [part.Left, part.Right!],
        };

    public static bool IsSmoothEverywhere(Operation operation) =>
        operation
            is Operation.Add
                or Operation.Subtract
                or Operation.Multiply
                or Operation.Negate
                or Operation.Exp
                or Operation.Sin
                or Operation.Cos
                or Operation.Sinh
                or Operation.Cosh
                or Operation.Tanh
                or Operation.Atan;
}
