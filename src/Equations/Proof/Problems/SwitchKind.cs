namespace Certode.Equations.Proof.Problems;

/// <summary>The operations that jump or bend. Any number but 0 counts as true, and a true result is 1.</summary>
internal enum SwitchKind
{
    /// <summary>0 below zero, and 1 from zero on.</summary>
    Heaviside,

    /// <summary>−1, 0 or 1.</summary>
    Sign,
    Abs,
    Min,
    Max,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    Floor,
    Ceiling,

    /// <summary>The remainder with the sign of Left, plus Right if that is negative.</summary>
    Mod,

    /// <summary>Left is the condition, and Right the <see cref="Form.Branches"/>.</summary>
    If,
}
