using Certode.Equations;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Dynamics.Proof;

/// <summary>Shows from the formulas alone that a shift of t leaves a model as it is (docs/internals/orbits.md, O5).</summary>
internal sealed class Periodicity
{
    private static readonly Shift Same = new(1, Monomial.Zero);
    private static readonly Shift Opposite = new(-1, Monomial.Zero);

    private readonly Model model;
    private readonly ExpressionGraph graph = new();
    private readonly Lowering lowering;
    private readonly HashSet<Expression> timed = [];
    private readonly HashSet<Expression> fallible = [];
    private readonly HashSet<Expression> vanishing = [];
    private readonly Dictionary<Expression, Shift?> shifts = [];

    public Periodicity(Model model)
    {
        this.model = model;
        lowering = new(graph, model.Meaning);
        for (int index = 0; index < model.Inputs.Count; index++)
        {
            lowering.Bind(model.Inputs[index], graph.Store.Leaf(Operation.Variable, index));
        }
    }

    private Monomial Pi => Monomial.Of(graph.Store.Leaf(Operation.Constant));

    /// <summary>Whether a formula without t is a period.</summary>
    public bool HoldsFor(Expression period) => ValueOf(period) is { } value && HoldsFor(value);

    /// <summary>Whether every number is a period, so that the model does not depend on t.</summary>
    public bool HoldsForEveryPeriod() =>
        HoldsFor(Monomial.Of(graph.Store.Leaf(Operation.Variable, model.Inputs.Count)));

    private static Shift? Drifting(Monomial? drift) => drift is null ? null : new(1, drift);

    private static Shift Signed(int sign) => sign > 0 ? Same : Opposite;

    private static bool IsSame(Shift shift) => shift is { Sign: 1, Drift.IsZero: true };

    private static Shift? Sum(Shift left, Shift right) =>
        left.Sign == right.Sign && left.Drift.Plus(right.Drift) is { } drift ? new(left.Sign, drift) : null;

    private static Shift Negated(Shift shift) => shift with { Drift = shift.Drift.Negated() };

    private bool HoldsFor(Monomial period)
    {
        List<Expression> formulas = model.Formulas();
        foreach (Expression part in Expression.Parts(formulas))
        {
            if (part.Form == Form.Time)
            {
                timed.Add(part);
                shifts[part] = Drifting(period);
            }
            else if (part.Left is { } left && (timed.Contains(left) || timed.Contains(part.Right!)))
            {
                NoteTimed(part, left, part.Right!);
                shifts[part] = vanishing.Contains(part) ? Same : ShiftOf(part, shifts[left], shifts[part.Right!]);
            }
            else
            {
                shifts[part] = Same;
            }
        }

        return formulas.TrueForAll(formula => shifts[formula] is { } shift && IsSame(shift));
    }

    private void NoteTimed(Expression part, Expression left, Expression right)
    {
        timed.Add(part);
        if (fallible.Contains(left) || fallible.Contains(right) || MayFailInTime(part) || SelectsFailureInTime(part))
        {
            fallible.Add(part);
        }
        else if (part is { Form: Form.Operation, Operation: Operation.Multiply } && (Vanishes(left) || Vanishes(right)))
        {
            vanishing.Add(part);
        }
    }

    private bool Vanishes(Expression part) => vanishing.Contains(part) || ValueOf(part) is { IsZero: true };

    // The time decides whether the second operand is evaluated at all.
    private bool SelectsFailureInTime(Expression part) =>
        part is { Form: Form.Switch, Kind: SwitchKind.If or SwitchKind.And or SwitchKind.Or }
        && timed.Contains(part.Left!)
        && !Expression.Parts([part.Right!], closed: Form.Symbol).TrueForAll(IsTotal);

    // Whether a part is defined wherever its operands are.
    private bool IsTotal(Expression part) =>
        part switch
        {
            { Form: Form.Number } => true,
            { IsConstant: true } => model.Constant(part, CompiledSystem.CheckBits).IsFinite,
            { Form: Form.Quotient } or { Form: Form.Switch, Kind: SwitchKind.Mod } => part.Right!.IsConstant
                && !model.Constant(part.Right, CompiledSystem.CheckBits).ContainsZero,
            _ => !MayFailInTime(part),
        };

