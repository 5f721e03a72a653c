using Certode.Equations.Proof.Problems;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations;

public sealed partial class Expression
{
    /// <summary>A power. Unless the exponent is a whole constant, the base must be positive.</summary>
    public static Expression Pow(Expression x, Expression exponent) => new(Form.Power, default, x, exponent);

    /// <summary>The logarithm to base 10.</summary>
    public static Expression Log10(Expression x) => Log(x) / Log(10);

    /// <summary>The angle of the point (x, y), between -π and π.</summary>
    public static Expression Atan2(Expression y, Expression x) => Apply(Operation.Atan2, y, x);

    /// <summary>The square root.</summary>
    public static Expression Sqrt(Expression x) => Apply(Operation.Sqrt, x, x);

    /// <summary>The exponential function.</summary>
    public static Expression Exp(Expression x) => Apply(Operation.Exp, x, x);

    /// <summary>The natural logarithm.</summary>
    public static Expression Log(Expression x) => Apply(Operation.Log, x, x);

    /// <summary>The sine.</summary>
    public static Expression Sin(Expression x) => Apply(Operation.Sin, x, x);

    /// <summary>The cosine.</summary>
    public static Expression Cos(Expression x) => Apply(Operation.Cos, x, x);

    /// <summary>The tangent.</summary>
    public static Expression Tan(Expression x) => Apply(Operation.Tan, x, x);

    /// <summary>The inverse sine.</summary>
    public static Expression Asin(Expression x) => Apply(Operation.Asin, x, x);

    /// <summary>The inverse cosine.</summary>
    public static Expression Acos(Expression x) => Apply(Operation.Acos, x, x);

    /// <summary>The inverse tangent.</summary>
    public static Expression Atan(Expression x) => Apply(Operation.Atan, x, x);

    /// <summary>The hyperbolic sine.</summary>
    public static Expression Sinh(Expression x) => Apply(Operation.Sinh, x, x);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expression Cosh(Expression x) => Apply(Operation.Cosh, x, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expression Tanh(Expression x) => Apply(Operation.Tanh, x, x);
}
