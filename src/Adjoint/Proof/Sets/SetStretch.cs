using Certode.Adjoint.Proof.Models;
using Certode.Arbitrary;
using Certode.Intervals;

namespace Certode.Adjoint.Proof.Sets;

/// <summary>Proved: over the whole of one step, each solution from a cell stays in a box.</summary>
internal sealed class SetStretch(SetStep step)
{
    private readonly bool endsWithReset = step.EndsWithReset;
    private readonly Interval[] hull = Array.ConvertAll(step.Models(), Peak.Hull);

    public SetOrigin Origin { get; } = step.Origin;

    public Rational Start { get; } = step.Start;

    public Rational End { get; } = step.End;

    public ReadOnlySpan<Interval> Hull => hull;

    public bool Contains(Rational time) =>
        (time - Start).Sign * (End - time).Sign >= 0 && !(endsWithReset && time == End);

    /// <summary>The box as a mark, which says nothing of the auxiliary quantities.</summary>
    public SetMark At(Rational time)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Contains(time), true);
        IEnumerable<Interval> unknown = Enumerable.Repeat(Interval.Entire, Origin.Problem.Auxiliaries.Count);
        return new(Origin, time, [.. hull.Concat(unknown).Select(range => new Extent(range, range, range))]);
    }
}