    private bool MayFailInTime(Expression part) =>
        part.Form switch
        {
            Form.Quotient => timed.Contains(part.Right!),
            Form.Switch => part.Kind == SwitchKind.Mod && timed.Contains(part.Right!),
            Form.Power => ValueOf(part.Right!)?.Whole is not { Sign: > 0 },
            Form.Operation => part.Operation
                is not (
                    Operation.Add
                    or Operation.Subtract
                    or Operation.Multiply
                    or Operation.Negate
                    or Operation.Exp
                    or Operation.Sin
                    or Operation.Cos
                    or Operation.Tanh
                ),
            _ => false,
        };

    private Shift? ShiftOf(Expression part, Shift? left, Shift? right)
    {
        if (left is null || right is null)
        {
            return null;
        }

        if (IsSame(left) && IsSame(right))
        {
            return Same;
        }

        return part.Form switch
        {
            Form.Before => left,
            Form.Operation => OfOperation(part, left, right),
            Form.Switch => OfSwitch(part, left, right),
            Form.Quotient when left.Drift.IsZero && right.Drift.IsZero => Signed(left.Sign * right.Sign),
            Form.Quotient => ValueOf(part.Right!) is { } divisor ? Drifting(left.Drift.Over(divisor)) : null,
            Form.Power when left.Sign < 0 && ValueOf(part.Right!)?.Whole is { } power => Signed(power.IsEven ? 1 : -1),
            _ => null,
        };
    }

    private Shift? OfOperation(Expression part, Shift left, Shift right) =>
        part.Operation switch
        {
            Operation.Add => Sum(left, right),
            Operation.Subtract => Sum(left, Negated(right)),
            Operation.Negate => Negated(left),
            Operation.Multiply when left.Drift.IsZero && right.Drift.IsZero => Signed(left.Sign * right.Sign),
            Operation.Multiply when ValueOf(part.Left!) is { } factor => Drifting(factor.Times(right.Drift)),
            Operation.Multiply when ValueOf(part.Right!) is { } factor => Drifting(factor.Times(left.Drift)),
            Operation.Cos or Operation.Cosh when left.Sign < 0 => Same,
            Operation.Sin
            or Operation.Tan
            or Operation.Sinh
            or Operation.Tanh
            or Operation.Asin
            or Operation.Atan when left.Sign < 0 => Opposite,
            Operation.Sin or Operation.Cos when left.Drift.Over(Pi)?.Whole is { } halfTurns => Signed(
                halfTurns.IsEven ? 1 : -1
            ),
            Operation.Tan when left.Drift.Over(Pi)?.Whole is not null => Same,
            _ => null,
        };

    private Shift? OfSwitch(Expression part, Shift left, Shift right) =>
        part.Kind switch
        {
            SwitchKind.Abs when left.Sign < 0 => Same,
            SwitchKind.Sign when left.Sign < 0 => Opposite,
            SwitchKind.Floor or SwitchKind.Ceiling when left.Sign > 0 && left.Drift.Whole is not null => left,
            SwitchKind.Mod
                when left.Sign > 0
                    && IsPositive(part.Right!)
                    && left.Drift.Over(ValueOf(part.Right!)!)?.Whole is not null => Same,
            SwitchKind.Less
            or SwitchKind.LessOrEqual
            or SwitchKind.Greater
            or SwitchKind.GreaterOrEqual when Sum(left, Negated(right)) is { } gap && IsSame(gap) => Same,
            _ => null,
        };

    private bool IsPositive(Expression part) =>
        ValueOf(part) is not null && model.Constant(part, CompiledSystem.CheckBits).IsPositive;

    // The value of a formula without t, for any one state and choice of parameters.
    private Monomial? ValueOf(Expression part)
    {
        try
        {
            return timed.Contains(part) ? null : Monomial.Of(lowering.Lower(part));
        }
        catch (ProblemException refusal) when (refusal.IsRefusal)
        {
            return null;
        }
    }

    /// <summary>A formula e has e(t + P) = Sign e(t) + Drift, at each state. With a sign of −1 the drift is zero.</summary>
    private sealed record Shift(int Sign, Monomial Drift);
}
