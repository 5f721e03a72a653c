using System.Numerics;
using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;
using Certode.Equations.Proof.Problems;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// A problem, the conditions to watch and a direction of time: makes the instants and modes of one run. It serves one
/// thread.
/// </summary>
internal sealed class Course
{
    // A ball that is this many bits wider than the rounding of an initial value is a box of its own.
    private const int RoundingBits = 8;

    private readonly Dictionary<string, ModeSystem> systems = [];

    public Course(Problem problem, IReadOnlyList<Condition> conditions, int direction)
    {
        Formulas = new(problem);
        Conditions = [.. conditions];
        Direction = direction < 0 ? -1 : 1;
        SteadySlopes =
        [
            .. Formulas.Compiler.State.Select(
                (definition, c) => problem.IsTangent(c) ? null : SteadySlope(definition.Formula)
            ),
        ];
    }

    public Formulas Formulas { get; }

    public IReadOnlyList<Condition> Conditions { get; }

    public IReadOnlyList<Reset> Resets => Formulas.Problem.Resets;

    /// <summary>1, or −1 if time runs backward.</summary>
    public int Direction { get; }

    /// <summary>The slope of each component that has one number for it in all modes.</summary>
    public IReadOnlyList<Rational?> SteadySlopes { get; }

    /// <summary>
    /// The start of the run. A ball that is just the rounding of the problem's initial value stands for that value.
    /// </summary>
    public Instant Start(Rational time, ReadOnlySpan<Ball> box, int bits)
    {
        List<Node> initial = Formulas.Compiler.InitialNodes();
        Node?[] pins = PinTime(time);
        for (int c = 0; c < box.Length; c++)
        {
            Ball value = initial[c].IsConstant
                ? Formulas.Enclose(initial[c], [], box[c].Precision)
                : Ball.Indeterminate;
            Magnitude rounding = value.Radius + value.UpperMagnitude.ScaleByPowerOfTwo(-box[c].Precision);
            bool isRounding =
                value.IsFinite && box[c].Overlaps(value) && box[c].Radius <= rounding.ScaleByPowerOfTwo(RoundingBits);
            pins[c] = isRounding && !Formulas.Problem.MovesWithInput(c) ? initial[c] : null;
        }

        var nothing = new Node?[pins.Length];
        nothing[^1] = Formulas.Time;
        var instant = new Instant(
            Formulas,
            [.. box, Ball.FromRational(time, bits)],
            new(Formulas.Graph, nothing),
            [],
            pins,
            bits
        );
        instant.Learn(Enumerable.Range(0, box.Length), SteadySlopes);
        return instant;
    }

    /// <summary>An instant at an exact time, up to which a mode has held.</summary>
    /// <param name="mode">The mode.</param>
    /// <param name="time">The time.</param>
    /// <param name="state">Encloses the state.</param>
    /// <param name="hasMoved">Whether the time is later than the mode's own instant.</param>
    /// <param name="bits">The working precision.</param>
    /// <param name="notNegative">Formulas that are proved not to be negative there.</param>
    public Instant At(
        Mode mode,
        Rational time,
        ReadOnlySpan<Ball> state,
        bool hasMoved,
        int bits,
        Node[]? notNegative = null
    ) =>
        new(
            Formulas,
            [.. state, Ball.FromRational(time, bits)],
            mode.Known,
            SidesOf(mode, guard => guard.StartsAtZero && !hasMoved),
            PinTime(time),
            bits
        )
        {
            Carried = notNegative ?? [],
        };

    /// <summary>The instant at which one guard of a mode is the first to reach zero.</summary>
    public Instant Crossing(Mode mode, Guard crossed, Ball[] point, int bits, Node[] notNegative)
    {
        var pins = new Node?[point.Length];
        if (GuardForm.Solve(Formulas.Graph, crossed.Form) is var (variable, value))
        {
            pins[variable] = value;
        }

        return new(Formulas, point, mode.Known, SidesOf(mode, guard => guard == crossed), pins, bits)
        {
            Crossed = crossed,
            Carried = notNegative,
        };
    }

    /// <summary>Each reset's guard, and then each condition's difference.</summary>
    public Trigger[] Triggers(Lowering lowering, SignDecider decider)
    {
        Trigger Read(Node lowered, Expression formula, GuardSource source) =>
            new(lowered, decider.Sign(lowered, formula, source));
        Node Difference(Condition condition) =>
            Formulas.Graph.Subtract(lowering.Lower(condition.Left), lowering.Lower(condition.Right));
        return
        [
            .. Resets.Select(reset => Read(lowering.Lower(reset.Guard), reset.Guard, GuardSource.Of(reset))),
            .. Conditions.Select(condition => Read(Difference(condition), condition.Left, GuardSource.Of(condition))),
        ];
    }

    /// <summary>The compiled form of these slopes, which those answers gave.</summary>
    public ModeSystem EquationsOf(List<Node> slopes, List<(Expression Question, BigInteger Answer)> answers)
    {
        string key = string.Join(' ', slopes.Select(slope => slope.Id));
        if (!systems.TryGetValue(key, out ModeSystem? system))
        {
            system = Formulas.Problem.ModeOf(answers.ConvertAll(pair => pair.Answer));
            bool fits = Formulas.Problem.IsSwitched
                ? system.Questions.SequenceEqual(answers.Select(pair => pair.Question))
                : !slopes.Exists(Formulas.HasSlack);
            systems[key] = fits
                ? system
                : throw new Impasse("the argument of a square root or a real power may be zero", isCertain: false);
        }

        return system;
    }

    private Node?[] PinTime(Rational time)
    {
        var pins = new Node?[Formulas.Size + 1];
        pins[^1] = Formulas.Graph.Number(time);
        return pins;
    }

    private Dictionary<Node, int> SidesOf(Mode mode, Predicate<Guard> isZero)
    {
        Dictionary<Node, int> sides = mode.Resting.Distinct().ToDictionary(form => form, _ => 0);
        foreach (Guard guard in mode.Guards.Where(guard => !Formulas.HasSlack(guard.Form)))
        {
            sides[guard.Form] = isZero(guard) ? 0 : guard.Side;
        }

        return sides;
    }

    private Rational? SteadySlope(Expression formula)
    {
        try
        {
            return formula.IsConstant && Formulas.Compiler.Lower(formula) is { IsNumber: true } slope
                ? slope.Number
                : null;
        }
        catch (ProblemException refusal) when (refusal.IsRefusal)
        {
            return null;
        }
    }
}
