namespace Certode.Arbitrary;

/// <summary>Which neighbour an inexact result goes to.</summary>
internal enum Rounding
{
    /// <summary>The nearer one; a tie goes to the even one.</summary>
    Nearest,

    /// <summary>Toward negative infinity.</summary>
    Floor,

    /// <summary>Toward positive infinity.</summary>
    Ceiling,
}
