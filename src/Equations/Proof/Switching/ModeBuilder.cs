using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Intervals;

namespace Certode.Equations.Proof.Switching;

/// <summary>Sets each switch as it is just after an instant, and notes what the setting relies on.</summary>
/// <param name="course">The run.</param>
/// <param name="instant">The instant.</param>
/// <param name="loose">The guards of kinks, and the bases of powers, to leave undecided in any case.</param>
internal sealed class ModeBuilder(Course course, Instant instant, IReadOnlyCollection<Node> loose)
    : SignDecider(course.Formulas, instant.Known)
{
    // The enclosures of a step are up to 2^5 times as wide as the rounding of one evaluation.
    private const int BlurBits = 5;

    private readonly Departure departure = new(course.Formulas, instant, course.Direction);
    private readonly List<Guard> guards = [];
    private readonly List<Node> resting = [],
        norms = [],
        bases = [];
    private readonly Dictionary<(Node Base, Node Exponent), Node> powers = [];

    // Forms that have a side, or are zero, whatever the solution does.
    private readonly HashSet<(Node Form, int Side)> oneSided = [];
    private readonly List<Slack.Term> terms = [];
    private readonly List<(Expression Question, BigInteger Answer)> answers = [],
        lastAnswers = [];

    // The known times ahead, each with the switch that asked for it, if one did.
    private readonly List<(Rational Time, GuardSource Source, Expression? Switch)> ahead = [];
    private Expression? asking;
    private (Rational Time, GuardSource Source)? edge;
    private Ball[] point = instant.Point;

    /// <exception cref="Impasse">There may be no such mode.</exception>
    public Mode Build()
    {
        Lowering lowering = Formulas.Compiler.LoweringWith(this);
        List<Node> lowered = Formulas.Compiler.Slopes(lowering);
        ModeSystem equations = course.EquationsOf(lowered, terms.Count == 0 ? answers : [.. answers, .. lastAnswers]);
        Trigger[] triggers = course.Triggers(lowering, this);
        foreach ((Node form, int side, GuardSource source) in departure.Conditions)
        {
            Rely(form, side, source, startsAtZero: false, isKink: false);
        }

        edge = NearestEdge(lowering);
        Substitution known = Known;
        Node Slope(int component) => known.Of(lowered[component]);
        return new()
        {
            Equations = equations,
            Slopes = Slope,

            // (K8) With known values put in, a quotient could take another limit than it does in the mode's equations.
            Slack = terms.Count == 0 ? null : new(Formulas, terms, lowered),
            Guards = guards.ConvertAll(guard =>
                Formulas.HasSlack(guard.Form) ? guard : guard with { Rate = Formulas.RateOf(guard.Form, Slope) }
            ),
            Resting = resting,
            Regular = departure.Regular,
            Edge = edge,
            Triggers = triggers,
            Known = known,
            Bases = [.. norms, .. bases.Distinct()],
            Domain = powers.Count == 0 ? null : DomainOf(Slope),
        };
    }

    public override int Sign(Node guard, Expression source) => (int)Ask(source, () => base.Sign(guard, source));

    public override BigInteger Floor(Node guard, Expression source) => Ask(source, () => base.Floor(guard, source));

    public override (int Side, Node? Slack) Kink(Node guard, Expression source)
    {
        (int side, Node? slack) = SetKink(guard, source);
        lastAnswers.Add((source, NumberOf(slack)));
        return (side, slack);
    }

    public override Node? Power(Node radicand, Node exponent, Expression source)
    {
        VanishingPower? power = radicand.IsConstant
            ? null
            : VanishingPower.Of(Formulas.Graph, radicand, exponent, node => Estimate(Known.Of(node)));
        Node? slack = power is null ? null : SlackOf(power, source);
        if (ModeSystem.IsSquareRoot(source))
        {
            Answer(source, slack is null ? 0 : 1);
        }

        lastAnswers.Add((source, power is { IsDivisor: true } ? -NumberOf(slack) : NumberOf(slack)));
        return slack is null ? null : power!.From(Formulas.Graph, slack);
    }

    protected override Ball Estimate(Node value) => Formulas.Enclose(value, point, instant.Bits);

    protected override int SignOfForm(Node form, GuardSource source) =>
        Side(form, source, isKink: false, isLipschitz: false);

    private (int Side, Node? Slack) SetKink(Node guard, Expression source)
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
        Node slack = NewSlack(new(form, side, Formulas.TapeOf(excess), GuardSource.Of(source)));
        ExpressionGraph graph = Formulas.Graph;
        oneSided.Add(GuardForm.Of(graph, graph.Subtract(slack, excess)));
        oneSided.Add(GuardForm.Of(graph, graph.Subtract(graph.Add(slack, slack), excess)));
        return ((int)Answer(source, side * orientation), slack);
    }

    private int NumberOf(Node? slack) => slack is null ? 0 : slack.LastVariable - Formulas.Size;

    private BigInteger Ask(Expression question, Func<BigInteger> decide)
    {
        asking = question;
        BigInteger answer = decide();
        asking = null;
        return Answer(question, answer);
    }

    private (Rational Time, GuardSource Source)? NearestEdge(Lowering lowering)
    {
        HashSet<Expression> idle = ahead.Count == 0 ? [] : IdleParts.Of(lowering);
        (Rational Time, GuardSource Source)? nearest = null;
        foreach ((Rational time, GuardSource source, Expression? asker) in ahead)
        {
            bool isNearer = nearest is not { } known || (known.Time - time).Sign == course.Direction;
            nearest = isNearer && (asker is null || !idle.Contains(asker)) ? (time, source) : nearest;
        }

        return nearest;
    }

    private BigInteger Answer(Expression question, BigInteger answer)
    {
        answers.Add((question, answer));
        return answer;
    }

    // Null if the power is taken as it is.
    private Node? SlackOf(VanishingPower power, Expression source)
    {
        Node value = Known.Of(power.Base);
        bool isNorm = GuardForm.IsSumOfSquares(Formulas.Graph, power.Base);
        if (!loose.Contains(value) && !IsNearZero(value))
        {
            (isNorm && ModeSystem.IsSquareRoot(source) ? norms : bases).Add(value);
            return null;
        }

        if (isNorm)
        {
            oneSided.Add(GuardForm.Of(Formulas.Graph, value));
        }

        if (!powers.TryGetValue((value, power.Exponent), out Node? slack))
        {
            Ball exponent = Estimate(power.Exponent);
            bool isLipschitz = Ball.LessOrEqual(1, isNorm ? exponent + exponent : exponent) == true;
            powers[(value, power.Exponent)] = slack = NewSlack(
                new(value, 0, Formulas.TapeOf(value), GuardSource.Of(source))
                {
                    Exponent = exponent,
                    IsSteep = !isLipschitz,
                }
            );
        }

        return slack;
    }

    // Steps enclose in doubles, so what those cannot tell from zero counts too. Any answer is sound.
    private bool IsNearZero(Node value)
    {
        Disc rough = Formulas.Enclose(
            value,
            Array.ConvertAll(point, ball => Disc.FromBall(Ball.Exact(ball.Midpoint, instant.Bits)))
        );
        Magnitude blur = rough.IsFinite ? rough.Radius.ScaleByPowerOfTwo(BlurBits) : Magnitude.Zero;
        return Estimate(value).Widen(blur) is { IsFinite: true, ContainsZero: true };
    }

    private PowerDomain? DomainOf(Func<int, Node> slope)
    {
        var influences = new Influences(Formulas, terms, slope);
        if (influences.SteepLoop() is { } loop)
        {
            throw new Impasse(
                $"the argument of {loop.Source} may be zero and depends on that root itself, so more than one solution may go on",
                isCertain: false
            );
        }

        List<Slack.Term> open = terms.FindAll(term => term.Exponent is not null && !IsKeptByMode(term.Form));
        return open.Count == 0 ? null : new(Formulas, course.Direction, influences, open, instant);
    }

    // Whether a formula cannot be negative for as long as the mode holds.
    private bool IsKeptByMode(Node value)
    {
        (Node form, int side) = GuardForm.Of(Formulas.Graph, value);
        return oneSided.Contains((form, side))
            || resting.Contains(form)
            || guards.Exists(guard => guard.Form == form && guard.Side == side)
            || (edge is { } next && Formulas.RootOf(form) == next.Time && side != course.Direction);
    }

    private Node NewSlack(Slack.Term term)
    {
        if (Formulas.Problem.Tangents > 0)
        {
            throw new Impasse(
                $"the solution may rest on or touch the bend of {term.Source}, where a derivative need not exist",
                isCertain: false
            );
        }

        terms.Add(term);
        point = Slack.Extend(point, [term], instant.Bits);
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
            if (side != course.Direction)
            {
                ahead.Add((root, source, asking));
            }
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
