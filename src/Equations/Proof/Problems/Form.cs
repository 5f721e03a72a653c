namespace Certode.Equations.Proof.Problems;

/// <summary>The kinds of <see cref="Expression"/>.</summary>
internal enum Form
{
    Number,
    Pi,
    Time,
    Symbol,
    Operation,
    Quotient,
    Power,

    /// <summary>An operation that jumps or bends, named by <see cref="Expression.Kind"/>.</summary>
    Switch,

    /// <summary>The two branches of an <see cref="SwitchKind.If"/>: Left if its condition holds, else Right.</summary>
    Branches,

    /// <summary>In an assignment of a reset: Left, as it was before any assignment.</summary>
    Before,
}
