using Certode.Arbitrary;
using Certode.Equations.Proof.Graph;

namespace Certode.Equations.Proof.Switching;

/// <summary>
/// A setting of all switches (docs/internals/switches.md, K1). From its instant on, and for as long as its guards keep
/// their sides and the time stays before its edge, the problem's one solution is the solution of <see cref="Slopes"/>.
/// </summary>
internal sealed class Mode
{
    /// <summary>The slopes without their slack, compiled.</summary>
    public required ModeSystem Equations { get; init; }

    /// <summary>The true slope of a component.</summary>
    public required Func<int, Node> Slopes { get; init; }

    /// <summary>Null where the compiled slopes are the true ones.</summary>
    public required Slack? Slack { get; init; }

    /// <summary>The guards that must be watched.</summary>
    public required IReadOnlyList<Guard> Guards { get; init; }

    /// <summary>The guards that are proved to stay exactly zero.</summary>
    public required IReadOnlyList<Node> Resting { get; init; }

    /// <summary>The formulas that must stay analytic, for those guards to rest.</summary>
    public required IReadOnlyList<(Node Formula, GuardSource Source)> Regular { get; init; }

    /// <summary>The first known time ahead at which a guard is zero, and that guard's source.</summary>
    public required (Rational Time, GuardSource Source)? Edge { get; init; }

    /// <summary>Each reset's guard, and then each condition's difference.</summary>
    public required IReadOnlyList<Trigger> Triggers { get; init; }

    /// <summary>The components that are known exactly, as formulas of the time.</summary>
    public required Substitution Known { get; init; }

    /// <summary>The bases of the norms and other real powers that are taken as they are.</summary>
    public required IReadOnlyList<Node> Bases { get; init; }

    /// <summary>What keeps the loose powers defined; null if their bases cannot be negative.</summary>
    public required PowerDomain? Domain { get; init; }

    /// <summary>
    /// The true slopes on a box of states and times, followed by 1, with 0 for a power of a negative base. If they are
    /// finite, one solution of them goes through each point there.
    /// </summary>
    public Ball[] SlopesOn(Ball[] point, int bits)
    {
        Ball[] slopes = Equations.System.Slopes.EvaluateAnalytic(point, point[^1], bits);
        if (Slack is not null)
        {
            Magnitude[]? slack = Slack.Bound(point);
            slopes = [.. slopes.Select((slope, c) => slack is null ? Ball.Indeterminate : slope.Widen(slack[c]))];
        }

        return [.. slopes, Ball.One];
    }

    /// <summary>A box of states and times, with its slacks.</summary>
    public Ball[] Extend(Ball[] stateAndTime, int bits) =>
        Slack is null ? stateAndTime : Slack.Extend(stateAndTime, Slack.Terms, bits);
}
