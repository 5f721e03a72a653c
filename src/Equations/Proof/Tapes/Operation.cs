namespace Certode.Equations.Proof.Tapes;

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

    /// <summary>1 / (1 + e^(−x)).</summary>
    Logistic,

    /// <summary>ln(1 + e^x).</summary>
    Softplus,

    /// <summary>(e^x − 1) / x, which is 1 at 0. Its first two derivatives follow, in order.</summary>
    Exprel,
    ExprelSlope,
    ExprelCurvature,

    /// <summary>The third derivative, which only the second derivatives of a variational equation hold.</summary>
    ExprelThird,
}
