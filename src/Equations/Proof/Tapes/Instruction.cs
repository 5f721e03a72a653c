namespace Certode.Equations.Proof.Tapes;

/// <summary>
/// One operation on the results of earlier instructions, given by their indices. An operation of one operand has Right
/// = Left. For a constant, Left is an index into the tape's constants, and for a variable it is the component.
/// </summary>
internal readonly record struct Instruction(Operation Operation, int Left, int Right)
{
    /// <summary>Whether Left and Right are indices of instructions.</summary>
    public bool HasOperands => Operation > Operation.Time;
}
