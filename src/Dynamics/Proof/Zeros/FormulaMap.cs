using Certode.Equations;
using Certode.Equations.Proof.Graph;

namespace Certode.Dynamics.Proof;

/// <summary>The map that some formulas give.</summary>
internal sealed class FormulaMap(
    IReadOnlyList<Expression> formulas,
    IReadOnlyList<string> inputs,
    Func<string, Expression> meaning
) : IMap
{
    private readonly SmoothFunction function = new(formulas, inputs, meaning);

    public BallVector Value(BallVector box) =>
        function.Values([.. box], box.Precision) is { } values ? [.. values] : BallVector.Indeterminate(formulas.Count);

    public BallMatrix Derivative(BallVector box) =>
        function.Jacobian([.. box], box.Precision) is { } entries
            ? new(formulas.Count, inputs.Count, (i, j) => entries[(i * inputs.Count) + j])
            : BallMatrix.Indeterminate(formulas.Count, inputs.Count);
}
