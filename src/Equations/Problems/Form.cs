namespace Certode.Equations;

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
