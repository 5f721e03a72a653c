using Certode.Arbitrary;
using Certode.Equations;
using Certode.Equations.Proof.Problems;

namespace Certode.Adjoint.Proof.Theorems;

/// <summary>
/// The derivatives of a theorem's last state by the inputs of its problem (docs/internals/orbits.md, V2).
/// </summary>
internal sealed class Derivatives
{
    private Derivatives(Theorem theorem, string input, Ball[] column)
    {
        Theorem = theorem;
        Input = input;
        Column = column.AsReadOnly();
    }

    public Theorem Theorem { get; }

    public string Input { get; }

    /// <summary>The derivative of each variable by <see cref="Input"/>.</summary>
    public IReadOnlyList<Ball> Column { get; }

    /// <summary>
    /// The derivatives by one input; null unless the search proves its variation up to the same point.
    /// </summary>
    /// <exception cref="ProblemException">The variation has an undefined value.</exception>
    public static Derivatives? By(Theorem theorem, string input, Func<Problem, Theorem> solve)
    {
        Problem variation = Variation.Of(theorem.Problem, input);
        Theorem joined = solve(variation);
        CertifiedPoint end = joined.Points[^1];
        CertifiedPoint wanted = theorem.Points[^1];
        return
            joined.Problem == variation
            && joined.From == theorem.From
            && end.Time == wanted.Time
            && end.Exactly == wanted.Exactly
            ? new(theorem, input, [.. end.State.Skip(variation.Tangents).Take(wanted.State.Count)])
            : null;
    }

    /// <summary>For each variable and input its derivative, which is indeterminate where there is no column.</summary>
    public static NamedValues<NamedValues<Ball>> Table(Theorem theorem, IEnumerable<Derivatives> columns)
    {
        Dictionary<string, Derivatives> known = columns
            .Where(column => column.Theorem == theorem)
            .ToDictionary(column => column.Input);
        string[] inputs = Variation.InputsOf(theorem.Problem);
        NamedValues<Ball> Row(string _, int row) =>
            new(inputs, [.. inputs.Select(input => known.GetValueOrDefault(input)?.Column[row] ?? Ball.Indeterminate)]);

        return new(theorem.Problem.Variables, [.. theorem.Problem.Variables.Select(Row)]);
    }
}
