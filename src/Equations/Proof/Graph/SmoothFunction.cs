using Certode.Arbitrary;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Equations.Proof.Graph;

/// <summary>
/// Formulas as functions of some named inputs, on boxes where each of their switches has one setting
/// (docs/internals/orbits.md, V1).
/// </summary>
/// <param name="formulas">The outputs.</param>
/// <param name="inputs">The names that a box gives values to.</param>
/// <param name="meaning">The formula that any other name stands for.</param>
internal sealed class SmoothFunction(
    IReadOnlyList<Expression> formulas,
    IReadOnlyList<string> inputs,
    Func<string, Expression> meaning
)
{
    private Program? everywhere;

    /// <summary>
    /// Encloses the formulas, which must not hold t. Null if one may be undefined, or may switch, on the box.
    /// </summary>
    public Ball[]? Values(Ball[] box, int bits) =>
        ProgramOn(box) is { } program ? Finite(program.Values, box, bits) : null;

    /// <summary>Encloses the derivatives, row after row. Null unless the formulas are analytic on the box.</summary>
    public Ball[]? Jacobian(Ball[] box, int bits)
    {
        if (
            ProgramOn(box) is not { } program
            || !IsAnalytic(program.Values, box)
            || Finite(program.Derivatives, box, bits) is not { } entries
        )
        {
            return null;
        }

        var matrix = new Ball[formulas.Count * inputs.Count];
        for (int index = 0; index < entries.Length; index++)
        {
            Partial place = program.Partials[index];
            matrix[(place.Row * inputs.Count) + place.Last] = entries[index];
        }

        return matrix;
    }

    /// <summary>The derivatives that are not identically zero, as formulas of the inputs and t.</summary>
    /// <exception cref="ProblemException">A switch depends on an input or on t.</exception>
    public List<(int Row, int Input, Expression Formula)> Derivatives()
    {
        var graph = new ExpressionGraph();
        List<Partial> partials = PartialsOf(graph, Lower(graph, new SwitchFolder(graph)));
        Dictionary<Node, Expression> raised = [];
        foreach (Node node in graph.Store.Below(partials.ConvertAll(partial => partial.Value), _ => true))
        {
            raised[node] = node.Operation switch
            {
                Operation.Constant => node.IsNumber ? node.Number : Expression.Pi,
                Operation.Variable => Expression.Symbol(inputs[node.LastVariable], false),
                Operation.Time => Expression.Time,
                _ => Expression.Apply(node.Operation, raised[node.Left], raised[node.Right]),
            };
        }

        return partials.ConvertAll(partial => (partial.Row, partial.Last, raised[partial.Value]));
    }

    private static Ball[]? Finite(Tape tape, Ball[] box, int bits)
    {
        Ball[] outputs = tape.Evaluate(box, Ball.Indeterminate, bits);
        return Array.TrueForAll(outputs, output => output.IsFinite) ? outputs : null;
    }

    // Real balls would pass the jump of atan2, and the end of a square root.
    private static bool IsAnalytic(Tape tape, Ball[] box) =>
        tape.Obstacle(Array.ConvertAll(box, Disc.FromBall), Disc.Indeterminate) is null;

    private static List<Partial> PartialsOf(ExpressionGraph graph, List<Node> outputs) =>
        [.. outputs.SelectMany((output, row) => new Differentiator(graph).Gradient(new(row, 0, 0, output)))];

    private Program? ProgramOn(Ball[] box)
    {
        if (everywhere is not null)
        {
            return everywhere;
        }

        bool dependsOnBox = false;
        Ball[] Ranges(int bits)
        {
            dependsOnBox = true;

            // The settings must hold a little beyond the box too, or a derivative on its edge would be one-sided.
            return Array.ConvertAll(box, ball => ball.Widen(Magnitude.PowerOfTwo(-bits)));
        }

        try
        {
            var graph = new ExpressionGraph();
            List<Node> outputs = Lower(graph, new SwitchFolder(graph, null, _ => true, Ranges));
            List<Partial> partials = PartialsOf(graph, outputs);
            Tape derivatives = TapeWriter.Write(graph.Store, partials.ConvertAll(partial => partial.Value));
            var program = new Program(TapeWriter.Write(graph.Store, outputs), derivatives, partials);
            everywhere = dependsOnBox ? null : program;
            return program;
        }
        catch (ProblemException refusal) when (refusal.IsRefusal)
        {
            return null;
        }
    }

    private List<Node> Lower(ExpressionGraph graph, ISwitchDecider switches)
    {
        var lowering = new Lowering(graph, meaning, switches);
        for (int index = 0; index < inputs.Count; index++)
        {
            lowering.Bind(inputs[index], graph.Store.Leaf(Operation.Variable, index));
        }

        return [.. formulas.Select(lowering.Lower)];
    }

    private sealed record Program(Tape Values, Tape Derivatives, List<Partial> Partials);
}
