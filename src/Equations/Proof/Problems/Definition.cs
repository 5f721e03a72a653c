using Certode.Equations.Proof.Reader;

namespace Certode.Equations.Proof.Problems;

/// <summary>A constant formula, or with a radius every number within that distance of it.</summary>
internal sealed record Quantity(Expression Centre, Expression? Radius = null);

/// <summary>A variable, parameter or auxiliary quantity of a problem.</summary>
internal sealed record Definition(string Name)
{
    /// <summary>What makes a parameter <see cref="IsStructural"/>, for messages.</summary>
    public const string StructuralRoles = "sets the range of a sum or a shift, or turns off noise or a delay";

    /// <summary>The slope of a variable, or the formula of an auxiliary quantity.</summary>
    public Expression Formula { get; init; } = 0;

    /// <summary>The initial value of a variable, or the value of a parameter.</summary>
    public Quantity Value { get; init; } = new(0);

    public Place? FormulaPlace { get; init; }

    public Place? ValuePlace { get; init; }

    /// <summary>
    /// The number that XPPAUT takes from the formula at <see cref="ValuePlace"/>; null if it reads the same value.
    /// </summary>
    public string? XppautValue { get; init; }

    /// <summary>
    /// Whether a parameter was used to write out a sum or a shift, or to drop a term, so that it can no longer change.
    /// </summary>
    public bool IsStructural { get; init; }

    /// <summary>Whether a parameter's value is a formula of other parameters, and follows them.</summary>
    public bool IsDerived => Expression.Parts([Value.Centre]).Exists(part => part.Form == Form.Symbol);
}
