using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>Sets each switch as it is just after an instant, and notes what the setting relies on.</summary>
/// <param name="course">The run.</param>
/// <param name="instant">The instant.</param>
/// <param name="loose">The guards of kinks, and the squares of norms, to leave undecided in any case.</param>
internal sealed class ModeBuilder(Course course, Instant instant, IReadOnlyCollection<Node> loose)
    : SignDecider(course.Formulas, instant.Known)
{
    private readonly Departure departure = new(course.Formulas, instant, course.Direction);
    private readonly List<Guard> guards = [];
    private readonly List<Node> resting = [],
        norms = [];
    private readonly List<Slack.Term> terms = [];
    private readonly List<(Expression Question, BigInteger Answer)> answers = [];
    private (Rational Time, GuardSource Source)? edge;
    private Ball[] point = instant.Point;

    /// <exception cref="Impasse">There may be no such mode.</exception>
    public Mode Build()
    {
        Lowering lowering = Formulas.Compiler.LoweringWith(this);
        List<Node> lowered = Formulas.Compiler.Slopes(lowering);
        ModeSystem equations = course.EquationsOf(lowered, answers);
        Trigger[] triggers = course.Triggers(lowering, this);
        foreach ((Node form, int side, GuardSource source) in departure.Conditions)
        {
            Rely(form, side, source, startsAtZero: false, isKink: false);
        }

        Substitution known = Known;
        Node Slope(int component) => known.Of(lowered[component]);
        return new()
        {
            Equations = equations,
            Slopes = Slope,
            Slack = terms.Count == 0 ? null : new(Formulas, terms, lowered.ConvertAll(known.Of)),
            Guards = guards.ConvertAll(guard =>
                Formulas.HasSlack(guard.Form) ? guard : guard with { Rate = Formulas.RateOf(guard.Form, Slope) }
            ),
            Resting = resting,
            Regular = departure.Regular,
            Edge = edge,
            Triggers = triggers,
            Known = known,
            Norms = norms,
        };
    }

    public override int Sign(Node guard, Expression source) => (int)Answer(source, base.Sign(guard, source));

    public override BigInteger Floor(Node guard, Expression source) => Answer(source, base.Floor(guard, source));

    public override (int Side, Node? Slack) Kink(Node guard, Expression source)
    {
        Node value = Known.Of(guard);
        (Node form, int orientation) = GuardForm.Of(Formulas.Graph, value);
        if (form.IsConstant || Formulas.RootOf(form) is not null)
        {
            return (Sign(guard, source), null);
        }

        if (!loose.Contains(form) && TrySide(form, source) is { } decided)
        {
            return ((int)Answer(source, orientation * decided), null);
        }

        int side = Estimate(form).Midpoint.Sign < 0 ? -1 : 1;
        Node excess = side * orientation > 0 ? Formulas.Graph.Negate(value) : value;
        return ((int)Answer(source, side * orientation), NewSlack(form, side, excess, source));
    }

    public override Node? Root(Node radicand, Expression source)
    {
        bool isNorm = GuardForm.IsSumOfSquares(Formulas.Graph, radicand);
        Node square = Known.Of(radicand);
        bool isLoose = isNorm && (loose.Contains(square) || !Estimate(square).IsPositive);
        Answer(source, isLoose ? 1 : 0);
        if (isNorm && !isLoose)
        {
            norms.Add(square);
        }

        return isLoose ? NewSlack(square, 0, square, source) : null;
    }

    protected override Ball Estimate(Node value) => Formulas.Enclose(value, point, instant.Bits);

    protected override int SignOfForm(Node form, GuardSource source) =>
        Side(form, source, isKink: false, isLipschitz: false);

    private BigInteger Answer(Expression question, BigInteger answer)
    {
        answers.Add((question, answer));
        return answer;
    }

    private Node NewSlack(Node form, int side, Node excess, Expression source)
    {
        if (Formulas.Problem.Tangents > 0)
        {
            throw new Impasse(
                $"the solution may rest on or touch the bend of {GuardSource.Of(source)}, where a derivative need not exist",
                isCertain: false
            );
        }

        terms.Add(new(form, side, Formulas.TapeOf(excess), GuardSource.Of(source)));
        point = Slack.Extend(point, [terms[^1]], instant.Bits);
        return Formulas.Variable(point.Length - 1);
    }

    private int? TrySide(Node form, Expression kink)
    {
        try
        {
            bool isLipschitz = Formulas.Problem.Tangents == 0 || !Formulas.Steep.Contains(kink);
            return Side(form, GuardSource.Of(kink), isKink: true, isLipschitz);
        }
        catch (Impasse)
        {
            return null;
        }
    }

    private int Side(Node form, GuardSource source, bool isKink, bool isLipschitz)
    {
        if (resting.Contains(form))
        {
            return 0;
        }

        // Nearby solutions need not share a kink's zero, as long as this one leaves it at once and f is Lipschitz.
        int? shared = SignNow(form, source);
        int now = shared
            ?? (
                isLipschitz && !Formulas.HasSlack(form) && Estimate(form).IsZero
                    ? 0
                    : throw InstantDecider.Undecided(source)
            );
        int side =
            now != 0 ? now
            : Formulas.RootOf(form) is not null ? course.Direction
            : guards.Find(guard => guard.Form == form)?.Side ?? departure.SideOf(form, source);
        if (shared is null && side == 0)
        {
            throw InstantDecider.Undecided(source);
        }

        Rely(form, side, source, now == 0, isKink);
        return side;
    }

    private int? SignNow(Node form, GuardSource source) =>
        !Formulas.HasSlack(form) ? instant.SignOf(form, source)
        : Estimate(form) is { ContainsZero: false } value ? value.Midpoint.Sign
        : null;

    private void Rely(Node form, int side, GuardSource source, bool startsAtZero, bool isKink)
    {
        int index = guards.FindIndex(guard => guard.Form == form);
        if (side == 0)
        {
            resting.Add(form);
        }
        else if (Formulas.RootOf(form) is { } root)
        {
            bool isNearer = edge is not { } known || (known.Time - root).Sign == course.Direction;
            edge = side != course.Direction && isNearer ? (root, source) : edge;
        }
        else if (index < 0)
        {
            guards.Add(new(form, side, source) { StartsAtZero = startsAtZero, IsKink = isKink });
        }
        else if (guards[index].IsKink && !isKink)
        {
            guards[index] = guards[index] with { Source = source, IsKink = false };
        }
    }
}
