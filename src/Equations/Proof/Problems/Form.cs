using Certode.Equations.Proof.Tapes;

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
}
