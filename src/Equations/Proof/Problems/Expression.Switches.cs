using Certode.Equations.Proof.Problems;

namespace Certode.Equations;

public sealed partial class Expression
{
    /// <summary>1 where left is less than right, else 0.</summary>
    public static Expression operator <(Expression left, Expression right) => Switch(SwitchKind.Less, left, right);

    /// <summary>1 where left is at most right, else 0.</summary>
    public static Expression operator <=(Expression left, Expression right) =>
        Switch(SwitchKind.LessOrEqual, left, right);

    /// <summary>1 where left is greater than right, else 0.</summary>
    public static Expression operator >(Expression left, Expression right) => Switch(SwitchKind.Greater, left, right);

    /// <summary>1 where left is at least right, else 0.</summary>
    public static Expression operator >=(Expression left, Expression right) =>
        Switch(SwitchKind.GreaterOrEqual, left, right);

    /// <summary>1 where neither is 0, else 0.</summary>
    public static Expression operator &(Expression left, Expression right) => Switch(SwitchKind.And, left, right);

    /// <summary>0 where both are 0, else 1.</summary>
    public static Expression operator |(Expression left, Expression right) => Switch(SwitchKind.Or, left, right);

    /// <summary>1 where x is 0, else 0.</summary>
    public static Expression operator !(Expression x) => Switch(SwitchKind.Not, x, x);

    /// <summary>1 where x and y are the same number, else 0.</summary>
    public static Expression Equal(Expression x, Expression y) => Switch(SwitchKind.Equal, x, y);

    /// <summary>0 where x and y are the same number, else 1.</summary>
    public static Expression NotEqual(Expression x, Expression y) => Switch(SwitchKind.NotEqual, x, y);

    /// <summary>The step: 0 where x is negative, and 1 from x = 0 on.</summary>
    public static Expression Heaviside(Expression x) => Switch(SwitchKind.Heaviside, x, x);

    /// <summary>The sign: -1, 0 or 1.</summary>
    public static Expression Sign(Expression x) => Switch(SwitchKind.Sign, x, x);

    /// <summary>The absolute value.</summary>
    public static Expression Abs(Expression x) => Switch(SwitchKind.Abs, x, x);

    /// <summary>The lesser of two values.</summary>
    public static Expression Min(Expression x, Expression y) => Switch(SwitchKind.Min, x, y);

    /// <summary>The greater of two values.</summary>
    public static Expression Max(Expression x, Expression y) => Switch(SwitchKind.Max, x, y);

    /// <summary>The greatest whole number that is at most x.</summary>
    public static Expression Floor(Expression x) => Switch(SwitchKind.Floor, x, x);

    /// <summary>The least whole number that is at least x.</summary>
    public static Expression Ceiling(Expression x) => Switch(SwitchKind.Ceiling, x, x);

    /// <summary>The remainder of x by y. For a positive y it lies in [0, y), whatever the sign of x.</summary>
    public static Expression Mod(Expression x, Expression y) => Switch(SwitchKind.Mod, x, y);

    /// <summary>One formula where the condition is not 0, else the other. Only the one taken must be defined.</summary>
    public static Expression If(Expression condition, Expression whenTrue, Expression whenFalse) =>
        Switch(SwitchKind.If, condition, new(Form.Branches, default, whenTrue, whenFalse));

    internal static Expression Switch(SwitchKind kind, Expression left, Expression right) =>
        new(Form.Switch, default, left, right) { Kind = kind };
}
