using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Intervals;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// Proves that the bases of a mode's loose powers do not become negative, although their enclosures may hold negative
/// numbers (docs/internals/switches.md, K12). It serves one thread.
/// </summary>
internal sealed class PowerDomain
{
    private const int Bits = 64;

    private readonly Formulas formulas;
    private readonly int direction;
    private readonly Influences influences;
    private readonly List<Slack.Term> powers;

    // The components that act on the bases, and the time if it does.
    private readonly int[] places;
    private readonly Dictionary<Node, Node> rates = [];

    /// <param name="formulas">Holds the nodes.</param>
    /// <param name="direction">That of the run.</param>
    /// <param name="influences">The mode's slopes and slacks.</param>
    /// <param name="powers">The slacks whose bases are in question.</param>
    /// <param name="instant">The mode's first instant.</param>
    public PowerDomain(
        Formulas formulas,
        int direction,
        Influences influences,
        List<Slack.Term> powers,
        Instant instant
    )
    {
        this.formulas = formulas;
        this.direction = direction;
        this.influences = influences;
        this.powers = powers;
        places = [.. influences.On(powers.Select(power => power.Form)).Where(place => place <= formulas.Size).Order()];
        Ball[] point = instant.Sharpened();
        AtInstant =
        [
            .. instant.NotNegative(),
            .. places.Where(place => IsNotNegative(point[place])).Select(formulas.Variable),
            .. powers.Where(power => StartsWithin(power, instant)).Select(power => power.Form),
        ];
    }

    /// <summary>Formulas that are not negative at the mode's first instant.</summary>
    public Node[] AtInstant { get; }

    /// <summary>Follows the mode's solutions over a stretch of time.</summary>
    /// <param name="given">Formulas that are not negative at its start.</param>
    /// <param name="start">Encloses the state and the time there.</param>
    /// <param name="box">Holds them throughout. The mode's true slopes are finite on it.</param>
    public Outcome Over(IReadOnlyCollection<Node> given, Ball[] start, Ball[] box)
    {
        Disc[] ranges = Array.ConvertAll(Slack.Extend(box, influences.Terms, Bits), Disc.FromBall);
        List<int> orthant =
        [
            .. places.Where(place => IsNotNegative(start[place]) || given.Contains(formulas.Variable(place))),
        ];
        while (orthant.FindIndex(place => !StaysIn(orthant, place, ranges)) is >= 0 and var leaving)
        {
            orthant.RemoveAt(leaving);
        }

        SignedDisc[] point = Restrict(ranges, orthant, zero: null);
        List<Node> kept = orthant.ConvertAll(formulas.Variable);
        foreach (Slack.Term power in powers)
        {
            SignedDisc value = SignedDisc.Of(power.Excess, point);
            bool hasSlack = formulas.HasSlack(power.Form);
            bool IsPushedBack() =>
                (given.Contains(power.Form) || IsNotNegative(formulas.Enclose(power.Form, start, start[^1].Precision)))
                && SignedDisc.Of(formulas.TapeOf(RateAtZero(power.Form)), point).IsZeroOrHas(direction);
            if (!value.IsNotNegative && (hasSlack || !value.Range.IsFinite || !IsPushedBack()))
            {
                return new([], power.Source);
            }

            if (!hasSlack)
            {
                kept.Add(power.Form);
            }
        }

        return new([.. kept], null);
    }

    private static bool IsNotNegative(Ball value) => Ball.LessOrEqual(Ball.Zero, value) == true;

    private bool StartsWithin(Slack.Term power, Instant instant)
    {
        (Node form, int orientation) = GuardForm.Of(formulas.Graph, power.Form);
        return !form.IsConstant
            && !formulas.HasSlack(power.Form)
            && orientation * instant.SignOf(form, power.Source) >= 0;
    }

    private bool StaysIn(List<int> orthant, int place, Disc[] ranges) =>
        new SignedDisc(ranges[place]).IsNotNegative
        || SignedDisc
            .Of(formulas.TapeOf(influences.SlopeOf(place)), Restrict(ranges, orthant, place))
            .IsZeroOrHas(direction);

    // The part of the box in the orthant, or on one of its faces. A steep slack keeps all its values there.
    private SignedDisc[] Restrict(Disc[] ranges, List<int> orthant, int? zero)
    {
        var point = new SignedDisc[ranges.Length];
        for (int place = 0; place <= formulas.Size; place++)
        {
            point[place] = new(ranges[place], orthant.Contains(place), place == zero);
        }

        for (int place = formulas.Size + 1; place < point.Length; place++)
        {
            Slack.Term term = influences.Terms[place - formulas.Size - 1];
            point[place] = new(ranges[place], true, !term.IsSteep && SignedDisc.Of(term.Excess, point).IsNotPositive);
        }

        return point;
    }

    // A base's rate. If the base is zero at one value of one variable, only the rate at that value counts.
    private Node RateAtZero(Node value)
    {
        if (!rates.TryGetValue(value, out Node? rate))
        {
            var values = new Node?[formulas.Size + 1];
            if (GuardForm.Solve(formulas.Graph, value) is (var variable, { IsConstant: true } root))
            {
                values[variable] = root;
            }

            rates[value] = rate = new Substitution(formulas.Graph, values).Of(
                formulas.RateOf(value, influences.SlopeOf)
            );
        }

        return rate;
    }

    /// <param name="NotNegative">Formulas that are not negative over the whole stretch.</param>
    /// <param name="Culprit">A power whose base may become negative; null if none does.</param>
    internal sealed record Outcome(Node[] NotNegative, GuardSource? Culprit);
}
