using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// Gives each real power whose base may be zero on a box a variable of its own, with a ball for its values there
/// (docs/internals/switches.md, K2).
/// </summary>
/// <param name="formulas">Holds the nodes.</param>
/// <param name="box">Encloses the state and the time.</param>
/// <param name="bits">The working precision.</param>
/// <param name="areDefined">Whether only points count at which the powers are defined, as in a solution's slopes.</param>
internal sealed class PowerRanges(Formulas formulas, Ball[] box, int bits, bool areDefined)
{
    private readonly Dictionary<(Node Base, Node Exponent), Node?> variables = [];

    /// <summary>The box, followed by those balls.</summary>
    public Ball[] Point { get; private set; } = box;

    /// <summary>What stands for a power, or null if it is to be taken as it is.</summary>
    public Node? StandIn(Node radicand, Node exponent) =>
        VanishingPower.Of(formulas.Graph, radicand, exponent, node => formulas.Enclose(node, Point, bits)) is { } power
        && VariableFor(power.Base, power.Exponent) is { } variable
            ? power.From(formulas.Graph, variable)
            : null;

    private Node? VariableFor(Node radicand, Node exponent)
    {
        if (!variables.TryGetValue((radicand, exponent), out Node? variable))
        {
            Ball value = formulas.Enclose(radicand, Point, bits);
            Ball power = formulas.Enclose(exponent, Point, bits);
            if (
                value is { IsFinite: true, ContainsZero: true }
                && (areDefined || Ball.LessOrEqual(Ball.Zero, value) == true)
            )
            {
                variable = formulas.Variable(Point.Length);
                Point = [.. Point, Ball.Zero.Widen(Slack.PowerOf(Slack.PositivePart(value), power))];
            }

            variables[(radicand, exponent)] = variable;
        }

        return variable;
    }
}
