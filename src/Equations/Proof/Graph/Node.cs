using Certode.Arbitrary;
using Certode.Equations.Proof.Reader;
using Certode.Equations.Proof.Tapes;

namespace Certode.Equations.Proof.Graph;

/// <summary>One value of an <see cref="ExpressionGraph"/>. Equal formulas are the same node.</summary>
internal sealed class Node
{
    public Node(int id, Operation operation, Node? left = null, Node? right = null)
    {
        Id = id;
        Operation = operation;
        Left = left ?? this;
        Right = right ?? Left;
        IsConstant = left is null ? operation == Operation.Constant : Left.IsConstant && Right.IsConstant;
        IsTotal = left is null || (Left.IsTotal && Right.IsTotal && !IsPartial);
        HasDivisor = left is not null && FindDivisor();
        HasZeroDivisor =
            left is not null
            && (
                Left.HasZeroDivisor
                || Right.HasZeroDivisor
                || (operation == Operation.Reciprocal && Left is { IsNumber: true, Number.IsZero: true })
            );
        LastVariable = left is null ? -1 : Math.Max(Left.LastVariable, Right.LastVariable);
    }

    /// <summary>Greater than the ids of the operands.</summary>
    public int Id { get; }

    public Operation Operation { get; }

    public Node Left { get; }

    /// <summary>The same as <see cref="Left"/> for an operation of one operand.</summary>
    public Node Right { get; }

    /// <summary>Whether this is the fraction <see cref="Number"/>. The only other constant leaf is pi.</summary>
    public bool IsNumber { get; init; }

    public Rational Number { get; init; }

    /// <summary>The operation in a file that this was first made for, if that can fail.</summary>
    public Place? Place { get; init; }

    /// <summary>The highest component of the state that the value depends on, or -1.</summary>
    public int LastVariable { get; init; }

    /// <summary>Whether the value depends on neither state nor time.</summary>
    public bool IsConstant { get; }

    /// <summary>
    /// Whether the value is analytic at every real state and time, so that dropping it hides no singularity.
    /// </summary>
    public bool IsTotal { get; }

    /// <summary>
    /// Whether sums and products lead from here to a sigmoid, or to a divisor that varies or is zero.
    /// </summary>
    public bool HasDivisor { get; }

    /// <summary>Whether some part is 1/0. Two such nodes may be equal and yet stand for different quantities.</summary>
    public bool HasZeroDivisor { get; }

    public bool HasOperands => Operation > Operation.Time;

    /// <summary>Whether the operation itself is singular at some real operand.</summary>
    public bool IsPartial =>
        Operation
            is Operation.Reciprocal
                or Operation.Sqrt
                or Operation.Log
                or Operation.Tan
                or Operation.Asin
                or Operation.Acos
                or Operation.Atan2;

    private bool FindDivisor() =>
        Operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Negate or Operation.Square =>
                Left.HasDivisor || Right.HasDivisor,
            Operation.Reciprocal => !IsConstant || Left is { IsNumber: true, Number.IsZero: true },
            Operation.Logistic => !IsConstant,
            _ => false,
        };
}
