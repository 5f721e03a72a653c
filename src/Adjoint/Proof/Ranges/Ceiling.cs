using Certode.Adjoint.Proof.Runs;
using Certode.Adjoint.Proof.Sets;
using Certode.Arbitrary;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>
/// Proved: along each solution from one origin, a formula is defined and at most <see cref="Upper"/> from one time up
/// to another (docs/internals/ranges.md).
/// </summary>
internal sealed class Ceiling
{
    [KernelOnly]
    public Ceiling(
        Observable observable,
        object origin,
        Rational start,
        Rational end,
        BigFloat? upper,
        bool includesEnd
    )
    {
        Observable = observable;
        Origin = origin;
        Start = start;
        End = end;
        Upper = upper;
        IncludesEnd = includesEnd;
    }

    public Observable Observable { get; }

    /// <summary>The <see cref="Runs.Origin"/> or <see cref="Sets.SetOrigin"/> of the solutions.</summary>
    public object Origin { get; }

    public Rational Start { get; }

    public Rational End { get; }

    /// <summary>Null if nothing is proved.</summary>
    public BigFloat? Upper { get; }

    /// <summary>False where a reset changes the solutions at <see cref="End"/>.</summary>
    public bool IncludesEnd { get; }

    /// <summary>Whether it also holds from <see cref="End"/> up to an event at which the path has ended.</summary>
    public bool IncludesEvent { get; private init; }

    /// <summary>
    /// The ceiling where a path stands. If it has ended just before an event, it holds up to that event too.
    /// </summary>
    public static Ceiling AtEnd(Observable observable, ProvedPath path, int bits)
    {
        var last = new Foothold(path.Here(bits));
        BigFloat? upper = path
            .Beyond.Select(box => observable.UpperOn(box, last.Bits))
            .Aggregate(UpperOf(last.Value(observable)), Higher);
        return new(observable, Own(observable, path.Origin), path.Time, path.Time, upper, includesEnd: true)
        {
            IncludesEvent = path.EndsAtEvent,
        };
    }

    /// <summary>The ceiling from the box of a set's step, from its start to a time within it.</summary>
    public static Ceiling Over(Observable observable, SetStretch stretch, Rational end)
    {
        const int Bits = 64;
        if (stretch.Origin.Problem != observable.Problem || !(end == stretch.End || stretch.Contains(end)))
        {
            throw new ArgumentException("The step is of another problem or time.");
        }

        Ball times = Ball.Hull(Ball.FromRational(stretch.Start, Bits), Ball.FromRational(end, Bits));
        BigFloat? upper = observable.UpperOn(
            [.. stretch.Hull.ToArray().Select(range => range.ToBall(Bits)), times],
            Bits
        );
        return new(observable, stretch.Origin, stretch.Start, end, upper, stretch.Contains(end));
    }

    /// <summary>One ceiling for several, each of which starts where the one before it ends.</summary>
    public static Ceiling Join(IEnumerable<Ceiling> chain) =>
        chain.Aggregate(
            (left, right) =>
                left.IsLike(right) && left.End == right.Start
                    ? new(
                        left.Observable,
                        left.Origin,
                        left.Start,
                        right.End,
                        Higher(left.Upper, right.Upper),
                        right.IncludesEnd
                    )
                    {
                        IncludesEvent = right.IncludesEvent,
                    }
                    : throw new ArgumentException("The ceilings do not join.")
        );

    /// <summary>The lower of this and a ceiling that holds for all its times.</summary>
    public Ceiling Narrowed(Ceiling outer)
    {
        int direction = (outer.End - outer.Start).Sign;
        bool IsInside(Rational time) => (time - outer.Start).Sign * (outer.End - time).Sign >= 0;
        bool isCovered =
            IsInside(Start)
            && IsInside(End)
            && (End - Start).Sign == direction
            && (outer.IncludesEnd || End != outer.End || !IncludesEnd);
        return IsLike(outer) && isCovered
            ? new(Observable, Origin, Start, End, Lower(Upper, outer.Upper), IncludesEnd)
            : throw new ArgumentException("The other ceiling does not cover this one.");
    }

    public static BigFloat? UpperOf(Ball ball) => ball.IsFinite ? ball.UpperBound(ball.Precision + 8) : null;

    public static BigFloat? Higher(BigFloat? left, BigFloat? right) =>
        left is { } one && right is { } other ? BigFloat.Max(one, other) : null;

    public static BigFloat? Lower(BigFloat? left, BigFloat? right) =>
        left is { } one && right is { } other ? BigFloat.Min(one, other) : left ?? right;

    private static Origin Own(Observable observable, Origin origin) =>
        origin.Problem == observable.Problem
            ? origin
            : throw new ArgumentException("The formula is of another problem.");

    private bool IsLike(Ceiling other) => Observable == other.Observable && Origin == other.Origin;
}
