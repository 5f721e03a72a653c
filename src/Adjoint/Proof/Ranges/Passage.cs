using Certode.Adjoint.Proof.Runs;
using Certode.Arbitrary;
using Certode.Equations.Proof.Switching;
using Certode.Equations.Proof.Tapes;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Ranges;

/// <summary>
/// A stretch with the marks at its ends, over which it bounds formulas (docs/internals/ranges.md, U2).
/// </summary>
internal sealed class Passage
{
    /// <param name="start">The mark at the stretch's start.</param>
    /// <param name="stretch">The stretch.</param>
    /// <param name="end">The mark at its end, if there is one. It is not used where a reset comes first.</param>
    public Passage(Mark start, Stretch stretch, Mark? end)
    {
        if (
            start.Origin != stretch.Origin
            || start.Time != stretch.Start
            || (end is not null && (end.Origin != stretch.Origin || end.Time != stretch.End))
        )
        {
            throw new ArgumentException("The marks do not lie at the ends of the stretch.");
        }

        Start = start;
        Stretch = stretch;
        End = stretch.EndsWithReset ? null : end;
    }

    public Mark Start { get; }

    public Stretch Stretch { get; }

    public Mark? End { get; }

    private int Bits => Foothold.BitsFor(Start.Balls[0]);

    private Ball Times => Ball.Hull(Ball.FromRational(Stretch.Start, Bits), Ball.FromRational(Stretch.End, Bits));

    /// <summary>The ceiling from the stretch's hull alone.</summary>
    public Ceiling Coarse(Observable observable)
    {
        Ball[][] boxes = Stretch.Sides ?? [Stretch.At(Stretch.Start).Balls.ToArray()];
        return CeilingAt(
            observable,
            boxes.Select(box => observable.UpperOn([.. box, Times], Bits)).Aggregate(Ceiling.Higher)
        );
    }

    /// <summary>
    /// For each branch that may be taken, its expansions about both ends; null unless the solutions obey smooth
    /// equations.
    /// </summary>
    public Expansion[][]? Expand(Observable observable)
    {
        if (Stretch is not { System: { } system, Slack: null })
        {
            return null;
        }

        Ball[] hull = Hull(system);
        if (observable.BranchesOn(hull, Bits) is not { } branches)
        {
            return null;
        }

        Disc[] discs = Array.ConvertAll(hull, Disc.FromBall);
        Expansion From(Mark mark, Rational other, Tape branch) => new(system.Slopes, branch, new(mark), other, discs);
        return Array.ConvertAll(branches, Expansion[] (branch) =>
            End is null
                ? [From(Start, Stretch.End, branch)]
                : [From(Start, Stretch.End, branch), From(End, Stretch.Start, branch)]
        );
    }

    /// <summary>The ceiling from Taylor's theorem about both ends, with a remainder of any of these orders.</summary>
    public Ceiling Sharp(Observable observable, ReadOnlySpan<int> orders)
    {
        if (Expand(observable) is not { } branches)
        {
            return CeilingAt(observable, null);
        }

        // Where there is one branch, its value at the start may be known exactly.
        BigFloat? atStart = branches.Length == 1 ? Ceiling.UpperOf(new Foothold(Start).Value(observable)) : null;
        var uppers = new BigFloat?[branches.Length];
        for (int branch = 0; branch < branches.Length; branch++)
        {
            foreach ((int end, Expansion expansion) in branches[branch].Index())
            {
                BigFloat? value = Ceiling.Lower(Ceiling.UpperOf(expansion.Value), end == 0 ? atStart : null);
                uppers[branch] = Ceiling.Lower(uppers[branch], expansion.Top(value, orders));
            }
        }

        return CeilingAt(observable, uppers.Aggregate(Ceiling.Higher));
    }

    // The state followed by the time. On a stretch shorter than doubles resolve, the start and the slopes say more.
    private Ball[] Hull(CompiledSystem system)
    {
        Disc[] discs = Stretch.Hull.ToArray();
        var slopes = new Disc[discs.Length];
        system.Slopes.Evaluate(discs, Disc.FromBall(Times), new Disc[system.Slopes.Instructions.Length], slopes);
        Ball elapsed = Ball.Hull(Ball.Zero, Ball.FromRational(Stretch.End - Stretch.Start, Bits));
        Ball Narrower(Disc disc, int c)
        {
            Ball moved = Start.Balls[c] + elapsed * slopes[c].ToBall();
            return moved.Radius < disc.Radius ? moved : disc.ToBall();
        }

        return [.. discs.Select(Narrower), Times];
    }

    private Ceiling CeilingAt(Observable observable, BigFloat? upper) =>
        observable.Problem == Stretch.Origin.Problem
            ? new(observable, Stretch.Origin, Stretch.Start, Stretch.End, upper, !Stretch.EndsWithReset)
            : throw new ArgumentException("The formula is of another problem.");
}
