using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Switching;

/// <summary>How the derivatives in a <see cref="Variation"/> pass an instant (docs/internals/orbits.md, V3).</summary>
internal static class TangentJump
{
    /// <summary>Through the resets of an instant whose time does not move with the input.</summary>
    public static void AtFixedTime(Formulas formulas, Instant instant) =>
        Assign(formulas, instant, new("a reset", null), (_, value) => formulas.Compiler.Tangent(value));

    /// <summary>Through the crossing of a guard, with any resets there.</summary>
    public static void AtCrossing(Formulas formulas, Instant instant, Guard guard, Mode before, Mode after)
    {
        ExpressionGraph graph = formulas.Graph;
        Node delay = graph.Negate(graph.Multiply(formulas.Compiler.Tangent(guard.Form), graph.Reciprocal(guard.Rate!)));
        Assign(formulas, instant, guard.Source, (component, value) =>
        {
            Node lead = graph.Subtract(
                formulas.RateOf(value, before.Slopes),
                instant.FromBefore(after.Slopes(component))
            );
            return graph.Add(formulas.Compiler.Tangent(value), lead == graph.Zero ? lead : graph.Multiply(lead, delay));
        });
    }

    // The derivative of each component is given its index, and its new value as a formula of the old point.
    private static void Assign(Formulas formulas, Instant instant, GuardSource source, Func<int, Node, Node> derivative)
    {
        int count = formulas.Problem.Tangents;
        List<(int Component, Node Value)> values =
        [
            .. from component in Enumerable.Range(0, count)
            let value = derivative(component, instant.Assigned[component] ?? formulas.Variable(component))
            where value != formulas.Variable(count + component)
            select (count + component, value),
        ];
        instant.Replace(values, source);
    }
}
