using System.Diagnostics;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Equations.Proof.Tapes;

/// <summary>The meaning of each operation in each number type.</summary>
internal static class Arithmetic
{
    public static Ball Apply(Operation operation, Ball x, Ball y) =>
        operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Negate => -x,
            Operation.Square => Ball.Square(x),
            Operation.Reciprocal => Ball.One / x,
            Operation.Sqrt => Ball.Sqrt(x),
            Operation.Exp => Ball.Exp(x),
            Operation.Log => Ball.Log(x),
            Operation.Sin => Ball.Sin(x),
            Operation.Cos => Ball.Cos(x),
            Operation.Tan => Ball.Tan(x),
            Operation.Asin => Ball.Asin(x),
            Operation.Acos => Ball.Acos(x),
            Operation.Atan => Ball.Atan(x),
            Operation.Atan2 => Ball.Atan2(x, y),
            Operation.Sinh => Ball.Sinh(x),
            Operation.Cosh => Ball.Cosh(x),
            Operation.Tanh => Ball.Tanh(x),
            Operation.Logistic => Ball.Logistic(x),
            Operation.Softplus => Ball.Softplus(x),
            >= Operation.Exprel and <= Operation.ExprelThird => Ball.Exprel(x, operation - Operation.Exprel),
            _ => throw new UnreachableException(),
        };

    public static Disc Apply(Operation operation, in Disc x, in Disc y) =>
        operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Negate => -x,
            Operation.Square => Disc.Square(x),
            Operation.Reciprocal => Disc.Reciprocal(x),
            Operation.Sqrt => Disc.Sqrt(x),
            Operation.Exp => Disc.Exp(x),
            Operation.Log => Disc.Log(x),
            Operation.Sin => Disc.Sin(x),
            Operation.Cos => Disc.Cos(x),
            Operation.Tan => Disc.Tan(x),
            Operation.Asin => Disc.Asin(x),
            Operation.Acos => Disc.Acos(x),
            Operation.Atan => Disc.Atan(x),
            Operation.Atan2 => Disc.Atan2(x, y),
            Operation.Sinh => Disc.Sinh(x),
            Operation.Cosh => Disc.Cosh(x),
            Operation.Tanh => Disc.Tanh(x),
            Operation.Logistic => Disc.Logistic(x),
            Operation.Softplus => Disc.Softplus(x),
            >= Operation.Exprel and <= Operation.ExprelThird => Disc.Exprel(x, operation - Operation.Exprel),
            _ => throw new UnreachableException(),
        };

    /// <summary>Whether real operands avoid the points at which an operation has a value but is not analytic.</summary>
    public static bool IsInterior(Operation operation, Ball x, Ball y) =>
        operation switch
        {
            Operation.Sqrt => x.IsPositive,
            Operation.Asin or Operation.Acos => Ball.Less(x, 1) == true && Ball.Less(-1, x) == true,
            Operation.Atan2 => y.IsPositive || !x.ContainsZero,
            _ => true,
        };

    /// <summary>Why this operation can fail on finite operands, as a clause for a message.</summary>
    public static string Failure(Operation operation) =>
        operation switch
        {
            Operation.Reciprocal => "a divisor may be zero",
            Operation.Sqrt => "the argument of a square root may be zero or negative",
            Operation.Log => "the argument of a logarithm, or the base of a real power, may be zero or negative",
            Operation.Tan => "the argument of tan may be at a pole",
            Operation.Asin => "the argument of asin may reach -1 or 1",
            Operation.Acos => "the argument of acos may reach -1 or 1",
            Operation.Atan2 =>
                "the arguments of atan2 may reach the origin, or the negative axis where the angle jumps",
            Operation.Atan => "the argument of atan varies too widely",
            Operation.Tanh => "the argument of tanh varies too widely",
            Operation.Logistic or Operation.Softplus => "the argument of a sigmoid varies too widely",
            _ => "a value is too large to represent",
        };
}
