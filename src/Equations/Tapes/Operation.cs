namespace Certode.Equations;

/// <summary>What one instruction of a <see cref="Tape"/> computes.</summary>
internal enum Operation
{
    Constant,
    Variable,
    Time,
    Add,
    Subtract,
    Multiply,
    Negate,
    Square,
    Reciprocal,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,

    /// <summary>The angle of the point (Right, Left).</summary>
    Atan2,
    Sinh,
    Cosh,
    Tanh,
}
