using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// Finds the functions of the time that a mode multiplies by zero, as it does a train of pulses outside its window
/// (docs/internals/switches.md, K1).
/// </summary>
internal static class IdleParts
{
    /// <summary>The parts on whose values none of the lowered formulas depends while the other switches stay set.</summary>
    public static HashSet<Expression> Of(Lowering lowering)
    {
        HashSet<Expression> needed = [],
            idle = [];
        Stack<Expression> pending = new(lowering.Roots);
        while (pending.TryPop(out Expression? part))
        {
            if (!part.HasSwitch || part.Left is null || !needed.Add(part))
            {
                continue;
            }

            bool isProduct = part is { Form: Form.Operation, Operation: Operation.Multiply };
            if (!isProduct || !(TrySkip(part.Left, part.Right!) || TrySkip(part.Right!, part.Left)))
            {
                pending.Push(part.Left);
                pending.Push(part.Right!);
            }
        }

        idle.ExceptWith(needed);
        return idle;

        bool TrySkip(Expression zero, Expression other)
        {
            if (lowering[zero] is not { IsNumber: true, Number.IsZero: true } || !other.HasSwitch)
            {
                return false;
            }

            List<Expression> parts = Expression.Parts([other]);
            if (!parts.TrueForAll(each => IsDefinedAtAllTimes(each, lowering)))
            {
                return false;
            }

            idle.UnionWith(parts.Where(each => each.HasSwitch));
            pending.Push(zero);
            return true;
        }
    }

    // Given that its operands are, on every branch. What reads the state does not count.
    private static bool IsDefinedAtAllTimes(Expression part, Lowering lowering)
    {
        bool IsFixedNumber(Expression value) => value.IsConstant && lowering[value] is { IsNumber: true };
        return part switch
        {
            { Form: Form.Number or Form.Pi or Form.Time or Form.Branches } => true,
            { Form: Form.Symbol } => IsFixedNumber(part),
            { Form: Form.Quotient } or { Form: Form.Switch, Kind: SwitchKind.Mod } => IsFixedNumber(part.Right!)
                && !lowering[part.Right!]!.Number.IsZero,
            { Form: Form.Switch } => true,
            { Form: Form.Operation } => SteepParts.IsSmoothEverywhere(part.Operation),
            _ => false,
        };
    }
}
