using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Runs;

/// <summary>
/// Proved: over one step or crossing, each solution from the origin stays in these discs, but for a reset at its end.
/// </summary>
[method: KernelOnly]
internal sealed class Stretch(Origin origin, Rational start, Rational end, Disc[] hull)
{
    public Origin Origin => origin;

    public Rational Start => start;

    public Rational End => end;

    public ReadOnlySpan<Disc> Hull => hull;

    /// <summary>The equations that the solutions obey here, up to <see cref="Slack"/>; null for a crossing.</summary>
    public CompiledSystem? System { get; init; }

    public Slack? Slack { get; init; }

    /// <summary>Whether the solutions take other values at <see cref="End"/>, which the hull need not hold.</summary>
    public bool EndsWithReset { get; init; }

    /// <summary>The hull to full precision, for a crossing.</summary>
    [KernelOnly]
    public Ball[]? Balls { get; init; }

    /// <summary>
    /// For a crossing, a box before the guard and one after it. At each time a solution lies in one of them.
    /// </summary>
    [KernelOnly]
    public Ball[][]? Sides { get; init; }

    /// <summary>Whether the hull holds the solutions at this time.</summary>
    public bool Holds(Rational time) => (time - start).Sign * (end - time).Sign >= 0 && !(EndsWithReset && time == end);

    /// <summary>
    /// The start, if this is an ordinary step that holds a later time. A crossing may have a reset inside.
    /// </summary>
    public Rational? UnbrokenBefore(Rational time) => System is not null && time != start && Holds(time) ? start : null;

    public Mark At(Rational time) =>
        Holds(time)
            ? new(origin, time, Balls is null ? Array.ConvertAll(hull, disc => disc.ToBall()) : [.. Balls])
            {
                UnbrokenSince = UnbrokenBefore(time),
            }
            : throw new ArgumentOutOfRangeException(nameof(time));
}
