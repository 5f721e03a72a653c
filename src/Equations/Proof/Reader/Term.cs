namespace Certode.Equations.Proof.Reader;

internal enum TermKind
{
    Number,
    Name,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,

    /// <summary>A function, comparison or logical operator of the <see cref="Term.Count"/> values before it.</summary>
    Call,

    /// <summary>The sum of <see cref="Term.Body"/> between the two values before it.</summary>
    Sum,

    /// <summary>
    /// The name that is declared as many places after <see cref="Term.Name"/> as the value before it says.
    /// </summary>
    Shift,

    /// <summary>
    /// A function of the <see cref="Term.Count"/> values before it that cannot be certified, which matters only if it
    /// is used.
    /// </summary>
    Refused,
}

/// <summary>One step of a formula in postfix order, with its names not yet looked up.</summary>
internal sealed class Term(TermKind kind, Place place, string name = "")
{
    /// <summary>The name of the index of a sum.</summary>
    public const string SumIndex = "i'";

    public TermKind Kind => kind;

    public Place Place => place;

    public string Name => name;

    public Expression? Number { get; init; }

    public int Count { get; init; }

    public List<Term>? Body { get; init; }

    public ProblemException? Refusal { get; init; }

    /// <summary>How many of the values before it this takes.</summary>
    public int Operands =>
        kind switch
        {
            TermKind.Number or TermKind.Name => 0,
            TermKind.Negate or TermKind.Shift => 1,
            TermKind.Call or TermKind.Refused => Count,
            _ => 2,
        };
}
