using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// What is known of the solution at one instant, by enclosure and by formula, as resets act on it
/// (docs/internals/switches.md, K3).
/// </summary>
internal sealed class Instant
{
    // A value that is multiplied at each reset would otherwise grow without end.
    private const int MaxKnownBits = 1024;

    private readonly Formulas formulas;
    private readonly Ball[] before;
    private readonly Dictionary<Node, int> sides;
    private readonly Substitution pinned;

    // Each component as a formula of the point before any reset; null where no reset has assigned it.
    private readonly Node?[] assigned;
    private Substitution? backward;

    /// <param name="formulas">Those of the run.</param>
    /// <param name="point">Encloses the state and the time.</param>
    /// <param name="known">The components that are known exactly up to here.</param>
    /// <param name="sides">Signs that guards are proved to have here.</param>
    /// <param name="pins">
    /// The values that some variables, or the time, are proved to have here, in terms of the others.
    /// </param>
    /// <param name="bits">The working precision.</param>
    public Instant(
        Formulas formulas,
        Ball[] point,
        Substitution known,
        Dictionary<Node, int> sides,
        Node?[] pins,
        int bits
    )
    {
        this.formulas = formulas;
        this.sides = sides;
        pinned = new(formulas.Graph, pins);
        assigned = new Node?[point.Length];
        before = point;
        Known = known;
        Bits = bits;
        Point = point;
    }

    public int Bits { get; }

    /// <summary>The guard whose crossing this is; null at an exact time.</summary>
    public Guard? Crossed { get; init; }

    /// <summary>Formulas that are proved not to be negative here, before any reset.</summary>
    public IReadOnlyCollection<Node> Carried { private get; init; } = [];

    /// <summary>Encloses the state and the time, after the resets so far.</summary>
    public Ball[] Point { get; private set; }

    public Substitution Known { get; private set; }

    public Rational? ExactTime => pinned[formulas.Size] is { IsNumber: true } time ? time.Number : null;

    /// <summary>Each assigned component as a formula of the point before any reset.</summary>
    public IReadOnlyList<Node?> Assigned => assigned;

    /// <summary>The sign of a guard in its common form, or null if it is undecided.</summary>
    /// <exception cref="Impasse">The guard may be undefined.</exception>
    public int? SignOf(Node form, GuardSource source)
    {
        if (formulas.RootOf(form) is { } root && ExactTime is { } time)
        {
            return (time - root).Sign;
        }

        (Node earlier, int orientation) = backward is null
            ? (form, 1)
            : GuardForm.Of(formulas.Graph, backward.Of(form));
        if (sides.TryGetValue(earlier, out int side))
        {
            return orientation * side;
        }

        Ball value = formulas.Enclose(form, Point, Bits);
        if (!value.IsFinite)
        {
            throw new Impasse($"the argument of {source} may be undefined", isCertain: false);
        }

        if (!value.ContainsZero || (value.IsZero && StaysZero(earlier)))
        {
            return value.Midpoint.Sign;
        }

        (Node exact, int turn) = GuardForm.Of(formulas.Graph, pinned.Of(earlier));
        return exact.IsNumber ? orientation * turn * exact.Number.Sign : null;
    }

    /// <summary>Those of the carried formulas that the resets so far have left alone.</summary>
    public IEnumerable<Node> NotNegative() =>
        Carried.Where(node => formulas.Reads(node).All(place => assigned[place] is null));

    /// <summary>The state and the time, with the exact value of whatever has one.</summary>
    public Ball[] Sharpened()
    {
        Ball[] point = [.. Point];
        for (int index = 0; index < point.Length; index++)
        {
            if (ValueOf(index) is { } exact)
            {
                point[index] = Ball.FromRational(exact, Bits);
            }
        }

        return point;
    }

    /// <summary>Gives components new values, all at once. Each is a formula of the present point.</summary>
    public void Assign(
        List<(int Component, Node Value)> values,
        IReadOnlyList<Rational?> steadySlopes,
        GuardSource source
    )
    {
        Replace(values.ConvertAll(value => (value.Component, FromBefore(value.Value))), source);
        Learn(values.Select(value => value.Component), steadySlopes);
    }

    /// <summary>A formula of the present point, as one of the point before any reset.</summary>
    public Node FromBefore(Node value) => backward?.Of(value) ?? value;

    /// <summary>Gives components new values that are formulas of the point before any reset.</summary>
    public void Replace(List<(int Component, Node Value)> values, GuardSource source)
    {
        Ball[] point = [.. Point];
        foreach ((int component, Node value) in values)
        {
            assigned[component] = value;
            point[component] = formulas.Enclose(value, before, Bits);
            if (!point[component].IsFinite)
            {
                throw new Impasse($"a value that {source} assigns may be undefined", isCertain: false);
            }
        }

        Point = point;
        backward = new(formulas.Graph, [.. assigned]);
    }

    /// <summary>
    /// Follows each of these components exactly from here on, if it has a number for its value and its slope.
    /// </summary>
    public void Learn(IEnumerable<int> components, IReadOnlyList<Rational?> steadySlopes)
    {
        Node?[] known = [.. Enumerable.Range(0, Point.Length).Select(index => Known[index])];
        ExpressionGraph graph = formulas.Graph;
        foreach (int component in components)
        {
            known[component] = (ValueOf(component), steadySlopes[component], ExactTime) switch
            {
                ({ } value, { IsZero: true }, _) => graph.Number(value),
                ({ } value, { } slope, { } time) => graph.Add(
                    graph.Multiply(graph.Number(slope), formulas.Time),
                    graph.Number(value - slope * time)
                ),
                _ => null,
            };
        }

        Known = new(graph, known);
    }

    // A derivative needs the nearby solutions to switch alike, so in a variation a zero counts only if they share it.
    private bool StaysZero(Node form)
    {
        Ball[] Nearby() => Array.ConvertAll(before, ball => ball.Widen(Magnitude.PowerOfTwo(-Bits)));
        return formulas.Problem.Tangents == 0 || formulas.Enclose(pinned.Of(form), Nearby(), Bits).IsZero;
    }

    private Rational? ValueOf(int index) =>
        pinned.Of(assigned[index] ?? Known[index] ?? formulas.Variable(index)) is { IsNumber: true, Number: var value }
        && value.Numerator.GetBitLength() + value.Denominator.GetBitLength() <= MaxKnownBits
            ? value
            : null;
}
